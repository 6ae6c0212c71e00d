package io.widestat.engine.internal.input;

import static org.assertj.core.api.Assertions.assertThat;

import io.widestat.engine.internal.request.StudyOptions.Variants;
import io.widestat.engine.internal.study.Studies;
import io.widestat.engine.internal.study.Study;
import io.widestat.engine.internal.study.sets.FeatureSets;
import io.widestat.engine.internal.study.sets.SetMatching;
import io.widestat.kernels.internal.arrays.PackedGenotypes;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RegionsTest extends InputTestCase {
  /** Not in order, as after a liftover. */
  private static final String LOCI = "1:201 1:100 2:150 1:101 1:200 1:99 23:5 MT:7 1:300";

  private FeatureSets collect(String name, String regions, int window) {
    StringBuilder vcf = new StringBuilder(VcfTest.HEADER);
    for (String locus : LOCI.split(" ", -1)) {
      vcf.append(locus.replace(':', ' ') + " " + locus + " A G . . . GT 0/0 0/1 1/1 0/1\n");
    }
    InputRequest request = new InputRequest(write("a.vcf", vcf.toString().replace(' ', '\t')));
    request.labels = write("sheet.csv", SHEET);
    request.variants = new Variants(false, false, 0, 1, window);
    return collect(request, write(name, regions.replace('|', '\t')));
  }

  private static FeatureSets collect(InputRequest request, Path sets) {
    try (Study study = Studies.open(request.options(), sets)) {
      return SetMatching.collect(study, sets, 1, 500);
    }
  }

  private static List<String> described(FeatureSets sets) {
    return sets.sets().stream()
        .map(
            set ->
                Arrays.stream(set.members())
                    .mapToObj(sets.featureIds()::get)
                    .sorted()
                    .collect(Collectors.joining(" ", set.name() + " = ", "")))
        .toList();
  }

  @Test
  void bedLeavesOutItsStartAndTheOthersIncludeIt() {
    FeatureSets bed = collect("a.bed", "track name=x\nchr1|100|200|G|0|+\n", 0);
    assertThat(described(bed)).containsExactly("G = 1:101 1:200");
    assertThat(bed.values().compact()).isInstanceOf(PackedGenotypes.class);
    assertThat(bed.values().values()).containsExactly(0, 1, 2, 1, 0, 1, 2, 1);
    String gene = "chr1|x|gene|100|200|.|-|.|";
    assertThat(described(collect("a.gtf", gene + "gene_id \"E1\"; gene_name \"G\";\n", 0)))
        .containsExactly("G = 1:100 1:101 1:200");
    assertThat(described(collect("a.gff3", gene + "ID=gene:E1;Name=G\n", 0)))
        .containsExactly("G = 1:100 1:101 1:200");
  }

  @Test
  void readsBedAsRAndPandasWriteIt() {
    String bed = "\"chr\"|\"start\"|\"end\"|\"name\"\n\"chr1\"|1e+02|200.0|\"G\"\n";
    assertThat(described(collect("a.bed", bed, 0))).containsExactly("G = 1:101 1:200");
  }

  @Test
  void aWindowWidensBothEnds() {
    assertThat(described(collect("a.bed", "1 100 200\n", 1)))
        .containsExactly("1:101-200 = 1:100 1:101 1:200 1:201");
    assertThat(described(collect("a.bed", "1|100|200|G\n", Integer.MAX_VALUE)))
        .containsExactly("G = 1:100 1:101 1:200 1:201 1:300 1:99");
  }

  @Test
  void linesOfOneNameAreOneSetAndSetsMayOverlap() {
    FeatureSets sets =
        collect("regions", "chr1|0|400|all\nchr1|98|100|G\nchr1|99|100|G\nchr1|299|300|G\n", 0);
    assertThat(described(sets))
        .containsExactly("all = 1:100 1:101 1:200 1:201 1:300 1:99", "G = 1:100 1:300 1:99");
    assertSays(sets.notes(), "6 of the 9 variants", "'2', '23', 'MT'");
  }

  @Test
  void chromosomesMatchInTheirUsualSpellings() {
    String regions = "Chr02|0|999|two\nchrX|0|9|x\nchrM|0|9|m\n";
    assertThat(described(collect("a.bed", regions, 0)))
        .containsExactly("two = 2:150", "x = 23:5", "m = MT:7");
    // Cattle have an autosome 23.
    assertThat(described(collect("a.bed", regions + "chr29|0|9|cow\n", 0)))
        .containsExactly("two = 2:150", "m = MT:7");
  }

  @Test
  void aGeneWithoutALineOfItsOwnSpansItsTranscripts() {
    String gtf =
        """
        #!genome-build x
        1|x|exon|99|99|.|+|.|gene_id "A"; transcript_id "A1";
        1|x|exon|101|101|.|+|.|gene_id "A"; transcript_id "A1";
        1|x|exon|300|310|.|+|.|gene_id "A"; transcript_id "A2";
        1|x|gene|200|200|.|+|.|old_gene_id "A"; gene_id "B"; gene_name "Y_RNA";
        2|x|gene|1|200|.|+|.|gene_id "C"; gene_name "Y_RNA";
        """;
    assertThat(described(collect("annotation", gtf, 0)))
        .containsExactly("A = 1:100 1:101 1:300 1:99", "Y_RNA (B) = 1:200", "Y_RNA (C) = 2:150");
  }

  @Test
  void gff3GivesItsGenesAndNothingElse() {
    String gff =
        """
        ##gff-version 3
        NC_000001.11|x|region|1|999|.|+|.|ID=NC_000001.11:1..999;chromosome=1;genome=chromosome
        NC_000001.11|x|gene|99|99|.|+|.|ID=gene-A;Name=A%3B1+
        NC_000001.11|x|mRNA|99|300|.|+|.|ID=rna-A;Parent=gene-A
        2|x|ncRNA_gene|1|200|.|+|.|ID=gene:E2
        ##FASTA
        >1
        """;
    assertThat(described(collect("a.gff", gff, 0))).containsExactly("A;1+ = 1:99", "E2 = 2:150");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "a.bed;1|200|100|G;line 1: the start lies after the end",
        "a.bed;1|1E+02|200|G;line 1: the start and the end are '1E+02', '200'",
        "a.bed;1|100;line 1: a BED line has",
        "a.bed;NC_000001.11|0|999;'1', '2', '23', 'MT' and 'NC_000001.11'",
        "a.gtf;1|x|gene|1|9|.|+;line 1: the line has 7 fields",
        "a.gtf;1|x|gene|1|9|.|+|.|name \"A\";line 1: the line has no gene_id",
        "a.gff3;1|x|exon|1|9|.|+|.|ID=a;no line of the type gene"
      },
      quoteCharacter = '`')
  void refusesRegionsThatCannotBeUsed(String name, String line, String problem) {
    assertRefused(() -> collect(name, line + "\n", 0), name, problem);
  }

  @Test
  void regionsAndPositionsNeedEachOther() {
    assertRefused(() -> collect("a.gmt", "G|x|1:100\n", 5), "--window", "lists ids");
    Path bed = write("a.bed", "1\t0\t9\n");
    assertRefused(() -> collect(labelled(TABLE, SHEET), bed), "no positions");
    assertRefused(new InputRequest(bed)::read, "after --sets");
    assertThat(new InputRequest(bed).inspect().facts()).containsEntry("format", "BED");
  }
}
