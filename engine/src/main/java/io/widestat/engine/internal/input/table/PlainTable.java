package io.widestat.engine.internal.input.table;

import io.widestat.engine.internal.input.matrix.FileSamples;
import io.widestat.engine.internal.input.matrix.MatrixFile;
import io.widestat.engine.internal.input.matrix.Orientation;
import io.widestat.engine.internal.input.matrix.ReadingHints;
import io.widestat.engine.internal.input.source.ReaderMessages;
import io.widestat.engine.internal.input.table.TableBody.Ending;
import io.widestat.engine.internal.input.table.TableRules.Line;
import io.widestat.engine.internal.input.text.ColumnNames;
import io.widestat.engine.internal.input.text.NumberParser;
import io.widestat.engine.internal.input.text.TextFile;
import io.widestat.engine.internal.input.text.TextRow;
import io.widestat.engine.internal.request.StudyOptions.SamplesIn;
import io.widestat.host.internal.data.OptionSpelling;
import io.widestat.host.internal.data.Refusal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** A table that follows no fixed format: whether it holds a matrix, and which way that lies. */
final class PlainTable {
  /** With so many columns of numbers, a table is a matrix, even if some are named like pvalue. */
  static final int WIDE = 2000;

  private final TableColumns columns;
  private final TablePreview table;
  private final TextFile file;
  private final ReadingHints hints;
  private final List<Line> numbers;
  private final boolean hasLabelColumn;

  PlainTable(TableColumns columns) {
    this.columns = columns;
    table = columns.table();
    file = table.file();
    hints = columns.hints();
    numbers = TableRules.only(columns.lines(), c -> !c.text() && !hints.holdsLabels(c.name()));
    hasLabelColumn = !TableRules.only(columns.lines(), c -> hints.holdsLabels(c.name())).isEmpty();
  }

  /** Returns whether the table describes samples more than it measures them. */
  boolean isSampleSheet() {
    return numbers.isEmpty()
        || (hasLabelColumn
            && (columns.lines().size() >= 2 * numbers.size()
                || numbers.stream().noneMatch(columns.rules()::isFeature)));
  }

  MatrixFile open() {
    columns.requireAny(numbers);
    if (!hasLabelColumn
        && numbers.size() < WIDE
        && hints.samplesIn() != SamplesIn.ROWS
        && !columns.rules().listsAny(numbers)) {
      requireSamples();
    }
    requireFirstColumnKnown();
    if (isSam()) {
      List<String> classes = new ArrayList<>(table.names());
      classes.set(0, FileSamples.GROUP);
      return FeatureRows.open(
          "SAM table", columns, false, List.of(new TextRow(0, classes)), Ending.NONE);
    }
    String format = isFeatureCounts() ? "featureCounts" : file.format();
    SamplesIn samplesIn = hints.samplesIn() != null ? hints.samplesIn() : findSamples();
    return samplesIn == SamplesIn.ROWS
        ? new SampleRows(columns, Ending.NONE).matrix(format)
        : FeatureRows.open(format, columns, table.headed(), List.of(), Ending.NONE);
  }

  /** SAM's layout: two nameless columns of ids, and class numbers in place of sample names. */
  private boolean isSam() {
    List<String> names = TableRules.names(numbers);
    return table.startsWith("", "")
        && hints.samplesIn() != SamplesIn.ROWS
        && names.stream().allMatch(NumberParser::isWhole)
        && new HashSet<>(names).size() < names.size();
  }

  private List<Line> samples() {
    return TableRules.only(numbers, columns.rules()::maybeSample);
  }

  private boolean isFeatureCounts() {
    return table.startsWith(table.names().get(0), "Chr", "Start", "End", "Strand", "Length");
  }

  /** Refuses the results of tests, and the three counts that STAR makes of one sample. */
  private void requireSamples() {
    List<String> names = TableRules.names(numbers);
    boolean statistics = names.stream().anyMatch(ColumnNames::isStatistic);
    if (statistics || names.contains("P")) {
      List<Line> samples = samples();
      int others = TableRules.only(samples, c -> !ColumnNames.isShortStatistic(c.name())).size();
      if (others < 3 && (statistics || samples.size() - others > 2)) {
        throw new Refusal(
            "%s holds the results of tests (%s), not a value for each sample; give the matrix that those tests were run on"
                .formatted(file.name(), ReaderMessages.some(names, 12)));
      }
    }
    // STAR repeats its number of unmapped reads in all three columns; three samples would not.
    TextRow first = table.rows().get(0);
    if (!table.headed()
        && table.width() == 4
        && numbers.size() > 1
        && first.cell(0).equals("N_unmapped")
        && new HashSet<>(first.cells()).size() == 2) {
      file.messages()
          .doubt(
              file.name()
                  + " holds STAR's counts of one sample: unstranded, and for either strand; join the column that fits the library from each sample's file into a table, or keep one, as with {@option exclude 3,4}");
    }
  }

  /** Whole numbers that all differ, under a word, may be ids as well as counts. */
  private void requireFirstColumnKnown() {
    Line first = columns.lines().get(0);
    if (!table.headed()
        && first.place() == 1
        && table.rows().get(0).cell(0).matches("chr(\\d+|[XYM])")
        && !columns.rules().isWanted("2")) {
      file.messages()
          .doubt(
              "%s has no header, and its columns 2 and 3 may be positions; if so add %s, and if they are data %s"
                  .formatted(
                      file.name(),
                      TableRules.exclusion(List.of("2", "3"), ""),
                      TableRules.exclusion(List.of("2", "3"), "!")));
    }
    List<String> cells = table.cells(first.place());
    String name = first.name();
    if (columns.id() < 0
        && numbers.get(0).place() == first.place()
        && !(ColumnNames.hasDigit(name) || ColumnNames.isKnown(name) || hints.isSample().test(name))
        && !(hints.distances() || columns.rules().isWanted(name))
        && cells.stream().distinct().filter(NumberParser::isWhole).count()
            >= Math.max(5, cells.size())) {
      file.doubt(
          "it is in doubt whether %s holds ids; if so add %s, and if it holds data %s"
              .formatted(
                  ReaderMessages.quote(name),
                  OptionSpelling.tag("id-column", first.place() + 1),
                  TableRules.exclusion(List.of(name), "!")));
    }
  }

  private SamplesIn findSamples() {
    List<String> columnIds = table.headed() ? TableRules.names(numbers) : List.of();
    List<String> rowIds = columns.id() < 0 ? List.of() : table.cells(columns.id());
    if (hasLabelColumn) {
      // Features have groups too, such as the classes of lipids.
      long listed = columnIds.stream().filter(hints.isSample()).count();
      return listed > 1 && 2 * listed > columnIds.size() && !NumberParser.isWhole(columnIds.get(0))
          ? SamplesIn.COLUMNS
          : SamplesIn.ROWS;
    }
    if (isFeatureCounts() || rowIds.stream().anyMatch(hints::holdsLabels)) {
      return SamplesIn.COLUMNS;
    }
    // Numbers such as 1, 2, 3 may match on the other axis too, further down than the first rows.
    SamplesIn matched = Orientation.byIds(hints, rowIds, columnIds);
    return matched != null && (rowIds.isEmpty() || !NumberParser.isWhole(rowIds.get(0)))
        ? matched
        : scan(columnIds);
  }

  /** Reads the ids of as many rows as it takes to decide. */
  private SamplesIn scan(List<String> columnIds) {
    Map<Integer, List<String>> ids = new LinkedHashMap<>();
    List<String> rowIds = new ArrayList<>();
    ids.put(Math.max(columns.id(), 0), rowIds);
    columns.lines().stream()
        .filter(Line::text)
        .forEach(c -> ids.putIfAbsent(c.place(), new ArrayList<>()));
    long enough = Math.max(1000L + hints.labelCount(), (long) Orientation.RATIO * numbers.size());
    table.scan(
        Collections.max(ids.keySet()),
        row -> {
          ids.forEach((column, cells) -> cells.add(row.cell(column)));
          return rowIds.size() < enough;
        });
    int rows = rowIds.size();
    if (columns.id() < 0 && !columns.lines().get(0).text()) {
      rowIds.clear();
    }
    Predicate<String> inSheet = name -> !columns.rules().idInSheet(name).isEmpty();
    for (List<String> cells : ids.values()) {
      SamplesIn matched = Orientation.byIds(hints, cells.stream().distinct().toList(), columnIds);
      matched = matched != null ? matched : Orientation.axisWith(inSheet, cells, columnIds);
      if (matched != null) {
        return matched;
      }
    }
    if (table.names().stream().anyMatch(ColumnNames::isMetadata)) {
      return SamplesIn.ROWS;
    }
    List<String> telling = numbers.size() < WIDE ? columnIds : List.of();
    boolean describesFeatures =
        telling.stream().anyMatch(ColumnNames::isStatistic)
            || telling.stream().filter(ColumnNames::isCoordinate).count() > 1
            || rowIds.stream()
                .anyMatch(
                    id -> ColumnNames.countsUnassignedReads(id) || ColumnNames.isMetadata(id));
    if (describesFeatures && hints.labelCount() != rows) {
      return SamplesIn.COLUMNS;
    }
    String corner = columns.id() < 0 ? "" : table.names().get(columns.id());
    int width =
        numbers.size() > Orientation.RATIO * (long) rows
            ? numbers.size()
            : Math.max(1, samples().size());
    return Orientation.settle(
        file.name(),
        new Orientation.TableAxes(corner, rowIds, columnIds, rows, width, rows < enough),
        hints,
        file.messages());
  }
}
