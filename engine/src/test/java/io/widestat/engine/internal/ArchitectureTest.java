package io.widestat.engine.internal;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import io.widestat.engine.internal.request.Option;
import io.widestat.host.internal.analysis.MethodRegistry;
import io.widestat.testing.TestFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The rules of docs/design.md. */
class ArchitectureTest {
  private static final List<String> MODULES =
      List.of("kernels", "host", "engine", "spark", "bench", "trial");
  private static final JavaClasses SOURCE = source();

  private static JavaClasses source() {
    JavaClasses all = new ClassFileImporter().importPackages("io.widestat");
    return all.that(DescribedPredicate.describe("are no tests", ArchitectureTest::isSource));
  }

  private static boolean isSource(JavaClass type) {
    String file = type.getName().replaceAll("\\$.*", "").replace('.', '/') + ".java";
    return Stream.of("kernels", "host", "engine")
        .map(module -> TestFiles.root().resolve(module + "/src/main/java"))
        .anyMatch(
            root ->
                Files.exists(root.resolve(file)) || Files.exists(root.resolve(file + ".template")));
  }

  private static void confine(String library, String... packages) {
    noClasses()
        .that()
        .resideOutsideOfPackages(packages)
        .should()
        .dependOnClassesThat()
        .resideInAPackage(library)
        .check(SOURCE);
  }

  @Test
  void eachModuleDependsOnlyOnThoseAboveIt() {
    confine("io.widestat.host..", "io.widestat.host..", "io.widestat.engine..", "io.widestat");
    confine("io.widestat.engine..", "io.widestat.engine..", "io.widestat");
    noClasses().should().dependOnClassesThat().resideInAPackage("org.apache.spark..").check(SOURCE);
  }

  @Test
  void theEngineKnowsNothingOfHowAKernelWorksAndTheHostNothingOfFiles() {
    for (String driver : List.of("cuda", "opencl")) {
      confine(
          "io.widestat.kernels.internal." + driver + "..",
          "io.widestat.kernels..",
          "io.widestat.host.internal.device..");
    }
    noClasses()
        .that()
        .resideInAPackage("io.widestat.host..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("java.nio.file..")
        .check(SOURCE);
  }

  @Test
  void librariesStayInTheirPackages() {
    confine("jdk.incubator.vector..", "..cpu.vector..");
    confine("jcuda..", "..cuda..");
    confine("com.aparapi..", "..opencl..");
    confine("picocli..", "..cli..", "..output..");
  }

  @Test
  void packagesHaveNoCycles() throws IOException {
    PackageGraph graph =
        PackageGraph.of(
            MODULES.stream()
                .map(module -> TestFiles.root().resolve(module + "/src/main/java"))
                .toList());
    assertThat(graph.packages())
        .containsAll(SOURCE.stream().map(JavaClass::getPackageName).collect(Collectors.toSet()))
        .contains("io.widestat.spark.internal", "io.widestat.bench.internal.jmh");
    assertThat(graph.cycles()).isEmpty();
  }

  @Test
  void aPlantedCycleIsFound(@TempDir Path folder) throws IOException {
    Files.writeString(folder.resolve("A.java"), "package io.widestat; import io.widestat.a.B;");
    Files.writeString(
        folder.resolve("B.java"), "package io.widestat.a; import static io.widestat.a.b.C.c;");
    Path last = folder.resolve("C.java");
    Files.writeString(last, "package io.widestat.a.b; /** {@link io.widestat.A} */ class C {}");
    assertThat(PackageGraph.of(List.of(folder)).cycles()).isEmpty();

    Files.writeString(last, "package io.widestat.a.b; class C { io.widestat.A c; }");
    assertThat(PackageGraph.of(List.of(folder)).cycles())
        .containsExactly(Set.of("io.widestat", "io.widestat.a", "io.widestat.a.b"));
  }

  @Test
  void readersKnowNothingOfStudies() {
    noClasses()
        .that()
        .resideInAPackage("io.widestat.engine.internal.input..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("io.widestat.engine.internal.study..")
        .check(SOURCE);
  }

  @Test
  void theLibraryDoesNotDependOnTheCommandLine() {
    confine("..cli..", "..cli..");
  }

  @Test
  void onlyTheCommandLinePrintsOrExits() {

    noClasses()
        .that()
        .resideOutsideOfPackage("..cli..")
        .should()
        .accessField(System.class, "out")
        .orShould()
        .accessField(System.class, "err")
        .check(SOURCE);
    noClasses()
        .that()
        .resideOutsideOfPackage("..cli..")
        .should()
        .callMethod(System.class, "exit", int.class)
        .check(SOURCE);
  }

  @Test
  void theLibraryDoesNotRestOnTheCommandLine() {
    noClasses()
        .that()
        .resideInAPackage("io.widestat")
        .should()
        .transitivelyDependOnClassesThat()
        .resideInAnyPackage("picocli..", "..cli..")
        .check(SOURCE);
  }

  /**
   * Spark's entry point is a front end too: it adds a flag to a command line. PLINK's flags are its
   * own.
   */
  @Test
  void onlyTheCommandLineSpellsAFlagAndEveryTagNamesAnOption() throws IOException {
    Set<String> names = new HashSet<>(MethodRegistry.settings().keySet());
    Stream.of(Option.values()).map(Option::word).forEach(names::add);
    Pattern flag = Pattern.compile("\".*--(" + String.join("|", names) + ")(?![\\w-])");
    Set<String> tagged = new HashSet<>();
    for (String module : List.of("kernels", "host", "engine", "spark")) {
      try (Stream<Path> files = Files.walk(TestFiles.root().resolve(module + "/src/main/java"))) {
        for (Path file : files.filter(Files::isRegularFile).toList()) {
          String source = Files.readString(file);
          Pattern.compile("\\{@option ([a-z-]+)")
              .matcher(source)
              .results()
              .forEach(tag -> tagged.add(tag.group(1)));
          if (!file.getParent().endsWith("cli") && !file.endsWith("Submit.java")) {
            assertThat(
                    source
                        .lines()
                        .filter(flag.asPredicate())
                        .filter(line -> !line.contains("with plink")))
                .as("%s", file)
                .isEmpty();
          }
        }
      }
    }
    // These stand for no single option, and each front end has its own words for them.
    names.addAll(List.of("grouping", "heap", "methods"));
    assertThat(tagged).contains("strata", "out").isSubsetOf(names);
  }

  @Test
  void noTwoClassesShareASimpleName() throws IOException {
    List<String> names = new ArrayList<>();
    for (String module : MODULES) {
      try (Stream<Path> files = Files.walk(TestFiles.root().resolve(module).resolve("src"))) {
        files
            .map(file -> file.getFileName().toString().replace(".template", ""))
            .filter(name -> name.matches("[A-Z]\\w*\\.java"))
            .forEach(names::add);
      }
    }
    assertThat(names).hasSizeGreaterThan(400).doesNotHaveDuplicates();
  }

  @Test
  void noStaticFieldIsReassigned() {
    fields().that().areStatic().should().beFinal().check(SOURCE);
  }

  @Test
  void everyPackageIsNamedForASubjectAndNullMarked() {
    classes().should().resideOutsideOfPackages("..util..", "..impl..").check(SOURCE);
    assertThat(SOURCE)
        .allSatisfy(
            type ->
                assertThat(type.getPackage().isAnnotatedWith(NullMarked.class))
                    .as(type.getPackageName())
                    .isTrue());
  }

  @Test
  void thePublicApiShowsNoInternalType() {
    for (JavaClass type : SOURCE) {
      if (!type.getName().contains(".internal.")
          && type.getModifiers().contains(JavaModifier.PUBLIC)) {
        type.getMembers().stream()
            .filter(member -> member.getModifiers().contains(JavaModifier.PUBLIC))
            .forEach(
                member ->
                    assertThat(member.getAllInvolvedRawTypes())
                        .as(member.getFullName())
                        .noneMatch(used -> used.getName().contains(".internal.")));
      }
    }
  }
}
