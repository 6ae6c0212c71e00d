package io.widestat.engine.internal.input;

import static org.assertj.core.api.Assertions.assertThat;

import io.widestat.engine.internal.cli.Cli;
import io.widestat.testing.Child;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** Pipes stand for files, and their temporary copies stay private. */
@EnabledOnOs(OS.LINUX)
class PipesTest extends InputTestCase {
  /** An npy file of 8 MB, which is more than a pipe keeps in memory. */
  private static final byte[] LARGE = npy("<f8", false, "2, 500000", new byte[8_000_000]);

  private int pipes;

  /** Returns a named pipe with the content of a file, but not its ending, as a shell makes it. */
  private Path pipe(Path file) {
    Path pipe = folder.resolve(Integer.toString(++pipes));
    assertThat(Child.run(Child.words("mkfifo", pipe)).status()).isZero();
    Thread writer =
        new Thread(
            () -> {
              try (OutputStream out = Files.newOutputStream(pipe)) {
                Files.copy(file, out);
              } catch (IOException ignored) {
                // The reader has refused the content, which the test then reports.
              }
            });
    writer.setDaemon(true);
    writer.start();
    return pipe;
  }

  private void assertPipesChangeNothing(Object... arguments) {
    List<Object> piped = new ArrayList<>();
    for (Object argument : arguments) {
      piped.add(argument instanceof Path file ? pipe(file) : argument);
    }
    assertThat(Cli.run(piped).succeeded().out()).isEqualTo(Cli.run(arguments).succeeded().out());
  }

  @Test
  void everyKindOfDataMayBeAPipe() throws IOException {
    for (Path data :
        List.of(
            write("a.csv", TABLE),
            write("a.gct.gz", gzip(GCT.getBytes(StandardCharsets.UTF_8))),
            write("a.xlsx", xlsx(sheetXml(TABLE))),
            cases("parquet").resolve("genes.parquet"),
            write("a.mtx", "%%MatrixMarket matrix array real general\n2 2\n1\n2\n3\n5\n"),
            write("a.npy", npy("<f8", false, "500000, 2", new byte[8_000_000])))) {
      assertPipesChangeNothing("distance", data, "--samples-in", "columns");
    }
    assertPipesChangeNothing("distance", BinaryFormatsTest.h5ad(folder.resolve("a.h5ad"), "array"));
    assertPipesChangeNothing("distance", cases("bgzip-damaged-block").resolve("whole.vcf.gz"));
  }

  @Test
  void soMayLabelsSetsIdsAndCentres() {
    Path data = write("a.csv", TABLE);
    Path sheet = write("sheet.csv", SHEET);
    List<String> energy = List.of("--method", "energy");
    assertPipesChangeNothing(
        "test", data, "--labels", write("a.cls", "4 2 1\n# a b\na a b b\n"), energy);
    assertPipesChangeNothing(
        "test",
        write("a.npy", npy("<f8", false, "4, 2", doubles(1, 2, 3, 4, 5, 7, 9, 8))),
        "--sample-ids",
        write("samples.txt", "s1\ns2\ns3\ns4\n"),
        "--feature-ids",
        write("features.txt", "x\ny\n"),
        "--labels",
        sheet,
        energy);
    assertPipesChangeNothing(
        "test", data, "--samples-in=columns", "--center", write("centre.txt", "1\n2\n3\n"));
    for (Path sets :
        List.of(
            write("a.gmt", "x\t\tActb\tTp53\ny\t\tGapdh\n"),
            write("a.gmx", "x\ty\nna\tna\nActb\tGapdh\nTp53\t\n"),
            write("b.gmx", "x\ty\tz\nna\tna\tna\nActb\tGapdh\tTp53\nTp53\tActb\tGapdh\n"),
            write("a.json", "{\"x\": [\"Actb\"]}"))) {
      assertPipesChangeNothing(
          "screen", data, "--labels", sheet, "--sets", sets, "--min-size=1", energy);
    }
    Path genotypes = cases("bgzip-damaged-block");
    assertPipesChangeNothing(
        "screen",
        genotypes.resolve("whole.vcf.gz"),
        "--labels",
        genotypes.resolve("samples.csv"),
        "--sets",
        write("a.bed", "1\t0\t900000\tgene\n"),
        energy);
  }

  @Test
  void theCopyIsInTmpdirAndHasNoNameThatCouldStay() throws IOException {
    Path scratch = Files.createDirectory(folder.resolve("scratch"));
    try (Child.Running run =
        Child.start(
            Cli.command(List.of(), "distance", "-"),
            builder -> builder.environment().put("TMPDIR", scratch.toString()))) {
      // The write returns only once most of it has been read, and the input stays open.
      run.process().getOutputStream().write(LARGE);
      run.process().getOutputStream().flush();
      List<String> open = new ArrayList<>();
      try (Stream<Path> files = Files.list(Path.of("/proc/" + run.process().pid() + "/fd"))) {
        for (Path file : files.toList()) {
          open.add(Files.readSymbolicLink(file).toString());
        }
      }
      assertThat(open).anySatisfy(file -> assertThat(file).startsWith(scratch.toRealPath() + "/"));
      assertThat(scratch).isEmptyDirectory();
    }
  }

  @Test
  void aCopyThatCannotBeWrittenIsNoFaultOfTheInput() throws IOException {
    Path absent = folder.resolve("absent");
    Cli run =
        Cli.child(
            List.of(),
            Map.of("TMPDIR", absent.toString()),
            "distance",
            pipe(write("a.npy", LARGE)));
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.err())
        .hasLineCount(1)
        .contains("temporary copy", absent.toString(), "no such folder", "TMPDIR");
  }
}
