package io.widestat.engine.internal.input;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LabelsTest extends InputTestCase {
  private static final String DESIGN =
      "id,arm,patient,site\ns4,post,p1,x\ns1,pre,p1,x\ns3,pre,p2,y\ns2,post,p2,y\n";

  private static List<String> names(InputRequest.Result result) {
    List<String> groups = List.copyOf(result.groups().keySet());
    return Arrays.stream(result.labels()).mapToObj(groups::get).toList();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "sample,group\ns4,b\ns2,a\ns3,b\ns1,a\n",
        "condition\tname\nb\ts4\na\ts2\nb\ts3\na\ts1\n",
        "s4;b\ns2;a\ns3;b\ns1;a\n",
        "\"condition\"\n\"s4\" \"b\"\n\"s2\" \"a\"\n\"s3\" \"b\"\n\"s1\" \"a\"\n",
        "My samples\n\nsample,Group,note\ns4,b\ns2,a,\"two\nlines\"\ns3, b ,\ns1,a,\n",
        "#SampleID\tgroup\ns4\tb\ns2\ta\ns3\tb\ns1\ta\n",
        "About,Details,\nsample,group,age\ns4,b,1\ns2,a,2\ns3,b,3\ns1,a,4\n",
        "a\na\nb\nb\n",
        "label\na\na\nb\nb\n",
        "4 2 1\n# a b\na a b b\n",
        "4 2 1\n# b a\nA A B B\n",
        "4 2 1\n#a b\n0 0\n1 1",
        "4\t2\t1\t\r#\ta\tb\t\r1\t1\t2\t2\r",
        "4 2 1\n# x y\na a b b\n"
      })
  void everyFormOfLabelsGivesTheSameGroups(String labels) {
    InputRequest.Result result = labelled(TABLE, labels).read();
    assertClean(result);
    assertThat(names(result)).containsExactly("a", "a", "b", "b");
    assertThat(result.warnings()).isEmpty();
  }

  @Test
  void theLowestNumberIsTheFirstClass() {
    InputRequest.Result result = labelled(TABLE, "4 2 1\n# a b\n1 0 1 0\n").read();
    assertThat(names(result)).containsExactly("b", "a", "b", "a");
    assertSays(result.warnings(), "GSEA");
  }

  @Test
  void refusesAClsFileThatDoesNotFit() {
    assertRefused(labelled(GCT, "5 2 1\n# a b\na a b b b\n")::read, "5 labels", "4 samples");
    assertRefused(labelled(GCT, "3 2 1\n# a b\na a b\n")::read, "3 labels", "4 samples");
    assertRefused(labelled(TABLE, "5 2 1\n# a b\na a b b b\n")::read, "5 labels", "4 columns");
    assertRefused(labelled(GCT, "4 2 1\n# a b\na a b\n")::read, "4 samples", "3 labels");
    assertRefused(labelled(GCT, "4 2 1\n# a b\na a b c\n")::read, "2 classes", "have 3");
    assertRefused(labelled(GCT, "#numeric\n#age\n1 2 3 4\n#dose\n1 2\n")::read, "[2, 4] values");
  }

  @Test
  void matchesIdsThatOtherProgramsHaveRespelt() {
    String sheet = "id,group\n04-b,b\n01005,a\n03002,b\n01010,a\n";
    InputRequest.Result exact =
        labelled(TABLE.replace("s1,s2,s3,s4", "01005,01010,03002,04-b"), sheet).read();
    assertThat(exact.sampleIds()).startsWith("01005");
    assertThat(exact.notes()).isEmpty();
    for (String header :
        List.of(
            "X01005,X01010,X03002,X04.b",
            "1005,1010,3002,04-B",
            "d/01005.bam,d/01010.sorted.bam,03002.bam,04-b.bam")) {
      InputRequest.Result result = labelled(TABLE.replace("s1,s2,s3,s4", header), sheet).read();
      assertThat(names(result)).containsExactly("a", "a", "b", "b");
      assertSays(result.notes(), "4 sample ids", "another spelling");
    }
  }

  @Test
  void namesThatLookAlikeAreEqualOrRefused() {
    InputRequest.Result result =
        labelled(TABLE.replace("s1", "\u00e9 1"), SHEET.replace("s1", "e\u0301\u00a01")).read();
    assertThat(result.labels()).containsExactly(0, 0, 1, 1);
    assertThat(result.notes()).isEmpty();
    assertRefused(labelled(TABLE, SHEET.replace("s2,a", "s2,A."))::read, "'a', 'A.'", "spelling");
  }

  @Test
  void reportsSamplesThatAreLeftOut() {
    InputRequest.Result result = labelled(TABLE, "id,group\ns1,a\ns2,NA\ns4,b\ns9,b\n").read();
    assertThat(result.bySample()).isDeepEqualTo(new double[][] {{1.5, 0.125, 9}, {4, 8000, 0}});
    assertSays(result.warnings(), "does not list", "'s3'");
    assertSays(result.warnings(), "without a group", "'s2'");
    assertSays(result.warnings(), "does not have", "'s9'");
  }

  @Test
  void refusesSheetsThatDoNotSettleTheGroups() {
    assertRefused(labelled(GCT, SHEET + "s2,b\n")::read, "'s2' is repeated", "lines 3 and 6");
    assertRefused(
        labelled(GCT, SHEET.replace('s', 't'))::read, "none of the sample ids", "'s1'", "'t1'");
    assertRefused(labelled(GCT, DESIGN)::read, "--group", "'arm', 'patient', 'site'");
    assertRefused(labelled(GCT, SHEET.replace('b', 'a'))::read, "--only");
  }

  @Test
  void samplesWithoutIdsFollowTheSheetOrItsNumbers() {
    InputRequest request =
        new InputRequest(write("a.npy", npy("<f8", false, "4, 1", doubles(1, 2, 3, 4))));
    request.labels = write("sheet.csv", SHEET);
    assertThat(names(request.read())).containsExactly("a", "a", "b", "b");
    write("sheet.csv", "id,group\n4,b\n1,a\n3,b\n2,a\n");
    assertThat(names(request.read())).containsExactly("a", "a", "b", "b");
    write("sheet.csv", SHEET + "s5,b\n");
    assertRefused(request::read, "5 labels", "4 samples");
  }

  @Test
  void compareChoosesAndOrdersGroups() {
    InputRequest request = labelled(TABLE, "id,group\ns1,a\ns2,b\ns3,c\ns4,a\n");
    request.compare = List.of("c", "a");
    InputRequest.Result result = request.read();
    assertThat(result.groups()).containsExactly(Map.entry("c", 1), Map.entry("a", 2));
    assertThat(result.labels()).containsExactly(1, 0, 1);
    assertThat(result.byFeature()[0]).containsExactly(1.5, -3.25, 4);
    request.compare = List.of("a", "d");
    assertRefused(request::read, "no group 'd'", "'a', 'b', 'c'");
    request.compare = List.of("a", "a");
    assertRefused(request::read, "twice");
    request.compare = List.of("a");
    assertRefused(request::read, "--only");
  }

  @Test
  void pairsAreSubtractedInTheOrderOfCompare() {
    InputRequest request = labelled(TABLE, DESIGN);
    request.group = "arm";
    request.pairs = "patient";
    request.compare = List.of("post", "pre");
    InputRequest.Result result = request.read();
    assertThat(result.sampleIds()).containsExactly("p1", "p2");
    assertThat(result.hypothesis().groups()).isEqualTo(1);
    assertThat(result.byFeature())
        .isDeepEqualTo(new double[][] {{2.5, 5.25}, {7999.875, -1}, {-9, -0.5}});
    write("labels.txt", DESIGN.replace("s2,post,p2", "s2,post,p3"));
    assertSays(request.read().warnings(), "2 samples without a partner");
    write("labels.txt", DESIGN.replace("s2,post,p2", "s2,post,p1"));
    assertRefused(request::read, "'p1' has two samples");
  }

  @Test
  void strataBecomeBlocks() {
    InputRequest request = labelled(TABLE, DESIGN);
    request.group = "arm";
    request.strata = "site";
    assertThat(request.read().hypothesis().strata())
        .containsExactly(new int[] {0, 3}, new int[] {1, 2});
    write("labels.txt", DESIGN.replace("p2,y\ns2", "p2,\ns2"));
    assertRefused(request::read, "'s3' has no stratum");
  }
}
