package io.widestat.engine.internal.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.widestat.engine.internal.cli.Cli;
import io.widestat.host.internal.data.Refusal;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

/** A compressed file that is damaged or cut anywhere is refused, or gives what it gave before. */
class DamagedFilesTest extends InputTestCase {
  private static final int ROUNDS = Integer.getInteger("widestat.fuzz", 60);

  /** Takes a file beyond what the readers look at to tell its format and layout. */
  private static final String BLANK_LINES = "\n".repeat(200_000);

  private static final String VCF =
      (VcfTest.HEADER + "1 1 a A G . . . GT 0/0 0/1 1/1 0/1\n1 2 b A G . . . GT 1/1 0/1 0/0 0/0\n")
          .replace(' ', '\t');

  /** Compresses as section 4.1 of the SAM specification says, in blocks of these sizes. */
  private static byte[] bgzip(byte[] content, int first, int later) throws IOException {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    for (int from = 0, to = -1; from != to; ) {
      from = Math.max(to, 0);
      to = Math.min(content.length, from + (from < 200 ? first : later));
      byte[] member = gzip(Arrays.copyOfRange(content, from, to));
      file.write(
          ByteBuffer.allocate(member.length + 8)
              .order(ByteOrder.LITTLE_ENDIAN)
              .put(HexFormat.of().parseHex("1f8b08040000000000ff060042430200"))
              .putShort((short) (member.length + 7))
              .put(member, 10, member.length - 10)
              .array());
    }
    return file.toByteArray();
  }

  private void check(String name, String text, Supplier<Object> reading) throws IOException {
    check(name, (text + BLANK_LINES).getBytes(UTF_8), reading);
  }

  private void check(String name, byte[] content, Supplier<Object> reading) throws IOException {
    write(name, content);
    Object clean = reading.get();
    damage(name, gzip(content), reading, clean);
    damage(name, bgzip(content, 40, 0xff00), reading, clean);
  }

  private void damage(String name, byte[] whole, Supplier<Object> reading, Object clean) {
    write(name, whole);
    assertThat(reading.get()).as(name).isEqualTo(clean);
    SplittableRandom random = new SplittableRandom(name.hashCode());
    List<byte[]> damaged = new ArrayList<>();
    for (int round = 0; round < ROUNDS; round++) {
      byte[] flipped = whole.clone();
      flipped[random.nextInt(whole.length)] ^= (byte) (1 << random.nextInt(8));
      damaged.add(flipped);
      damaged.add(Arrays.copyOf(whole, random.nextInt(whole.length)));
    }
    // Chance seldom finds the starts of the blocks, where a reader may take the file to end.
    for (int at = 1; at < whole.length - 1; at++) {
      if (whole[at] == 0x1f && whole[at + 1] == (byte) 0x8b) {
        damaged.add(Arrays.copyOf(whole, at));
        damaged.add(whole.clone());
        damaged.get(damaged.size() - 1)[at] ^= 1;
      }
    }
    int refused = 0;
    for (byte[] bytes : damaged) {
      write(name, bytes);
      try {
        assertThat(reading.get())
            .as(() -> name + " " + HexFormat.of().formatHex(bytes))
            .isEqualTo(clean);
      } catch (Refusal e) {
        refused++;
      }
    }
    assertThat(refused).isGreaterThanOrEqualTo(ROUNDS);
    write(name, whole);
  }

  private static Supplier<Object> reading(InputRequest request) {
    return () -> {
      InputRequest.Result result = request.read();
      return List.of(
          result.sampleIds(),
          result.featureIds(),
          Arrays.toString(result.labels()),
          Arrays.deepToString(result.byFeature()));
    };
  }

  private InputRequest request(String name) {
    InputRequest request = new InputRequest(folder.resolve(name));
    request.labels = write("sheet.csv", SHEET);
    return request;
  }

  @Test
  void tables() throws IOException {
    check("a.csv", TABLE, reading(request("a.csv")));
    check("a.gct", GCT, reading(request("a.gct")));
    check("geo.txt", GEO, reading(request("geo.txt")));
    check("a.vcf", VCF, reading(request("a.vcf")));
    check("rows.csv", "id,x,y\ns1,1,2\ns2,3,4\ns3,5,6\ns4,7,9\n", reading(request("rows.csv")));
  }

  @Test
  void binaryFiles() throws IOException {
    byte[] npy = npy("<f8", false, "2, 3", doubles(1, 2, 3, 4, 5, 7));
    check("a.npy", npy, reading(new InputRequest(folder.resolve("a.npy"))));
    Path h5ad = BinaryFormatsTest.h5ad(folder.resolve("a.h5ad"), "array");
    check("a.h5ad", Files.readAllBytes(h5ad), reading(new InputRequest(h5ad)));
    Path book = write("a.xlsx", xlsx(sheetXml(TABLE)));
    Supplier<Object> reading = reading(request("a.xlsx"));
    damage("a.xlsx", Files.readAllBytes(book), reading, reading.get());
  }

  @Test
  void companions() throws IOException {
    write("barcodes.tsv", "s1\ns2\ns3\ns4\n");
    write("features.tsv", "E1\tA\nE2\tB\n");
    Supplier<Object> tenX = reading(request("matrix.mtx"));
    check(
        "matrix.mtx", "%%MatrixMarket matrix coordinate real general\n2 4 2\n1 1 5\n2 3 7\n", tenX);
    check("barcodes.tsv", "s1\ns2\ns3\ns4\n", tenX);
    check("features.tsv", "E1\tA\nE2\tB\n", tenX);
    write("a.bed", new byte[] {0x6c, 0x1b, 1, 0x2c, 0x3b});
    write("a.bim", "1 a 0 1 A G\n1 b 0 2 A G\n");
    Supplier<Object> plink = reading(new InputRequest(folder.resolve("a.bed")));
    check("a.fam", "f s1 0 0 1 1\nf s2 0 0 1 2\nf s3 0 0 1 1\nf s4 0 0 1 2\n", plink);
    check("a.bim", "1 a 0 1 A G\n1 b 0 2 A G\n", plink);
  }

  @Test
  void labels() throws IOException {
    write("a.csv", TABLE);
    InputRequest request = request("a.csv");
    check("sheet.csv", SHEET, reading(request));
    request.labels = folder.resolve("a.cls");
    check("a.cls", "4 2 1\n# a b\na a b b\n", reading(request));
  }

  @Test
  void setsAndRegions() throws IOException {
    write("a.csv", TABLE);
    write("a.vcf", VCF);
    for (String[] sets :
        new String[][] {
          {"a.csv", "a.gmt", "first\tabout this\tActb\tGapdh\tTp53\nsecond\tabout that\tTp53\n"},
          {"a.csv", "a.gmx", "first\tsecond\nna\tna\nActb\tTp53\nGapdh\t\nTp53\t\n"},
          {"a.csv", "pairs.csv", "set,gene\nfirst,Actb\nfirst,Gapdh\nsecond,Actb\nsecond,Tp53\n"},
          {"a.csv", "a.json", "{\"first\": [\"Actb\", \"Gapdh\"], \"second\": [\"Tp53\"]}"},
          {"a.vcf", "a.bed", "chr1\t0\t1\tthe first of them\nchr1\t0\t2\tthe second of them\n"},
          {"a.vcf", "a.gff3", "1\tx\tgene\t1\t2\t.\t+\t.\tID=first\n##FASTA\n>1\nACGT\n"}
        }) {
      InputRequest request = request(sets[0]);
      check(sets[1], sets[2], () -> SetsTest.members(request, folder.resolve(sets[1])));
    }
  }

  @Test
  void aDamagedOrMissingBlockOfBgzipIsNamed() {
    Path cases = cases("bgzip-damaged-block");
    List<Object> options = List.of("--labels", cases.resolve("samples.csv"));
    Cli.run("inspect", cases.resolve("damaged.vcf.gz"), options).refused("is damaged");
    Cli.run("inspect", cases.resolve("cut.tsv.gz"), options).refused("is cut short");
    assertThat(Cli.json("inspect", cases.resolve("whole.vcf.gz")).get("features").asInt())
        .isEqualTo(200);
  }
}
