package io.widestat.engine.internal.input;

import static org.assertj.core.api.Assertions.assertThat;

import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import io.jhdf.api.WritableGroup;
import io.widestat.engine.internal.input.source.ReaderMessages;
import io.widestat.engine.internal.request.StudyOptions.Missing;
import io.widestat.engine.internal.request.StudyOptions.SamplesIn;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BinaryFormatsTest extends InputTestCase {
  static final String FAM = "f a 0 0 1 2\nf b 0 0 2 1\nf c 0 0 1 2\nf d 0 0 2 1\nf e 0 0 0 -9\n";
  static final String BIM = "1\trs1\t0\t100\tA\tG\n2\t.\t0\t200\tC\tT\n";
  static final byte[] BED = {0x6c, 0x1b, 1, 0b00_11_10_00, 0b11, (byte) 0b10_01_11_11, 0b00};
  static final String MTX =
      "%%MatrixMarket matrix coordinate real general\n% note\n3 2 4\n3 2 -1.5\n1 1 2\n1 2 3\n1 1 5\n";

  /** The bytes are those of numpy.array([first, second], type).tobytes(). */
  @ParameterizedTest
  @CsvSource({
    ">f8, 3ff8000000000000c000000000000000, 1.5, -2",
    "<f4, 0000c03f000000c0, 1.5, -2",
    "<f2, 003e0180, 1.5, -5.9604644775390625e-8",
    "|i1, 7fff, 127, -1",
    "|u1, 7fff, 127, 255",
    "|b1, 0100, 1, 0",
    ">i2, 0100fffe, 256, -2",
    "<u2, 0100ffff, 1, 65535",
    "<i4, 01000000feffffff, 1, -2",
    "<u4, 01000000ffffffff, 1, 4294967295",
    "<i8, 0100000000000000feffffffffffffff, 1, -2",
    "<u8, 01000000000000000000000000000080, 1, 9223372036854775808"
  })
  void readsEachNpyType(String type, String hex, double first, double second) {
    InputRequest request =
        new InputRequest(write("a.npy", npy(type, false, "1, 2", HexFormat.of().parseHex(hex))));
    assertThat(request.read().bySample()[0]).containsExactly(first, second);
  }

  @Test
  void readsNpyInEitherOrderAndOrientation() throws IOException {
    double[][] rows = {{1, 2, 3}, {4, 5, 6}};
    byte[] fortran = npy("<f8", true, "2, 3", doubles(1, 4, 2, 5, 3, 6));
    for (byte[] bytes :
        List.of(npy("<f8", false, "2, 3", doubles(1, 2, 3, 4, 5, 6)), fortran, gzip(fortran))) {
      InputRequest request = new InputRequest(write("a", bytes));
      assertThat(request.read().bySample()).isDeepEqualTo(rows);
      request.samplesIn = SamplesIn.COLUMNS;
      assertThat(request.read().byFeature()).isDeepEqualTo(rows);
    }
  }

  @Test
  void refusesNpyThatIsNoFiniteMatrix() {
    byte[] eight = doubles(1, 2, 3, 4, 5, 6, 7, Double.POSITIVE_INFINITY);
    assertRefused(
        new InputRequest(write("a", npy("<f8", false, "2, 4", eight)))::read,
        "feature '4', sample '2'",
        "infinite");
    assertRefused(
        new InputRequest(write("a", npy("<f8", false, "4000000000, 4000000000", eight)))::read,
        "cut short");
    assertRefused(
        new InputRequest(write("a", npy("<f8", false, "2, 3", eight)))::read, "more bytes");
    assertRefused(
        new InputRequest(write("a", npy("<f8", false, "2, 2, 2", eight)))::read, "reshape");
    assertRefused(new InputRequest(write("a", npy("<c16", false, "2, 2", eight)))::read, "'<c16'");
    assertRefused(new InputRequest(write("a", npy("|O", false, "2, 2", eight)))::read, "'|O'");
    assertRefused(
        new InputRequest(write("a", npy("|u1", false, "40001, 1", new byte[40_001])))::read,
        "limit is 40000");
  }

  @Test
  void readsPlinkAsCountsOfTheFirstAllele() {
    write("a.fam", FAM);
    write("a.bim", BIM);
    write("a.bed", BED);
    InputRequest request = new InputRequest(folder.resolve("a"));
    request.missing = Missing.MEAN;
    InputRequest.Result result = request.read();
    assertThat(result.groups()).containsExactly(Map.entry("case", 2), Map.entry("control", 2));
    assertThat(result.featureIds()).containsExactly("rs1", "2:200");
    assertThat(result.byFeature()).isDeepEqualTo(new double[][] {{2, 1, 0, 2}, {0, 0, 1.0 / 3, 1}});
    request.group = "family";
    request.only = "f";
    assertThat(request.read().bySample()[4]).containsExactly(0, 2);
    write("a.bim", BIM + BIM);
    assertRefused(request::read, "2 variants", "lists more");
    write("a.bim", BIM.substring(0, BIM.indexOf("2\t.")));
    assertRefused(request::read, "2 variants", "lists 1");
    write("a.bed", Arrays.copyOf(BED, 6));
    assertRefused(request::read, "cut short");
    assertRefused(new InputRequest(write("b.bed", BED))::read, "b.fam");
  }

  @Test
  void readsMatrixMarketAloneOrAsA10xFolder() {
    InputRequest alone = new InputRequest(write("GSM1_matrix.mtx", MTX));
    assertRefused(alone::read, "--samples-in");
    write("GSM1_barcodes.tsv", "AAAC-1\nAAAG-1\n");
    write("GSM1_genes.tsv", "E1\tA\nE2\tB\nE3\tC\n");
    InputRequest.Result result = new InputRequest(folder).read();
    assertThat(result.byFeature()).isDeepEqualTo(new double[][] {{7, 3}, {0, 0}, {0, -1.5}});
    assertThat(result.featureIds()).containsExactly("E1", "E2", "E3");
    assertThat(result.sampleIds()).containsExactly("AAAC-1", "AAAG-1");
    write("GSM1_genes.tsv", "E1;A;Gene Expression\nE2;B;Peaks\nE3;C;gene expression\n");
    assertThat(alone.read().featureIds()).containsExactly("E1", "E3");
    write("GSM1_genes.tsv", "E1\tA\n");
    assertRefused(alone::read, "needs 3 features", "has 1");
  }

  @Test
  void readsEachLayoutOfMatrixMarket() {
    String banner = "%%MatrixMarket matrix ";
    assertThat(columns(banner + "array integer general\n2 2\n1\n2\n3\n4\n").read().byFeature())
        .isDeepEqualTo(new double[][] {{1, 3}, {2, 4}});
    assertThat(columns(banner + "array real symmetric\n2 2\n1\n2\n3\n").read().byFeature())
        .isDeepEqualTo(new double[][] {{1, 2}, {2, 3}});
    assertThat(columns(banner + "array real skew-symmetric\n3 3\n1\n2\n3\n").read().byFeature())
        .isDeepEqualTo(new double[][] {{0, -1, -2}, {1, 0, -3}, {2, 3, 0}});
    assertThat(columns(banner + "coordinate pattern symmetric\n2 2 1\n2 1\n").read().byFeature())
        .isDeepEqualTo(new double[][] {{0, 1}, {1, 0}});
    assertRefused(columns(MTX.replace("3 2 4", "3 2 5"))::read, "cut short");
    assertRefused(columns(MTX.replace("3 2 4", "3 2 3"))::read, "line 7", "more entries");
    assertRefused(columns(MTX.replace("1 2 3", "0 2 3"))::read, "line 6", "from 1 to 3");
    assertRefused(columns(MTX.replace("3 2 4", "3 2 2000000000"))::read, "needs a heap of");
  }

  /** Writes two samples of three features: (0, 1, 2) and (3, 0, 4). */
  static Path h5ad(Path path, String encoding) {
    ReaderMessages.quietLibraries();
    try (WritableHdfFile file = HdfFile.write(path)) {
      WritableGroup obs = file.putGroup("obs");
      obs.putAttribute("_index", "cell");
      obs.putDataset("cell", new String[] {"c1", "c2"});
      WritableGroup group = obs.putGroup("group");
      group.putDataset("categories", new String[] {"a", "b"});
      group.putDataset("codes", new byte[] {1, 0});
      file.putGroup("var").putDataset("_index", new String[] {"g1", "g2", "g3"});
      if (encoding.equals("array")) {
        file.putDataset("X", new float[][] {{0, 1, 2}, {3, 0, 4}});
      } else {
        boolean byRow = encoding.equals("csr_matrix");
        WritableGroup x = file.putGroup("X");
        x.putAttribute("encoding-type", encoding);
        x.putAttribute("shape", new long[] {2, 3});
        x.putDataset("data", byRow ? new int[] {2, 1, 3, 4} : new int[] {3, 1, 2, 4});
        x.putDataset("indices", byRow ? new int[] {2, 1, 0, 2} : new int[] {1, 0, 0, 1});
        x.putDataset("indptr", byRow ? new long[] {0, 2, 4} : new long[] {0, 1, 2, 4});
      }
    }
    return path;
  }

  @ParameterizedTest
  @ValueSource(strings = {"array", "csr_matrix", "csc_matrix"})
  void readsEachLayoutOfH5ad(String encoding) {
    InputRequest.Result result = new InputRequest(h5ad(folder.resolve("a.h5ad"), encoding)).read();
    assertThat(result.bySample()).isDeepEqualTo(new double[][] {{0, 1, 2}, {3, 0, 4}});
    assertThat(result.groups()).containsExactly(Map.entry("b", 1), Map.entry("a", 1));
    assertThat(result.featureIds()).containsExactly("g1", "g2", "g3");
  }
}
