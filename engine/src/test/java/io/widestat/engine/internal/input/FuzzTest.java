package io.widestat.engine.internal.input;

import static org.assertj.core.api.Assertions.assertThat;

import io.widestat.engine.internal.request.StudyOptions.Missing;
import io.widestat.engine.internal.request.StudyOptions.SamplesIn;
import io.widestat.engine.internal.study.Studies;
import io.widestat.engine.internal.study.Study;
import io.widestat.engine.internal.study.sets.SetMatching;
import io.widestat.host.internal.data.Refusal;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Damaged files give finite values or a refusal: never another exception, and never a hang. */
@Timeout(300)
class FuzzTest extends InputTestCase {
  private static final int ROUNDS = Integer.getInteger("widestat.fuzz", 120);
  private static final List<String> PIECES =
      List.of(
          "\"",
          ",",
          "\t",
          ";",
          " ",
          "\n",
          "\r",
          "#",
          "!",
          "-",
          ".",
          "e",
          "0",
          "1",
          "NA",
          "\0",
          "\u00ff",
          "group",
          "2147483648",
          "99999999999999999",
          "-1",
          "1e400",
          "\"\"",
          "\n\n",
          "(",
          "'",
          "%");

  private static byte[] bytes(String text) {
    return text.getBytes(StandardCharsets.ISO_8859_1);
  }

  private static byte[] damage(byte[] original, SplittableRandom random) {
    StringBuilder text = new StringBuilder(new String(original, StandardCharsets.ISO_8859_1));
    for (int edits = 1 + random.nextInt(4); edits > 0 && !text.isEmpty(); edits--) {
      int at = random.nextInt(text.length());
      int end = Math.min(text.length(), at + 1 + random.nextInt(20));
      String piece = PIECES.get(random.nextInt(PIECES.size()));
      switch (random.nextInt(7)) {
        case 0 -> text.setLength(at);
        case 1 -> text.delete(at, end);
        case 2 -> text.insert(at, text.substring(at, end));
        case 3 -> text.insert(at, piece);
        case 4 -> text.replace(at, at + 1, piece);
        case 5 -> text.delete(0, at);
        default -> text.setCharAt(at, (char) random.nextInt(256));
      }
    }
    return bytes(text.toString());
  }

  private interface Packing {
    byte[] pack(byte[] content) throws IOException;
  }

  private void fuzz(String name, byte[] original, Packing packing, InputRequest request, Path sets)
      throws IOException {
    SplittableRandom random = new SplittableRandom(name.hashCode());
    int refused = 0;
    for (int round = 0; round < ROUNDS; round++) {
      byte[] damaged = damage(original, random);
      Path file = write(name, packing.pack(damaged));
      request.samplesIn =
          round % 3 == 0 ? null : round % 3 == 1 ? SamplesIn.ROWS : SamplesIn.COLUMNS;
      request.missing = round % 2 == 0 ? Missing.MEAN : Missing.DROP;
      refused += survives(damaged, () -> read(request, sets)) ? 0 : 1;
      survives(damaged, () -> new InputRequest(file).inspect());
    }
    assertThat(refused).isPositive();
    write(name, packing.pack(original));
  }

  private static void read(InputRequest request, Path sets) {
    try (Study study = Studies.open(request.options(), sets)) {
      study.read(
          slab ->
              assertThat(
                      Arrays.stream(slab.values(), 0, slab.samples() * slab.features())
                          .allMatch(Double::isFinite))
                  .isTrue());
      if (sets != null) {
        assertThat(SetMatching.collect(study, sets, 1, 9).sets()).isNotEmpty();
      }
    }
  }

  private static boolean survives(byte[] input, Runnable reading) {
    try {
      reading.run();
      return true;
    } catch (Refusal e) {
      return false;
    } catch (RuntimeException e) {
      throw new AssertionError(
          e
              + " on "
              + new String(input, StandardCharsets.ISO_8859_1)
                  .replace("\n", "\\n")
                  .replace("\r", "\\r"),
          e);
    }
  }

  private void fuzzData(String name, byte[] original) throws IOException {
    fuzz(name, original, content -> content, new InputRequest(folder.resolve(name)), null);
  }

  @Test
  void matrices() throws IOException {
    fuzzData("a.csv", bytes(TABLE));
    fuzzData(
        "b.csv",
        bytes("title\n\"\";\"group\";\"x\";\"y\"\n\"1\";\"a\";1,5;2\n\"2\";\"b\";NA;3,25\n"));
    fuzzData("c.txt", bytes("1 2.5\n3 4\n"));
    fuzzData("a.gct", bytes(GCT));
    fuzzData("b.gct", bytes(GCT_13));
    fuzzData("geo.txt", bytes(GEO));
    fuzzData("a.gz", gzip(bytes(GCT)));
    fuzzData("utf16.txt", TABLE.getBytes(StandardCharsets.UTF_16));
    fuzzData("a.mtx", bytes(BinaryFormatsTest.MTX));
    fuzzData("a.npy", npy("<f8", false, "2, 2", doubles(1, 2, 3, 4)));
  }

  @Test
  void plink() throws IOException {
    write("a.fam", BinaryFormatsTest.FAM);
    write("a.bim", BinaryFormatsTest.BIM);
    InputRequest request = new InputRequest(write("a.bed", BinaryFormatsTest.BED));
    fuzz("a.bed", BinaryFormatsTest.BED, content -> content, request, null);
    fuzz("a.fam", bytes(BinaryFormatsTest.FAM), content -> content, request, null);
    fuzz("a.bim", bytes(BinaryFormatsTest.BIM), content -> content, request, null);
  }

  @Test
  void formatsThatLibrariesParse() throws IOException {
    fuzzData("a.xlsx", xlsx(sheetXml(TABLE)));
    fuzzData("a.parquet", Files.readAllBytes(cases("parquet").resolve("zstd.parquet")));
    fuzz(
        "b.xlsx",
        bytes(sheetXml(TABLE)),
        xml -> xlsx(new String(xml, StandardCharsets.ISO_8859_1)),
        new InputRequest(folder.resolve("b.xlsx")),
        null);
    fuzzData(
        "a.h5ad",
        Files.readAllBytes(BinaryFormatsTest.h5ad(folder.resolve("clean.h5ad"), "csr_matrix")));
  }

  @Test
  void labelsCentresAndSets() throws IOException {
    InputRequest request = labelled(GCT, SHEET);
    fuzz("labels.txt", bytes(SHEET), content -> content, request, null);
    fuzz("labels.txt", bytes("4 2 1\n# a b\n0 0 1 1\n"), content -> content, request, null);
    request.labels = null;
    Map<String, String> sets =
        Map.of(
            "a.gmt",
            "x\tna\tActb\tTp53\ny\tna\tTp53\n",
            "a.gmx",
            "x\ty\nna\tna\nActb\tTp53\nTp53\n",
            "sets.csv",
            "set,gene\nx,Actb\nx,Tp53\n");
    for (Map.Entry<String, String> file : sets.entrySet()) {
      fuzz(
          file.getKey(),
          bytes(file.getValue()),
          content -> content,
          request,
          folder.resolve(file.getKey()));
    }
    request.center = folder.resolve("centre.csv").toString();
    fuzz("centre.csv", bytes("Actb,1\nGapdh,2\nTp53,3\n"), content -> content, request, null);
  }
}
