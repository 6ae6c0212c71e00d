package io.widestat.engine.internal;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import io.widestat.testing.TestFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;

/** The rules of docs/design.md. */
class ArchitectureTest {
  private static final JavaClasses SOURCE = source();

  private static JavaClasses source() {
    JavaClasses all = new ClassFileImporter().importPackages("io.widestat");
    return all.that(DescribedPredicate.describe("are no tests", ArchitectureTest::isSource));
  }

  private static boolean isSource(JavaClass type) {
    String file = type.getName().replaceAll("\\$.*", "").replace('.', '/') + ".java";
    return Stream.of("kernels", "host", "engine")
        .anyMatch(
            module ->
                Files.exists(
                    TestFiles.root().resolve(module).resolve("src/main/java").resolve(file)));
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
  void packagesHaveNoCycles() {
    slices().matching("io.widestat.(*).internal.(*)..").should().beFreeOfCycles().check(SOURCE);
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
  void noTwoClassesShareASimpleName() throws IOException {
    List<String> names = new ArrayList<>();
    for (String module : List.of("kernels", "host", "engine", "spark", "bench")) {
      try (Stream<Path> files = Files.walk(TestFiles.root().resolve(module).resolve("src"))) {
        files
            .map(file -> file.getFileName().toString())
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
