package io.widestat.engine.internal.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.widestat.engine.internal.request.StudyOptions.Missing;
import io.widestat.engine.internal.request.StudyOptions.SamplesIn;
import io.widestat.engine.internal.run.Executor;
import io.widestat.engine.internal.study.Inspection;
import io.widestat.engine.internal.study.Studies;
import io.widestat.engine.internal.study.Study;
import io.widestat.engine.internal.study.sets.SetMatching;
import io.widestat.host.internal.data.Refusal;
import io.widestat.testing.TestFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files as users saved them, against what pandas, SciPy, anndata and R read in them. */
class RealFormatsTest {
  private static final Map<String, String> UNUSABLE =
      Map.of("GSE99709_series_matrix.txt.gz", "supplementary files");

  /** Neither the ids nor the shape of these say where the samples are. */
  private static final Set<String> AMBIGUOUS =
      Set.of("xlsx_samples_in_rows.xlsx", "xlsx_genes_in_rows.xlsx");

  private static final Map<String, String> WARNED =
      Map.of(
          "cls_numeric_first_label_1.cls", "GSEA gives that name to the first label",
          "gct12_blank_line2_crlf.gct", "does not give the numbers",
          "gct12_user_duplicate_ids.gct.txt", "repeated 318 times",
          "gct13_wrong_metadata_count.gct", "15 sample fields",
          "gmt_excel_padded.gmt", "04-Sep");

  private static final Pattern CHECK = Pattern.compile("\\[(\\d+),(\\d+)] .* = (\\S+)");

  @TestFactory
  Stream<DynamicTest> readsEveryFileAsExpected() throws IOException {
    Path table = TestFiles.find("data/formats/EXPECTED.tsv");
    List<String[]> rows =
        Files.readAllLines(table).stream().skip(1).map(line -> line.split("\t", -1)).toList();
    try (Stream<Path> files = Files.list(table.getParent())) {
      assertThat(files.count()).isEqualTo(rows.size() + 1);
    }
    return rows.stream()
        .map(
            row -> DynamicTest.dynamicTest(row[0], () -> check(table.resolveSibling(row[0]), row)));
  }

  private static void check(Path file, String[] row) {
    InputRequest request = new InputRequest(file);
    if (UNUSABLE.containsKey(row[0])) {
      assertThatThrownBy(request::inspect)
          .isInstanceOf(Refusal.class)
          .hasMessageContaining(UNUSABLE.get(row[0]));
      return;
    }
    if (AMBIGUOUS.contains(row[0])) {
      assertThat(request.inspect().warnings()).anyMatch(text -> text.contains("samples-in rows"));
      request.samplesIn = row[2].startsWith("samples") ? SamplesIn.ROWS : SamplesIn.COLUMNS;
    }
    Inspection inspection = request.inspect();
    switch (row[2]) {
      case "labels" -> checkLabels(inspection.facts(), row);
      case "sets" -> checkSets(inspection.facts(), row);
      case "profiles x samples" -> checkProfiles(inspection.facts(), row);
      default -> checkMatrix(request, inspection.facts(), row);
    }
    if (WARNED.containsKey(row[0])) {
      assertThat(inspection.warnings()).anyMatch(text -> text.contains(WARNED.get(row[0])));
    } else {
      assertThat(inspection.warnings())
          .allMatch(text -> text.contains("ids are repeated") || text.contains("like dates"));
    }
  }

  private static List<String> items(String cell) {
    return List.of(cell.split(" \\| "));
  }

  private static List<Integer> numbers(String pattern, String text) {
    return Pattern.compile(pattern)
        .matcher(text)
        .results()
        .map(match -> Integer.valueOf(match.group(1)))
        .toList();
  }

  private static void checkLabels(Map<String, Object> facts, String[] row) {
    Map<?, ?> groups = (Map<?, ?>) facts.get("groups");
    assertThat(List.<Object>copyOf(groups.values())).isEqualTo(numbers("=(\\d+)", row[5]));
    List<String> names = row[0].contains("labels_differ") ? List.of("Ctrl", "Mut") : items(row[3]);
    boolean reversed = row[10].startsWith("AMBIGUOUS");
    assertThat(List.<Object>copyOf(groups.keySet()))
        .isEqualTo(reversed ? List.of(names.get(1), names.get(0)) : names);
  }

  private static void checkProfiles(Map<String, Object> facts, String[] row) {
    assertThat(facts)
        .containsEntry("samples", numbers("x (\\d+)", row[1]).get(0))
        .containsEntry("columns", items(row[3]));
  }

  private static void checkSets(Map<String, Object> facts, String[] row) {
    Map<?, ?> sets = (Map<?, ?>) facts.get("sets");
    List<Integer> sizes = sets.values().stream().map(Integer.class::cast).toList();
    assertThat(sizes)
        .hasSize(numbers("(\\d+) set", row[1]).get(0))
        .startsWith(numbers("(\\d+) members", row[5]).get(0))
        .endsWith(numbers("(\\d+) members", row[6]).get(0));
    assertThat(sizes.stream().mapToInt(size -> size).sum()).isEqualTo(Integer.parseInt(row[8]));
    assertThat(((List<?>) facts.get("first_members")).subList(0, 3)).isEqualTo(items(row[4]));
    if (!row[3].equals("(unnamed)")) {
      assertThat(List.copyOf(sets.keySet()).subList(0, 3)).isEqualTo(items(row[3]));
    }
  }

  private static void checkMatrix(InputRequest request, Map<String, Object> facts, String[] row) {
    int featureAxis = row[2].startsWith("features") ? 0 : 1;
    List<Integer> shape = numbers("(\\d+)", row[1]);
    assertThat(facts)
        .containsEntry("features", (long) shape.get(featureAxis))
        .containsEntry("samples", shape.get(1 - featureAxis))
        .containsEntry("missing", Long.valueOf(row[7]));
    double sum = Double.parseDouble(row[8]);
    // The table has twelve digits, and its sums of centred data are rounding error.
    assertThat((Double) facts.get("sum")).isCloseTo(sum, within(1e-11 * Math.abs(sum) + 1e-10));
    request.missing = Missing.MEAN;
    InputRequest.Result result;
    try (Study study = Executor.LOCAL.open(request.options(), null, false)) {
      result = InputRequest.read(study);
    }
    assertThat(result.featureIds()).startsWith(items(row[3 + featureAxis]).toArray(String[]::new));
    if (row[0].contains("_sam_")) {
      assertThat(facts).containsEntry("groups", Map.of("1", 10, "2", 10));
    } else if (!row[4].equals("(count)")) {
      assertThat(result.sampleIds()).startsWith(items(row[4 - featureAxis]).toArray(String[]::new));
    }
    for (String check : List.of(row[5], row[6])) {
      Matcher cell = CHECK.matcher(check);
      assertThat(cell.matches()).isTrue();
      double value =
          result
              .byFeature()[Integer.parseInt(cell.group(1 + featureAxis)) - 1][
              Integer.parseInt(cell.group(2 - featureAxis)) - 1];
      assertThat(value).isCloseTo(Double.parseDouble(cell.group(3)), withinPercentage(1e-7));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "GSE19161_series_matrix.txt.gz, event indicator, censored",
    "made_h5ad_csr_ALL.h5ad, group, BCR/ABL",
    "h5ad_dense_pbmc68k_reduced.h5ad, bulk_labels, CD14+ Monocyte",
    "gct13_wrong_metadata_count.gct, brew_prefix, CPC004_PC3_24H"
  })
  void takesGroupsFromTheSampleMetadata(String name, String column, String firstGroup) {
    InputRequest request = new InputRequest(TestFiles.find("data/formats/" + name));
    request.group = column;
    assertThat(request.read().groups().keySet())
        .hasSizeGreaterThan(1)
        .first()
        .isEqualTo(firstGroup);
  }

  @Test
  void matchesSymbolsInA10xFolder() {
    Path sets = TestFiles.find("data/screening/ReactomePathways.gmt");
    try (Study study =
        Studies.open(new InputRequest(TestFiles.find("data/formats/10x_v3")).options(), sets)) {
      assertThat(SetMatching.collect(study, sets, 10, 500).featureIds()).contains("APP", "SOD1");
    }
  }
}
