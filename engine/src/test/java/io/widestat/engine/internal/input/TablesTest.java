package io.widestat.engine.internal.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Named.named;

import io.widestat.engine.internal.request.StudyOptions.Missing;
import io.widestat.engine.internal.request.StudyOptions.SamplesIn;
import io.widestat.engine.internal.request.StudyOptions.Transform;
import io.widestat.engine.internal.study.Studies;
import io.widestat.engine.internal.study.Study;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class TablesTest extends InputTestCase {
  static Stream<Named<String>> spellings() {
    String tabs = TABLE.replace(',', '\t');
    return Stream.of(
        named("clean", TABLE),
        named("tabs", tabs),
        named("spaces", TABLE.replace(",", "   ")),
        named("bars", TABLE.replace(',', '|')),
        named("space after commas", TABLE.replace(",", ", ")),
        named("no-break spaces", TABLE.replace(",", "\u00a0,")),
        named("byte-order mark", "\ufeff" + TABLE),
        named("CR LF", TABLE.replace("\n", "\r\n")),
        named("bare CR", TABLE.replace('\n', '\r')),
        named("no last line end", TABLE.strip()),
        named("semicolons and decimal commas", TABLE.replace(',', ';').replace('.', ',')),
        named("tabs and decimal commas", tabs.replace('.', ',')),
        named("quoted decimal commas", TABLE.replaceAll("(-?\\d+)\\.(\\d+)", "\"$1,$2\"")),
        named("thousands separators", tabs.replace("8000", "8,000.0")),
        named("exponents and signs", TABLE.replace("8000", "+8E3").replace('-', '\u2212')),
        named("all quoted", TABLE.replaceAll("[^,\n]+", "\"$0\"")),
        named("header one short", tabs.substring(3)),
        named("header one short, padded", TABLE.substring(3).replace("s4", "s4,")),
        named("ids last", TABLE.replaceAll("(?m)^(\\w+),(.*)$", "$2,$1")),
        named("empty corner", TABLE.substring(2)),
        named("commented header", "# made by a tool\n#" + tabs),
        named("comments", "# one, two\n# three\n" + TABLE + "# the end\n"),
        named("title", "Expression of three genes\n\n" + TABLE),
        named("padded title", "Table 1,,,,\n,,,,\n" + TABLE),
        named("sep line", "sep=;\n" + TABLE.replace(',', ';')),
        named("empty rows", TABLE.replace("\n", "\n,,,,\n\n")),
        named("trailing separators", TABLE.replace("\n", ",,\n")),
        named("empty first column", TABLE.replaceAll("(?m)^(?=.)", ",")),
        named(
            "descriptions",
            tabs.replaceAll("(?m)^id", "id\tnote")
                .replaceAll("(Actb|Gapdh|Tp53)", "$1\t\"5' end, or so")),
        named(
            "line break in a cell",
            TABLE.replace("id,", "id,note,").replaceAll("(Actb|Gapdh|Tp53)", "$1,\"a,\nb\"")),
        named(
            "featureCounts",
            "# Program:featureCounts\n"
                + tabs.replace("id", "Geneid\tChr\tStart\tEnd\tStrand\tLength")
                    .replaceAll("(Actb|Gapdh|Tp53)", "$1\t1\t100\t200\t+\t101")),
        named("HTSeq", tabs + "__no_feature\t5\t5\t5\t5\n"),
        named("GCT", GCT),
        named(
            "GCT from a spreadsheet",
            GCT.replace("#1.2\n3\t4", "#1.2\t\t\t\t\t\n3\t4\t\t\t\t").replace('\t', ',')),
        named("GCT 1.3", GCT_13),
        named("GEO", GEO));
  }

  @ParameterizedTest
  @MethodSource("spellings")
  void everySpellingGivesTheCleanResult(String table) {
    InputRequest.Result result = labelled(table, SHEET).read();
    assertClean(result);
    assertThat(result.warnings()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-16", "x-UTF-16LE-BOM", "UTF-8", "windows-1252"})
  void readsEachEncodingPlainOrCompressed(String encoding) throws IOException {
    byte[] bytes = GCT.replace("s1", "\u00e91").getBytes(Charset.forName(encoding));
    for (byte[] stored : List.of(bytes, gzip(bytes))) {
      InputRequest.Result result = new InputRequest(write("name.gct.txt", stored)).read();
      assertThat(result.byFeature()).isDeepEqualTo(VALUES);
      assertThat(result.sampleIds()).startsWith("\u00e91");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "x-UTF-16LE-BOM", "windows-1252"})
  void anAccentFarDownAFileMatchesTheSheet(String encoding) {
    List<String> ids = List.of("Gr\u00f6\u00dfe", "contr\u00f4le", "5\u00b5", "A\u00e7\u00e3o");
    StringBuilder table = new StringBuilder("id,x,y\n");
    IntStream.range(0, 30_000).forEach(i -> table.append("s" + i + ",1,2\n"));
    ids.forEach(id -> table.append(id + ",3,4\n"));
    InputRequest request =
        new InputRequest(write("a.csv", table.toString().getBytes(Charset.forName(encoding))));
    request.labels = write("b.csv", "id,group\n%s,a\n%s,a\n%s,b\n%s,b\n".formatted(ids.toArray()));
    request.samplesIn = SamplesIn.ROWS;
    assertThat(request.read().sampleIds()).isEqualTo(ids);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-16LE", "UTF-32BE", "X-UTF-32LE-BOM"})
  void otherWideEncodingsAreRefusedByName(String encoding) {
    assertRefused(
        new InputRequest(write("a.csv", TABLE.getBytes(Charset.forName(encoding))))::read, "UTF-8");
  }

  @Test
  void readsEveryMemberOfAGzipFileAndRefusesOneCutShort() throws IOException {
    ByteArrayOutputStream members = new ByteArrayOutputStream();
    for (String line : GCT.lines().toList()) {
      members.write(gzip((line + "\n").getBytes(StandardCharsets.UTF_8)));
    }
    assertClean(new InputRequest(write("a", members.toByteArray())).read());
    assertRefused(
        new InputRequest(write("b", Arrays.copyOf(members.toByteArray(), members.size() - 12)))
            ::read,
        "cut short");
  }

  @ParameterizedTest
  @ValueSource(strings = {"tr-TR", "de-DE", "ar-EG"})
  void doesNotDependOnTheLocale(String tag) {
    Locale before = Locale.getDefault();
    Locale.setDefault(Locale.forLanguageTag(tag));
    try {
      assertClean(labelled(TABLE.replace("id", "ID"), SHEET.toUpperCase(Locale.ROOT)).read());
      assertRefused(columns(TABLE.replace("10.5", "INF"))::read, "line 4", "column 3");
    } finally {
      Locale.setDefault(before);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"NA", "NaN", "null", "#N/A", "", " ", "\"\"", "n/a"})
  void aMissingValueIsNeverZero(String token) {
    InputRequest request = columns(TABLE.replace("8000", token));
    assertThat(request.read().featureIds()).containsExactly("Actb", "Tp53");
    assertSays(request.read().warnings(), "1 of 3 features", "line 3", "'s4'");
    request.missing = Missing.ERROR;
    assertRefused(request::read, "line 3", "'Gapdh'", "'s4'", "--missing");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Inf", "-inf", "1e999", "high", "1.5d", "0x10", "1 2", "1e", "-", "5%", "1.2.3", "<1",
        "#DIV/0!"
      })
  void otherTextIsRefusedWithItsCell(String token) {
    assertRefused(
        columns(TABLE.replace(",6,", "," + token + ","))::read,
        "line 3",
        "'s2'",
        "'" + token + "'");
    assertRefused(columns(TABLE.replace("1.5", token))::read, "line 2", "'s1'", "'" + token + "'");
  }

  @Test
  void refusesNumbersThatCanBeReadTwoWays() {
    assertRefused(
        columns("id\ta\tb\ng1\t1,234\t17\ng2\t5\t12,500\n")::read, "'1,234' is ambiguous");
    assertRefused(
        columns("id\ta\tb\ng1\t896\t1.882\ng2\t5\t2.500\n")::read, "'1.882' is ambiguous");
    assertThat(columns("id\ta\tb\ng1\t896\t1.8820\ng2\t5\t2.500\n").read().bySample()[1])
        .containsExactly(1.882, 2.5);
    assertThat(columns("id\ta\tb\ng1\t0\t1.882\ng2\t5\t2.500\n").read().bySample()[1])
        .containsExactly(1.882, 2.5);
    assertRefused(columns("id;a;b\ng1;1.234;17\ng2;5;12.500\n")::read, "'1.234' is ambiguous");
    assertRefused(columns("id\ta\tb\ng1\t1.5\t17\ng2\t5\t1,250\n")::read, "'1,250' is ambiguous");
    assertRefused(columns("id;a;b\ng1;1,5;17\ng2;5;2.5\n")::read, "line 3", "another decimal mark");
  }

  @Test
  void learnsTheDecimalMarkLate() {
    String zeros =
        IntStream.range(0, 500).mapToObj(i -> "g" + i + "\t0\t0\n").collect(Collectors.joining());
    assertThat(columns("id\ta\tb\n" + zeros + "g500\t1,5\t2,125\n").read().byFeature()[500])
        .containsExactly(1.5, 2.125);
  }

  @Test
  void roundsEveryNumberAsTheJdkDoes() {
    SplittableRandom random = new SplittableRandom(1);
    List<String> cells =
        new ArrayList<>(
            List.of(
                "0.5",
                "9007199254740993",
                "4.9e-324",
                "1.7976931348623157e308",
                "-0.0",
                "1e23",
                ".5",
                "5."));
    for (int i = 0; i < 5000; i++) {
      String digits = new BigInteger(1 + random.nextInt(80), new java.util.Random(i)).toString();
      int point = random.nextInt(digits.length());
      cells.add(
          digits.substring(0, point)
              + "."
              + digits.substring(point)
              + (i % 2 == 0 ? "" : "e" + random.nextInt(-30, 30)));
    }
    double[] expected = cells.stream().mapToDouble(Double::parseDouble).toArray();
    String table =
        "id;a\n" + cells.stream().map(cell -> "g;" + cell + "\n").collect(Collectors.joining());
    for (String text : List.of(table, table.replace('.', ','))) {
      InputRequest request = columns(text);
      request.transforms = List.of(Transform.NONE);
      assertThat(request.read().bySample()[0]).isEqualTo(expected);
    }
  }

  @Test
  void refusesRowsOfTheWrongWidth() {
    assertRefused(columns(TABLE.replace(",11,0\n", ",1"))::read, "line 4", "4 cells", "cut short");
    assertRefused(columns(TABLE.replace(",8000", ""))::read, "line 3", "complete the row");
    assertRefused(columns(TABLE.replace("8000", "8,000"))::read, "line 3", "6 cells");
    assertRefused(columns(TABLE.replace(",s4", ""))::read, "line 1", "name every column");
  }

  @Test
  void keepsRepeatedFeaturesAndRefusesRepeatedSamples() {
    InputRequest.Result result = columns(TABLE.replace("Tp53", "Actb")).read();
    assertThat(result.byFeature()).isDeepEqualTo(VALUES);
    assertSays(result.warnings(), "repeated", "'Actb'");
    assertRefused(columns(TABLE.replace("s3", "s1"))::read, "repeated", "'s1'");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "6-Sep",
        "01-Mar",
        "Sep-06",
        "1. Mrz",
        "6-Sept",
        "2023-09-06",
        "9/6/2023",
        "2-Oct-21"
      })
  void warnsOfDatesAndLeavesOutTotals(String date) {
    InputRequest.Result result =
        columns(TABLE.replace("Gapdh", date).replace("Tp53", "Total")).read();
    assertThat(result.featureIds()).containsExactly("Actb", date);
    assertSays(result.warnings(), "dates", date);
    assertSays(result.notes(), "'Total'");
  }

  @Test
  void checksTheCountsOfAGctFile() {
    for (String counts : List.of("2\t4\n", "3\t9\n", "\n", "")) {
      InputRequest.Result result =
          new InputRequest(write("a.gct", GCT.replace("3\t4\n", counts))).read();
      assertClean(result);
      assertSays(result.warnings(), "line 2");
    }
    assertRefused(
        new InputRequest(write("a.gct", GCT.substring(0, GCT.indexOf("Tp53"))))::read,
        "line 2",
        "3 rows",
        "has 2",
        "cut short");
    for (String fields : List.of("1", "3", "40")) {
      InputRequest.Result result =
          new InputRequest(write("a.gct", GCT_13.replace("1\t2\nName", "1\t" + fields + "\nName")))
              .read();
      assertClean(result);
      assertSays(result.warnings(), "line 2", "the first 2");
    }
    String numericLast = GCT_13.replaceAll("(dose.*\n)(group.*\n)", "$2$1");
    assertClean(new InputRequest(write("a.gct", numericLast)).read());
    assertRefused(
        new InputRequest(write("a.gct", numericLast.replaceAll("Tp53.*", "")))::read, "cut short");
    assertRefused(
        new InputRequest(write("a.gct", GCT_13.replace("4\t1\t2", "4\t2\t2")))::read,
        "line 2",
        "correct the counts");
  }

  @Test
  void takesGroupsFromGeoCharacteristicsInAnyOrder() {
    InputRequest request = new InputRequest(write("geo.txt", GEO));
    request.group = "tissue";
    assertThat(request.read().labels()).containsExactly(0, 0, 1, 1);
    assertRefused(
        new InputRequest(write("geo.txt", GEO.substring(0, GEO.indexOf("Tp53"))))::read,
        "cut short");
  }

  @Test
  void settlesTheOrientationOrRefuses() {
    assertRefused(
        new InputRequest(write("a.csv", TABLE))::read, "3 rows", "4 columns", "--samples-in");
    String byRow =
        "name,Actb,Gapdh,Tp53\ns1,1.5,0.125,9\ns2,2,6,10.5\ns3,-3.25,7,11\ns4,4,8000,0\n";
    assertClean(labelled(byRow, SHEET).read());
    assertClean(labelled(byRow, "4 2 1\n# a b\na a b b\n").read());
    assertClean(labelled(TABLE, "4 2 1\n# a b\na a b b\n").read());
    for (String table : List.of(TABLE, byRow)) {
      try (Study study =
          Studies.open(
              new InputRequest(write("a.csv", table)).options(),
              write("a.gmt", "x\t\tACTB\tTP53\n"))) {
        assertClean(InputRequest.read(study));
      }
    }
    assertThat(
            new InputRequest(write("a.csv", "id,a,b\n" + "g,1,2\n".repeat(20))).read().sampleIds())
        .containsExactly("a", "b");
    assertRefused(
        new InputRequest(write("a.csv", "id,a,b\n" + "g,1,2\n".repeat(19)))::read, "--samples-in");
  }

  @Test
  void neverReadsAColumnOrRowOfGroupsAsData() {
    for (String table :
        List.of(
            "f1,f2,group\n1,2,0\n3,4,1\n5,6,1\n",
            "group,f1,f2\n0,1,2\n1,3,4\n1,5,6\n",
            "id,a,b,c\ngroup,0,1,1\nf1,1,3,5\nf2,2,4,6\n")) {
      InputRequest.Result result = new InputRequest(write("a.csv", table)).read();
      assertThat(result.byFeature()).isDeepEqualTo(new double[][] {{1, 3, 5}, {2, 4, 6}});
      assertThat(result.labels()).containsExactly(0, 1, 1);
    }
  }

  @Test
  void tellsNumbersThatAreNamesFromNumbersThatAreData() {
    for (String table :
        List.of(
            "1.5,2\n3,4.5\n5,6\n",
            ",0,1\n0,1.5,2\n1,3,4.5\n2,5,6\n",
            "x,y\n1.5,2\n3,4.5\n5,6\n",
            "# x y\n1.5 2\n3 4.5\n5 6\n",
            "patient_id,x,y\n7,1.5,2\n3,3,4.5\n9,5,6\n",
            "a,1.5,2\nb,3,4.5\nc,5,6\n")) {
      InputRequest request = new InputRequest(write("a.csv", table));
      request.samplesIn = SamplesIn.ROWS;
      assertThat(request.read().bySample())
          .as(table)
          .isDeepEqualTo(new double[][] {{1.5, 2}, {3, 4.5}, {5, 6}});
    }
  }

  @Test
  void readsWorkbooks() throws IOException {
    InputRequest request =
        new InputRequest(write("data.xlsx", xlsx(sheetXml("A title\n\n" + TABLE))));
    request.labels = write("labels.xlsx", xlsx(sheetXml(SHEET)));
    assertClean(request.read());
    write("data.xlsx", xlsx(sheetXml(TABLE.replace("8000", "").replace("Tp53", "@45175"))));
    assertThat(request.read().featureIds()).containsExactly("Actb", "2023-09-06");
    assertSays(request.read().warnings(), "dates");
    write("data.xlsx", xlsx(sheetXml("\n" + TABLE.replace("8000", "@45175"))));
    assertRefused(request::read, "row 4", "'2023-09-06'");
    write("data.xlsx", xlsx(sheetXml(TABLE).replace("<v>8000</v>", "<f>1+1</f>")));
    assertRefused(request::read, "E3", "formula");
  }

  @Test
  void namesWhatItCannotRead() {
    assertRefused(new InputRequest(folder.resolve("none.csv"))::read, "none.csv", "no such file");
    assertRefused(new InputRequest(folder)::read, "folder");
    assertRefused(columns("")::read, "empty");
    assertRefused(columns("id,a,b\n")::read, "no rows");
    assertRefused(columns("BZh91AY&SY")::read, "bzip2");
    assertRefused(
        columns(TABLE.replace("Tp53", "x".repeat(2 << 20)))::read, "line 4", "limit of 1 MB");
    assertRefused(new InputRequest(write("a.gmt", "x\t\tA\tB\n"))::read, "--sets");
  }
}
