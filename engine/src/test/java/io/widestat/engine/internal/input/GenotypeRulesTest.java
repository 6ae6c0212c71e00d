package io.widestat.engine.internal.input;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.widestat.engine.internal.cli.Cli;
import io.widestat.engine.internal.input.matrix.FeatureBuffer;
import io.widestat.engine.internal.input.matrix.FilePart;
import io.widestat.engine.internal.input.matrix.MatrixFile;
import io.widestat.engine.internal.input.matrix.ReadingHints;
import io.widestat.engine.internal.input.source.LocalFile;
import io.widestat.engine.internal.input.source.ReaderMessages;
import io.widestat.engine.internal.request.StudyOptions.Variants;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What the VCF specification says of a call, and what PLINK makes of its fields. */
class GenotypeRulesTest extends InputTestCase {
  private static final Variants DOSAGES = new Variants(true, false, 0, 1, 0);

  private final ReaderMessages messages = new ReaderMessages();

  private MatrixFile open(Path file, Variants options) {
    return Formats.open(LocalFile.open(file), ReadingHints.of(null), options, messages);
  }

  /** Returns the values of each variant as the reader gives them, which parts must not change. */
  private Map<String, List<Double>> read(Path file, Variants options) {
    Map<String, List<Double>> whole = read(file, options, 1);
    assertThat(read(file, options, 3)).containsExactlyEntriesOf(whole);
    return whole;
  }

  private Map<String, List<Double>> read(Path file, Variants options, int wanted) {
    Map<String, List<Double>> variants = new LinkedHashMap<>();
    try (MatrixFile matrix = open(file, options)) {
      int n = matrix.samples().count();
      int parts = matrix.splittable() ? wanted : 1;
      for (int part = 0; part < parts; part++) {
        FeatureBuffer buffer = new FeatureBuffer(matrix);
        try (MatrixFile.Cursor cursor = matrix.open(new FilePart(part, parts))) {
          cursor.fill(buffer);
        }
        for (int k = 0; k < buffer.count(); k++) {
          variants.put(
              buffer.id(k), Arrays.stream(buffer.values(), k * n, k * n + n).boxed().toList());
        }
      }
    }
    return variants;
  }

  private Map<String, List<Double>> read(String name) {
    return read(cases("vcf").resolve(name), Variants.DEFAULT);
  }

  private Path vcf(String records) {
    return write("a.vcf", (VcfTest.HEADER + records).replace(' ', '\t'));
  }

  private static Map.Entry<String, List<Double>> variant(String id, double... values) {
    return Map.entry(id, Arrays.stream(values).boxed().toList());
  }

  /** From plink2 --vcf FILE dosage=DS --export Av, which counts REF and so gives 2 minus these. */
  @Test
  void dosagesFallBackOnCallsAndHaploidOnesAreDoubled() {
    Path file =
        vcf(
            """
            1 1 dot A G . . . GT:DS 1/1:. 0/1 ./.:0.5 ./.
            1 2 calls A G . . . GT 1/1 0/1 0/0 ./.
            1 3 dosages A G . . . DS 1 0.2 2 .
            1 4 haploid A G . . . GT:DS 1:0.9 0:0.1 1 .:0.4
            """);
    assertThat(read(file, DOSAGES))
        .containsExactly(
            variant("dot", 2, 1, 0.5, NaN),
            variant("calls", 2, 1, 0, NaN),
            variant("dosages", 1, 0.2, 2, NaN),
            variant("haploid", 1.8, 0.2, 2, 0.8));
    assertThat(read(cases("vcf").resolve("omitted_dosage.vcf"), DOSAGES))
        .isEqualTo(read(cases("vcf").resolve("full_dosage.vcf"), DOSAGES));
    Path x = cases("haploid-dosage").resolve("x.vcf");
    assertThat(read(x, DOSAGES)).isEqualTo(read(x, Variants.DEFAULT));
  }

  @Test
  void aRecordMayLackAFieldButNotEveryRecord() {
    String lacking = "1 2 b A G . . . DS 1 2 0 1\n1 3 c A G . . . . . . . .\n";
    assertThat(read(vcf("1 1 a A G . . . GT:DP 0/1 1/1:3 . ./.\n" + lacking), Variants.DEFAULT))
        .containsExactly(
            variant("a", 1, 2, NaN, NaN),
            variant("b", NaN, NaN, NaN, NaN),
            variant("c", NaN, NaN, NaN, NaN));
    Path dosages = vcf("1 2 b A G . . . DS 1 2 0 1\n");
    assertRefused(() -> read(dosages, Variants.DEFAULT), "no record has GT", "add --dosage");
    Path calls = vcf("1 2 b A G . . . GT 0/0 0/1 0/1 1/1\n");
    assertRefused(() -> read(calls, DOSAGES), "no record has DS", "leave out --dosage");
  }

  @Test
  void allelesThatStandForOthersAreNoFeatures() {
    assertThat(read("star_and_nonref.vcf"))
        .containsExactly(
            variant("1:100:ACG:A", 0, 1, 2, 0),
            variant("1:101:C:T", 0, 0, 0, 1),
            variant("1:102:G:A", 0, 0, 0, 1),
            variant("1:200:A:G", 0, 1, 0, 0));
  }

  @Test
  void aCallWithinAReferenceBlockIsTheReference() {
    assertThat(read("ref_block_45.vcf"))
        .containsExactly(variant("1:120:C:T", 0, 0, 2, 2), variant("1:200:C:T", 0, 0, 1, 0));
    String text =
        VcfTest.HEADER.replace("#CHROM", "##FORMAT=<ID=LEN,Number=1>\n#CHROM")
            + """
            1 10 . A <*> . . . GT:DP:LEN 0/0:9:5 0/0:9:4 0/0:0:5 ./.:9:5
            1 14 last A G . . . GT . . . .
            2 12 other A G . . . GT . . . 0/1
            """;
    assertThat(read(write("b.vcf", text.replace(' ', '\t')), Variants.DEFAULT))
        .containsExactly(variant("last", 0, NaN, NaN, NaN), variant("other", NaN, NaN, NaN, 1));
  }

  @Test
  void theMarksOfImputationAreNoFailedFilters() {
    assertThat(read("genotyped_filter.vcf")).containsOnlyKeys("v1", "v2", "v3");
    String calls = " . GT 0 0 1 1\n";
    Path file = vcf("1 1 a A G . PASS" + calls + "1 2 b A G . GENOTYPED;q10" + calls);
    assertThat(read(file, Variants.DEFAULT)).containsOnlyKeys("a");
    assertSays(messages.warnings(), "1 record", "not PASS but 'q10';");
  }

  @Test
  void eachAlleleHasAnIdOfItsOwnAndEachIdOfARecordNamesIt() {
    assertThat(read("multiallelic_ids.vcf")).containsOnlyKeys("rs1|G", "rs1|T", "rs2;rs3", "rs4");
    StringBuilder records = new StringBuilder("1 1 a;b A G,T . . . GT 0/1 0/2 1/2 0/0\n");
    StringBuilder sets = new StringBuilder("few\t\tb\nmany\t");
    for (int k = 2; k < 50; k++) {
      records.append("1 " + k + " v" + k + " A G . . . GT 0 0 1 1\n");
      sets.append("\tv" + k);
    }
    assertThat(
            SetsTest.members(
                new InputRequest(vcf(records.toString())), write("a.gmt", sets.toString())))
        .containsEntry("few", List.of("a;b|G", "a;b|T"));
  }

  @Test
  void aCallWithoutReadsIsMissingUnlessItWasImputed() {
    Path file =
        vcf(
            """
            1 1 depth A G . . . GT:DP 0/0:0 0/1:0 0/0:. 0/0:10
            1 2 alleles A G . . . GT:AD 0/0:0,0 1/1:0,7 0:0,0 0/0
            1 3 imputed A G . . . GT:DP:DS 0/0:0:0 0/1:0:1 0/0:3:0 1/1:0:2
            """);
    Map<String, List<Double>> variants = read(file, Variants.DEFAULT);
    // The first is that of plink2 --vcf-min-dp 1.
    assertThat(variants)
        .containsExactly(
            variant("depth", NaN, NaN, 0, 0),
            variant("alleles", NaN, 2, NaN, 0),
            variant("imputed", 0, 1, 0, 2));
    assertThat(read(file, DOSAGES)).isEqualTo(variants);
    Path study = cases("zero-depth-calls");
    JsonNode test =
        Cli.json(
            List.of("test", study.resolve("calls.vcf"), "--labels", study.resolve("sheet.csv")),
            List.of("--missing=mean", "--method=permanova", "--permutations=99"));
    // vegan::adonis2, with those calls as NA and then as the variant's mean.
    assertThat(test.findValue("statistic").asDouble()).isCloseTo(1.15354, within(5e-6));
  }

  @Test
  void theMitochondrionOfNcbiIsChromosomeMt() {
    Path folder = cases("vcf");
    assertThat(
            SetsTest.members(
                new InputRequest(folder.resolve("mt.bed")), folder.resolve("ncbi_mt.gff3")))
        .isEqualTo(Map.of("AAA", List.of("v0", "v1"), "ND1", List.of("v2", "v3")));
  }

  /** From plink1.9 --keep-allele-order --recode A-transpose. */
  @Test
  void aNegativePositionExcludesAVariant() throws IOException {
    assertThat(read("negative_bp.bed"))
        .containsExactly(
            variant("v0", 2, 1, 2, 2, 2, 0, 0, 2), variant("v2", 1, 1, 0, 2, 1, 2, 0, 2));
    Files.copy(cases("vcf").resolve("negative_bp.fam"), folder.resolve("a.fam"));
    Path bed = Files.copy(cases("vcf").resolve("negative_bp.bed"), folder.resolve("a.bed"));
    write("a.bim", "1 v0 0 -1 A G\n1 v-1 -0.5 2 - G\n1 v2 0 -3 A G\n");
    assertThat(read(bed, Variants.DEFAULT)).containsOnlyKeys("v-1");
    write("a.bim", "1 v0 0 1 A G\n1 two words 0 2 A G\n1 v2 0 3 A G\n");
    assertRefused(() -> read(bed, Variants.DEFAULT), "line 2");
  }

  @Test
  void aBimFileMayLackTheGeneticDistance() {
    assertThat(read(cases("plink-fields").resolve("five.bed"), Variants.DEFAULT))
        .hasSize(30)
        .containsKeys("1:1", "1:30");
  }

  private List<String> column(Path bed, String name) {
    try (MatrixFile matrix = open(bed, Variants.DEFAULT)) {
      return matrix.samples().metadata().get(name);
    }
  }

  @Test
  void theMissingCodesOfAFamFileAreMissing() {
    // plink1.9 reports 8 males, 9 females and 3 of ambiguous sex.
    List<String> sexes = column(cases("plink-fields").resolve("sex.bed"), "sex");
    assertThat(List.of("1", "2", "").stream().map(sex -> Collections.frequency(sexes, sex)))
        .containsExactly(8, 9, 3);
    assertThat(column(cases("fam-na").resolve("fam_na.bed"), "group"))
        .containsExactly("control", "control", "control", "control", "case", "case", "case", "");
    assertThat(column(cases("fam-codes").resolve("score.bed"), "phenotype"))
        .containsOnly("", "1", "2");
    assertSays(messages.notes(), "phenotype 0 is PLINK's code for missing");
  }

  /** plink2 reports a binary phenotype with 3 cases and 2 controls. */
  @Test
  void theCodesOfAPhenotypeMayHaveDecimals() throws IOException {
    Files.copy(cases("vcf").resolve("negative_bp.bim"), folder.resolve("a.bim"));
    Path bed = Files.copy(cases("vcf").resolve("negative_bp.bed"), folder.resolve("a.bed"));
    List<String> codes = List.of("1.0", "2.0", "0.0", "-9.0", "2.00", "1", "2", "NA");
    write(
        "a.fam",
        IntStream.range(0, 8)
            .mapToObj(i -> "f s" + i + " 0 0 1 " + codes.get(i) + "\n")
            .collect(Collectors.joining()));
    assertThat(column(bed, "group"))
        .containsExactly("control", "case", "", "", "case", "control", "case", "");
  }

  @Test
  void phenotypesOfZeroAndOneAreNeverTestedAsOneSample() {
    Path bed = cases("fam-codes").resolve("zeroone.bed");
    Cli.run("test", bed).refused("0 and 1", "--group phenotype");
    assertThat(Cli.run("test", bed, "--group=phenotype", "--method=energy").succeeded().err())
        .contains("groups 0 (20), 1 (20)");
    Cli.run("distance", bed).succeeded();
  }
}
