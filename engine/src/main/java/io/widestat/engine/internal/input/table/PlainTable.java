package io.widestat.engine.internal.input.table;

import io.widestat.engine.internal.input.matrix.FileSamples;
import io.widestat.engine.internal.input.matrix.Orientation;
import io.widestat.engine.internal.input.matrix.ReadingHints;
import io.widestat.engine.internal.input.source.ReaderMessages;
import io.widestat.engine.internal.input.table.ColumnRoles.Reason;
import io.widestat.engine.internal.input.text.ColumnNames;
import io.widestat.engine.internal.input.text.ColumnNames.Meaning;
import io.widestat.engine.internal.input.text.NumberParser;
import io.widestat.engine.internal.input.text.TextFile;
import io.widestat.engine.internal.input.text.TextRow;
import io.widestat.engine.internal.request.StudyOptions.SamplesIn;
import io.widestat.host.internal.data.Refusal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Works out from its first rows how a delimited table is laid out. A wrong guess that a column
 * holds numbers ends in a refusal at its first text; every other guess is reported.
 */
final class PlainTable {
  /** So many row ids are enough to compare with labels and sets. */
  private static final int MOST_IDS = 100_000;

  /** Rows that describe the samples are looked for so far below the header. */
  private static final int MOST_LABEL_ROWS = 20;

  private final TextFile file;
  private final ReadingHints hints;
  private final TableHeader header;
  private final List<TextRow> labelRows;
  private final TablePreview table;
  private final ColumnRoles roles;

  PlainTable(TextFile file, char separator, ReadingHints hints) {
    this.file = file;
    this.hints = hints;
    header = TableHeader.find(file, separator, hints);
    List<TextRow> below = header.rows();
    if (below.isEmpty()) {
      throw TableLayout.noRows(file);
    }
    labelRows = below.subList(0, header.names() == null ? 0 : countLabelRows(below));
    List<String> names = new ArrayList<>();
    for (int c = 0; c < header.width(); c++) {
      names.add(header.name(c));
    }
    table =
        new TablePreview(
            file,
            separator,
            names,
            header.names() != null,
            below.subList(labelRows.size(), below.size()));
    roles = ColumnRoles.guessed(table, hints);
  }

  ColumnRoles roles() {
    return roles;
  }

  /** The rows under the header describe the columns down to the last that is sure to. */
  private int countLabelRows(List<TextRow> below) {
    int last = below.size() - 1;
    // In a table with its samples in rows, the first cells are the names of samples.
    boolean named = hints.samplesIn() != SamplesIn.ROWS;
    for (String name : Objects.requireNonNull(header.names()).cells()) {
      named &= !hints.holdsLabels(name);
    }
    int count = 0;
    for (int i = 0; i < last && (i == count || (named && i < MOST_LABEL_ROWS)); i++) {
      String name = below.get(i).cell(0);
      Meaning meaning = ColumnNames.meaning(name);
      boolean covariate =
          named
              && (meaning == Meaning.FACTOR || meaning == Meaning.COVARIATE)
              && !hints.isSample().test(name)
              && !hints.isFeature().test(name);
      if (hints.holdsLabels(name)) {
        // Features may stand above it, and would be lost; they are read, and the row is refused.
        count = i == count || areCovariates(below.subList(count, i)) ? i + 1 : count;
      } else if (i == count && (covariate || isWords(below.get(i), below.get(last)))) {
        count++;
      }
    }
    return count;
  }

  private static boolean areCovariates(List<TextRow> rows) {
    return rows.stream().allMatch(row -> ColumnNames.meaning(row.cell(0)) != Meaning.UNKNOWN);
  }

  private static boolean isWords(TextRow row, TextRow numbers) {
    int words = 0;
    for (int c = 1; c < row.cells().size(); c++) {
      if (NumberParser.looksNumeric(row.cell(c))) {
        return false;
      }
      words +=
          ColumnNames.isText(row.cell(c)) && NumberParser.looksNumeric(numbers.cell(c)) ? 1 : 0;
    }
    return words > 1 && 2 * words > numbers.numbers(1);
  }

  boolean isSampleSheet() {
    int numbers = roles.data().size();
    return numbers == 0
        || (hasLabelColumn()
            && (roles.descriptions().size() >= numbers || roles.possibleFeatures().isEmpty()));
  }

  private boolean hasLabelColumn() {
    return !roles.with(Reason.OPTION).isEmpty();
  }

  /** SAM's layout: two nameless columns of ids, and class numbers in place of sample names. */
  private boolean isSam() {
    if (!table.headed()
        || roles.descriptions().size() != 1
        || !header.name(0).isEmpty()
        || !header.name(1).isEmpty()) {
      return false;
    }
    List<String> names = table.names(roles.data());
    return names.stream().allMatch(NumberParser::isWhole)
        && new HashSet<>(names).size() < names.size();
  }

  private boolean isFeatureCounts() {
    return table.width() > 6
        && String.join(" ", table.names().subList(1, 6))
            .equalsIgnoreCase("Chr Start End Strand Length");
  }

  /**
   * Refuses a table that holds no matrix: words, the results of tests, or one sample's measures.
   */
  void requireMatrix() {
    List<Integer> numbers = roles.data();
    if (numbers.isEmpty()) {
      throw new Refusal(
          file.place(table.rows().get(0).line())
              + " has no column of numbers ("
              + ReaderMessages.some(table.rows().get(0).cells())
              + "); check that this is the data file, with tabs, commas, semicolons or spaces between its cells");
    }
    if (hasLabelColumn() || hints.samplesIn() == SamplesIn.ROWS) {
      return;
    }
    List<Integer> samples = roles.possibleSamples();
    int statistics = roles.count(numbers, Meaning.STATISTIC);
    boolean association = roles.count(numbers, Meaning.POSSIBLE_STATISTIC) > 2 && hasColumn("P");
    int others =
        samples.size() - (association ? roles.count(samples, Meaning.POSSIBLE_STATISTIC) : 0);
    if ((statistics > 0 || association)
        && others < 3
        && table.names(samples).stream().noneMatch(hints.isSample())) {
      throw new Refusal(
          file.name()
              + " holds the results of tests ("
              + table.list(numbers)
              + "), not a value for each sample; give the matrix that those tests were run on");
    }
    if (samples.size() > 1 && roles.count(samples, Meaning.MEASURE) == samples.size()) {
      throw new Refusal(
          file.name()
              + " holds several measures of one sample ("
              + table.list(samples)
              + "); join one of them from each sample's file into a table, or leave the others out with --exclude");
    }
    if (isStarCounts(samples)) {
      throw new Refusal(
          file.name()
              + " holds STAR's counts of one sample: unstranded, and for either strand; join the column that fits the library from each sample's file into a table, or keep one, as with --exclude 3,4");
    }
  }

  private boolean hasColumn(String name) {
    return table.names().contains(name);
  }

  /** STAR repeats its number of unmapped reads in all three columns; three samples would not. */
  private boolean isStarCounts(List<Integer> samples) {
    TextRow first = table.rows().get(0);
    return !table.headed()
        && table.width() == 4
        && samples.size() > 1
        && first.cell(0).equals("N_unmapped")
        && new HashSet<>(first.cells().subList(1, first.used())).size() == 1;
  }

  SamplesIn samplesIn() {
    SamplesIn given = hints.samplesIn();
    if (given != null) {
      return given;
    }
    boolean labelRow = false;
    for (TextRow row : labelRows) {
      labelRow |= hints.holdsLabels(row.cell(0));
    }
    if (labelRow || isFeatureCounts() || isSam()) {
      return SamplesIn.COLUMNS;
    }
    List<String> columnIds = table.headed() ? table.names(roles.data()) : List.of();
    List<String> rowIds = roles.id() < 0 ? List.of() : table.cells(roles.id());
    if (hasLabelColumn()) {
      // Features have groups too, such as the classes of lipids.
      long listed = columnIds.stream().filter(hints.isSample()).count();
      return listed > 1 && 2 * listed > columnIds.size() && !NumberParser.isWhole(columnIds.get(0))
          ? SamplesIn.COLUMNS
          : SamplesIn.ROWS;
    }
    // Numbers such as 1, 2, 3 may match on the other axis too, further down than the first rows.
    SamplesIn matched = Orientation.byIds(hints, rowIds, columnIds);
    if (matched != null && (rowIds.isEmpty() || !NumberParser.isWhole(rowIds.get(0)))) {
      return matched;
    }
    return scan(columnIds);
  }

  /** Reads the ids of as many rows as it takes to decide. */
  private SamplesIn scan(List<String> columnIds) {
    List<Integer> numbers = roles.data();
    List<Integer> samples = roles.possibleSamples();
    List<Integer> described = roles.with(Reason.TEXT);
    int id = roles.id();
    long enough =
        Math.max(Math.max(1000, hints.labelCount() + 1), (long) Orientation.RATIO * numbers.size());
    List<TextRow> rows = new ArrayList<>();
    List<Integer> kept = new ArrayList<>(described);
    kept.add(0, Math.max(id, 0));
    long[] count = {0};
    boolean[] summary = {false};
    table.scan(
        Collections.max(kept),
        row -> {
          summary[0] = id >= 0 && TableBody.isSummary(row.cell(id));
          if (count[0]++ < MOST_IDS) {
            rows.add(new TextRow(row.line(), TableLayout.pick(row, TableLayout.array(kept))));
          }
          return !summary[0] && count[0] < enough;
        });
    if (summary[0]) {
      return SamplesIn.COLUMNS;
    }
    for (int i = id < 0 ? 1 : 0; i < kept.size(); i++) {
      List<String> ids = TextRow.column(rows, i);
      SamplesIn matched =
          Orientation.byIds(hints, i == 0 ? ids : List.copyOf(new HashSet<>(ids)), columnIds);
      if (matched != null) {
        return matched;
      }
    }
    boolean annotated =
        roles.count(numbers, Meaning.STATISTIC) > 0 || roles.count(numbers, Meaning.COORDINATE) > 1;
    if (annotated && hints.labelCount() != count[0]) {
      return SamplesIn.COLUMNS;
    }
    int columns = samples.isEmpty() ? numbers.size() : samples.size();
    if (hints.labelCount() > 0 && hints.labelCount() != count[0] && hints.labelCount() < columns) {
      // The labels may fit once the columns that stand out are left out.
      ColumnRoles trial = ColumnRoles.guessed(table, hints);
      trial.settle(SamplesIn.COLUMNS);
      columns = trial.data().size();
    }
    return Orientation.settle(
        file.name(),
        new Orientation.TableAxes(
            id < 0 ? "" : header.name(id),
            id < 0 ? List.of() : TextRow.column(rows, 0),
            columnIds,
            count[0],
            columns,
            count[0] < enough),
        hints,
        file.messages());
  }

  TableLayout layout(SamplesIn samplesIn) {
    boolean sam = samplesIn == SamplesIn.COLUMNS && isSam();
    roles.settle(samplesIn);
    ColumnMessages.report(roles, isFeatureCounts());
    int[] values = TableLayout.array(roles.data());
    report(values.length, samplesIn);
    Map<String, List<String>> described = new LinkedHashMap<>();
    for (TextRow row : labelRows) {
      described.putIfAbsent(row.cell(0), TableLayout.pick(row, values));
    }
    if (sam) {
      described.put(FileSamples.GROUP, table.names(roles.data()));
    }
    String format =
        sam
            ? "SAM table"
            : isFeatureCounts() ? "featureCounts" : file.workbook() ? "xlsx" : "delimited text";
    return TableLayout.of(
        format, roles, table.headed() && !sam, described, TableLayout.Ending.NONE);
  }

  private void report(int values, SamplesIn samplesIn) {
    ReaderMessages messages = file.messages();
    for (TextRow row : labelRows) {
      if (!hints.holdsLabels(row.cell(0)) || samplesIn == SamplesIn.ROWS) {
        messages.warn(
            file.place(row.line())
                + " ("
                + ReaderMessages.quote(row.cell(0))
                + (row.numbers(1) == 0 ? ") holds text" : ") is named like a covariate")
                + ", and is left out of the data");
      }
    }
    if (header.names() == null && roles.id() >= 0 && values > 1) {
      messages.warn(
          file.place(table.rows().get(0).line())
              + " holds numbers, and is read as data; if it is the header, make its first cell id");
    } else if (header.names() != null
        && !ColumnNames.isId(header.name(0))
        && header.names().numbers(0) >= values) {
      messages.warn(
          file.place(header.names().line())
              + " holds numbers, but is read as the header; if it is data, add a header above it");
    }
  }
}
