package io.widestat.engine.internal.input;

import static org.assertj.core.api.Assertions.assertThat;

import io.widestat.engine.internal.input.matrix.ColumnRole;
import io.widestat.engine.internal.request.StudyOptions;
import io.widestat.engine.internal.request.StudyOptions.SamplesIn;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ColumnRolesTest extends InputTestCase {
  private static final int ROWS = 12;

  /**
   * Returns a table of 12 rows. In a cell, # is the row's number from 1, and % is 7 times it,
   * modulo 13.
   */
  private static String table(String header, String row) {
    StringBuilder text = new StringBuilder(header + "\n");
    for (int i = 1; i <= ROWS; i++) {
      text.append(row.replace("#", "" + i).replace("%", "" + 7 * i % 13)).append('\n');
    }
    return text.toString();
  }

  private static String genes(String before, String cellsBefore, String after, String cellsAfter) {
    String names = IntStream.range(0, 12).mapToObj(k -> "G" + k).collect(Collectors.joining(","));
    return table(before + names + after, cellsBefore + "1.%,".repeat(11) + "2.%" + cellsAfter);
  }

  private InputRequest rows(String table) {
    InputRequest request = columns(table);
    request.samplesIn = SamplesIn.ROWS;
    return request;
  }

  private static InputRequest with(InputRequest request, String id, String exclude, String na) {
    request.reading = new StudyOptions.Reading(id, words(exclude), words(na), null);
    return request;
  }

  private static List<String> words(String list) {
    return list == null ? List.of() : List.of(list.split(",", -1));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Chromosome/scaffold name",
        "Gene end (bp)",
        "txStart",
        "GENELENGTH",
        "Entrez_Gene_Id",
        "NCBI gene (formerly Entrezgene) ID",
        "Start_hg38",
        "Genome_Build",
        "Mol. weight [kDa]",
        "Razor + unique peptides",
        "Sequence coverage [%]",
        "Q-value",
        "adj.P.Val",
        "p_val_adj",
        "logFC",
        "AvsB_padj",
        "s1.Detection Pval",
        "row m/z",
        "(C)M",
        "Sum",
        "Gene % GC content"
      })
  void aKnownNameIsNoSampleWhereverItStands(String name) {
    for (String header : List.of("@\ts1\ts2\ts3", "s1\t@\ts2\ts3", "s1\ts2\ts3\t@")) {
      InputRequest.Result result =
          columns(table("id\t" + header.replace("@", name), "g#\t%\t%\t%\t%")).read();
      assertThat(result.sampleIds()).containsExactly("s1", "s2", "s3");
      assertSays(result.notes(), name);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"A,B,F", "pos1,pos2,neg1", "Control,Patient,COVID", "end_1,end_2,FC", "t0,t1,t"})
  void samplesMayHaveAwkwardNames(String names) {
    assertThat(columns(table("id," + names, "g#,%,%,%")).read().sampleIds())
        .isEqualTo(words(names));
  }

  @Test
  void theSheetOutweighsAName() {
    assertThat(
            labelled(TABLE.replace("s1", "start"), SHEET.replace("s1", "start")).read().byFeature())
        .isDeepEqualTo(VALUES);
  }

  @Test
  void aWordAtTheEndOfNumberedNamesIsInDoubt() {
    String table = genes("sample,crp,", "s#,4%,", ",apgar", ",%");
    assertRefused(rows(table)::read, "--exclude 'crp,apgar'", "--exclude '!crp,!apgar'");
    assertThat(with(rows(table), null, "crp,!apgar", null).read().featureIds()).hasSize(13);
    assertRefused(columns(table("id,hgpos,a1,a2,b1,b2", "g#,9%00000,%,%,%,%"))::read, "'hgpos'");
    assertRefused(rows(table.replace("G3", "ACTB"))::read, "--exclude 'crp,apgar'");
    String many = "id,a,b\n" + "g1,1,2\n".repeat(1000);
    assertRefused(columns(many + "crp,1,2\n")::read, "'crp'");
    assertRefused(columns(many + "dose_mg,1,2\n" + "g1,1,2\n".repeat(1000))::read, "'dose_mg'");
  }

  @Test
  void valuesNeverTakeASampleOut() {
    InputRequest.Result result = columns(table("id,a1,a2,b1,b2,b3", "g#,%,%,%,%,9%00000")).read();
    assertThat(result.sampleIds()).hasSize(5);
  }

  @Test
  void numbersThatTextPartsFromTheRestAreInDoubt() {
    String table = table("id,Bacteroides,Prevotella,Blautia,place,pH", "s#,%,1%,2%,gut,7");
    assertRefused(rows(table)::read, "--exclude 'pH'");
    String turned = "id,a,b\nBacteroides,1,2\nBlautia,3,4\nplace,gut,palm\npH,7,6\n";
    assertRefused(columns(turned)::read, "--exclude 'pH'");
  }

  @Test
  void aSmallClinicalTableKeepsItsMeasurementsOnRequest() {
    String table = table("id,age,glucose,weight,sex", "s#,4%,9%,7%,1");
    assertRefused(rows(table)::read, "--exclude '!age,!weight'");
    assertThat(with(rows(table), null, "!age,!weight", null).read().featureIds())
        .containsExactly("age", "glucose", "weight");
  }

  @Test
  void aFirstColumnOfCountsMayHoldIds() {
    String table = table("code,a,b", "10%,%,1");
    assertRefused(columns(table)::read, "--id-column 1", "--exclude '!code'");
    assertThat(with(columns(table), "1", null, null).read().sampleIds()).containsExactly("a", "b");
    assertThat(with(columns(table), null, "!code", null).read().sampleIds()).hasSize(3);
  }

  @Test
  void rowsThatTheSheetDoesNotListNeverCauseARefusal() {
    String table =
        "id,Actb,Gapdh,Tp53\ns1,1.5,0.125,9\nQC,failed,1\ns2,2,6,10.5\nQC,1,2,3,4\ns3,-3.25,7,11\n,1,1,1\ns4,4,8000,0\n";
    assertClean(labelled(table, SHEET).read());
  }

  @Test
  void eitherSideOfEveryFormatCanBeExcluded() {
    String mtx =
        "%%MatrixMarket matrix array real general\n3 4\n1.5\n0.125\n9\n2\n6\n10.5\n-3.25\n7\n11\n4\n8000\n0\n";
    String samples = write("samples", "s1\ns2\ns3\ns4\n").toString();
    String features = write("features", "Actb\nGapdh\nTp53\n").toString();
    for (String data :
        List.of(TABLE, GCT, GCT_13, GEO, longTable("sample,gene,value", "S,F,V", true), mtx)) {
      InputRequest request = columns(data);
      boolean bare = data.equals(mtx);
      request.reading =
          new StudyOptions.Reading(
              null,
              List.of("s2", "gap*"),
              List.of(),
              null,
              bare ? samples : null,
              bare ? features : null);
      InputRequest.Result result = request.read();
      assertThat(result.sampleIds()).containsExactly("s1", "s3", "s4");
      assertThat(result.featureIds()).containsExactly("Actb", "Tp53");
      assertThat(result.byFeature()).isDeepEqualTo(new double[][] {{1.5, -3.25, 4}, {9, 11, 0}});
      assertRefused(with(request, null, "Myc", null)::read, "--exclude", "'Myc'");
    }
  }

  @Test
  void genotypesCanBeExcluded() {
    write("p.bim", "1 rs1 0 5 A C\n1 rs2 0 6 A C\n");
    write("p.fam", "a a 0 0 1 1\nb b 0 0 1 1\nc c 0 0 1 2\nd d 0 0 1 2\n");
    // From the low bits: two, one, no and two copies of the first allele.
    InputRequest request =
        new InputRequest(write("p.bed", new byte[] {0x6c, 0x1b, 1, 0, 0b00111000}));
    InputRequest.Result result = with(request, null, "a,rs1", null).read();
    assertThat(result.featureIds()).containsExactly("rs2");
    assertThat(result.byFeature()).isDeepEqualTo(new double[][] {{1, 0, 2}});
  }

  @Test
  void anEntryThatFitsAColumnTakesNoRows() {
    String table = TABLE.replace("s4", "spike").replace("Tp53", "Sp1");
    assertThat(with(columns(table), null, "sp*", null).read().featureIds()).contains("Sp1");
  }

  @Test
  void aGeneIsKeptBesideTheSheetsColumnOfItsName() {
    InputRequest request = rows(genes("sample,TP53,", "s#,3.%,", ",PC1", ",0.%"));
    request.labels = write("sheet", table("sample,group,TP53,PC1", "s#,g%,1,0.%"));
    assertThat(request.read().featureIds()).startsWith("TP53").doesNotContain("PC1");
    request =
        labelled(
            TABLE.replace("Actb", "PC1,5,6,7,8\nActb"),
            "id,group,PC1\ns1,a,5\ns2,a,6\ns3,b,7\ns4,b,8\n");
    assertClean(request.read());
  }

  @Test
  void aColumnThatAnOptionNamesBelongsToTheDesign() {
    InputRequest request = rows(genes("sample,", "s#,", "", ""));
    request.group = "G5";
    request.compare = List.of("1.7", "1.1");
    assertThat(request.inspect().roles())
        .containsEntry("G5", ColumnRole.DESIGN)
        .containsEntry("G6", ColumnRole.DATA);
  }

  @Test
  void rowsOfCovariatesAreNoFeatures() {
    String table = TABLE.replace("Actb", "batch,1,2,1,2\ngroup,0,0,1,1\nActb");
    InputRequest.Result result = new InputRequest(write("a.csv", table)).read();
    assertClean(result);
    assertThat(result.labels()).containsExactly(0, 0, 1, 1);
    assertThat(columns(table("id,a,b", "g#,%,%") + "Age,50,61\n").read().featureIds()).hasSize(12);
    assertRefused(columns("id,a,b\n" + "g1,1,2\n".repeat(300) + "group,0,1\n")::read, "move it up");
  }

  @Test
  void columnsThatAreLeftOutAreNotParsed() {
    String late = "id,a,b,c\n" + "g,1,2,3\n".repeat(300) + "h,1,2,broken\n";
    InputRequest request = labelled(late, "id,group\na,x\nb,y\nc,z\n");
    assertRefused(request::read, "'broken'", "--na", "--exclude");
    request.compare = List.of("x", "y");
    assertThat(request.read().featureIds()).hasSize(301);
    request = labelled(late, "id,group\na,x\nb,y\n");
    assertThat(request.read().featureIds()).hasSize(301);
    assertThat(request.inspect().facts()).containsEntry("missing", 1L);
    assertThat(with(columns(late), null, "c", null).read().sampleIds()).containsExactly("a", "b");
  }

  @Test
  void rowsMayLackTheirLastAnnotations() {
    String header = "id,s1,s2,s3,s4";
    for (String table :
        List.of(
            TABLE.replace(header, header + ",entrez_id,note").replace("8000", "8000,7,x"),
            TABLE.replace(header, header + ",remark").replace("8000", "8000,x"),
            TABLE.replace(header, header + ",symbol"))) {
      assertClean(columns(table).read());
    }
    String late = "id,a,b,remark\n" + "g,1,2\n".repeat(300) + "h,1,2,odd\n";
    assertThat(columns(late).read().sampleIds()).containsExactly("a", "b");
    assertRefused(columns(late.replace("remark", "c"))::read, "line 2", "--exclude 'c'");
  }

  @Test
  void readsRowNamesBeforeAColumnOfIds() {
    String table =
        TABLE.replace("Actb", "1,Actb").replace("Gapdh", "2,Gapdh").replace("Tp53", "3,Tp53");
    assertClean(columns(table).read());
    assertClean(columns("No.," + table).read());
    assertClean(
        columns(TABLE.replaceAll("(?m)^(?=[A-Z])", "chr1,").replace("id", "chr,id")).read());
  }

  @Test
  void theOptionsHaveTheLastWord() {
    String table = table("code,alias,a_n,b_n,a_fpkm,b_fpkm", "c#,%0,1,2,0.5,0.5");
    InputRequest.Result result = with(columns(table), "alias", "*_FPKM", null).read();
    assertThat(result.featureIds()).startsWith("70", "10");
    assertThat(result.sampleIds()).containsExactly("a_n", "b_n");
    assertThat(with(columns(table), "2", "5,6", null).read().byFeature()[0]).containsExactly(1, 2);
    assertThat(with(columns(GCT), "Description", "s2", null).read().featureIds())
        .containsOnly("gene");
    assertRefused(with(columns(table), "none", null, null)::read, "--id-column", "'alias'");
    assertRefused(with(columns(table), null, "none", null)::read, "--exclude", "'alias'");
    assertRefused(with(columns(table), "code", "code", null)::read, "both name");
    assertRefused(with(columns(GCT), null, "s*", null)::read, "no column of numbers");
    InputRequest npy = new InputRequest(write("a.npy", npy("<f8", false, "2, 1", doubles(1, 2))));
    assertRefused(with(npy, "1", null, null)::read, "--id-column", "npy");
    npy.reading = new StudyOptions.Reading(null, List.of(), List.of(), "counts");
    assertRefused(npy::read, "--layer");
  }

  @ParameterizedTest
  @CsvSource({"ND, nd", "<LOD, <LOD", "-Inf, -inf", "-999.0, -999", "-, -"})
  void naNamesFurtherMissingValues(String cell, String word) {
    InputRequest request =
        with(columns(TABLE.replace("1.5", cell).replace("0.125", cell)), null, null, word);
    assertThat(request.read().featureIds()).containsExactly("Tp53");
    assertThat(request.read().sampleIds()).hasSize(4);
  }

  @Test
  void naHoldsForBinaryDataAndLabelsButZeroStaysAClass() {
    InputRequest request =
        new InputRequest(write("a.npy", npy("<f8", false, "3, 2", doubles(1, 0, 2, 5, 3, 6))));
    request.labels = write("labels", "group\n0\n1\nunknown\n");
    InputRequest.Result result = with(request, null, null, "0,unknown").read();
    assertThat(result.byFeature()).isDeepEqualTo(new double[][] {{1, 2}});
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "ID,logFC,AveExpr,t,P.Value,adj.P.Val,B|results of tests",
        "ID,logFC,logCPM,LR,PValue,FDR,ctl|results of tests",
        "SNP,CHR,BP,NMISS,BETA,SE,P|results of tests",
        "target_id,length,eff_length,est_counts,tpm,start,end|--exclude 'tpm'",
        "Name,Length,EffectiveLength,TPM,NumReads,start,end|--exclude 'NumReads'"
      })
  void refusesTablesThatHoldNoSamples(String header, String cause) {
    assertRefused(new InputRequest(write("a", table(header, "g#,%,%,%,%,%,%")))::read, cause);
  }

  @Test
  void severalMeasuresOfASampleAreInDoubt() {
    assertRefused(
        columns(table("id,a_count,b_count,a_fpkm,b_fpkm", "g#,%,%,%,%"))::read,
        "--exclude '*_fpkm'");
    assertThat(columns(table("id,norm_1,tumor_1,p2_pre,p2_post", "g#,%,%,%,%")).read().sampleIds())
        .hasSize(4);
  }

  @Test
  void aClsThatFitsNeitherSideSaysSo() {
    assertRefused(labelled(TABLE, "5 2 1\n# a b\na a b b b\n")::read, "4 columns", "for 5 labels");
  }

  @Test
  void onlyTheKnownCounterRowsAreLeftOut() {
    assertThat(
            columns(TABLE.replace("Tp53", "__proto__") + "__ambiguous,1,1,1,1\n")
                .read()
                .featureIds())
        .containsExactly("Actb", "Gapdh", "__proto__");
  }

  private static String longTable(String header, String row, boolean bySample) {
    List<String> genes = List.of("Actb", "Gapdh", "Tp53");
    StringBuilder text = new StringBuilder(header + "\n");
    for (int cell = 0; cell < 12; cell++) {
      int k = bySample ? cell % 3 : cell / 4;
      int i = bySample ? cell / 3 : cell % 4;
      text.append(
          row.replace("S", "s" + (i + 1))
              .replace("V", "" + VALUES[k][i])
              .replace("#", "" + (cell + 1))
              .replace("L", i < 2 ? "a" : "b")
              .replace("F", genes.get(k)));
      text.append('\n');
    }
    return text.toString();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "sample,feature,value|S,F,V",
        "value,gene,name|V,F,S",
        ",Var1,Var2,value|#,F,S,V",
        "SampleID,age,Assay,NPX|S,50,F,V",
        "gene,sample,group,count,chr|F,S,L,V,1"
      })
  void pivotsLongTables(String header, String row) {
    for (boolean bySample : List.of(true, false)) {
      InputRequest.Result result = labelled(longTable(header, row, bySample), SHEET).read();
      assertClean(result);
      assertThat(result.labels()).containsExactly(0, 0, 1, 1);
    }
  }

  @Test
  void aLongTableHasItsOwnGroupsAndNeverInventsAValue() {
    String table = longTable("sample,group,gene,tpm", "S,L,F,V", true);
    assertThat(new InputRequest(write("a", table)).read().labels()).containsExactly(0, 0, 1, 1);
    InputRequest.Result result = columns(table.replace("s4,b,Tp53,0.0\n", "")).read();
    assertThat(result.featureIds()).containsExactly("Actb", "Gapdh");
    assertSays(result.warnings(), "missing, not 0");
    assertRefused(columns(table + "s1,a,Actb,7\n")::read, "more than one value", "'s1'", "'Actb'");
    assertRefused(columns(table.replace("s4,b,Tp53", "s4,b,"))::read, "line 13", "no id");
    assertRefused(columns(table.replace("8000.0", "high"))::read, "line 12", "'high'");
    String two = longTable("sample,gene,tpm,count", "S,F,V,1", true);
    assertRefused(columns(two)::read, "several columns of values", "--exclude");
    assertClean(with(columns(two), null, "count", null).read());
    String unnamed = longTable("u,w,value", "F,S,V", true);
    assertRefused(columns(unnamed)::read, "--id-column");
    assertClean(with(columns(unnamed), "w", null, null).read());
  }
}
