package io.widestat.engine.internal.input.table;

import io.widestat.engine.internal.input.matrix.ColumnRole;
import io.widestat.engine.internal.input.matrix.FileSamples;
import io.widestat.engine.internal.input.matrix.HeldTable;
import io.widestat.engine.internal.input.matrix.MatrixFile;
import io.widestat.engine.internal.input.matrix.Orientation;
import io.widestat.engine.internal.input.matrix.ReadingHints;
import io.widestat.engine.internal.input.matrix.SubMatrix;
import io.widestat.engine.internal.input.source.InputLimits;
import io.widestat.engine.internal.input.source.ReaderMessages;
import io.widestat.engine.internal.input.table.TableRules.Line;
import io.widestat.engine.internal.input.text.ColumnNames;
import io.widestat.engine.internal.input.text.NumberParser;
import io.widestat.engine.internal.input.text.TextFile;
import io.widestat.engine.internal.request.StudyOptions.SamplesIn;
import io.widestat.host.internal.data.Memory;
import io.widestat.host.internal.data.OptionSpelling;
import io.widestat.host.internal.data.Refusal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A table with a row for each cell of the matrix: a sample, a feature and a value, in any order of
 * columns and rows. Further columns may describe the sample or the feature.
 */
final class LongTable {
  /** A table with more columns of numbers is a matrix itself. */
  private static final int MOST_VALUES = 8;

  private final TableColumns columns;
  private final TextFile file;
  private final ReadingHints hints;
  private final List<Levels> keys = new ArrayList<>();
  private double[] values = new double[1 << 10];
  private @Nullable Refusal fault;
  private int rows;

  /** A column as the numbers of its distinct cells, in order of first appearance. */
  private static final class Levels {
    final Line column;
    final Map<String, Integer> numbers = new LinkedHashMap<>();
    int[] codes = new int[1 << 10];
    long lineWithoutCell;

    Levels(Line column) {
      this.column = column;
    }

    void add(int row, String cell, long line) {
      lineWithoutCell = cell.isEmpty() ? line : lineWithoutCell;
      codes = row < codes.length ? codes : Arrays.copyOf(codes, row + row / 2);
      codes[row] = numbers.computeIfAbsent(cell, unused -> numbers.size());
    }

    int size() {
      return numbers.size();
    }

    List<String> cells() {
      return List.copyOf(numbers.keySet());
    }
  }

  private LongTable(TableColumns columns) {
    this.columns = columns;
    hints = columns.hints();
    file = columns.file();
  }

  /** Reads a table and closes its file if it is long, or else leaves it as it was. */
  static @Nullable MatrixFile read(TableColumns columns) {
    TableRules rules = columns.rules();
    if (columns.lines().size() > 8 * MOST_VALUES || columns.hints().distances()) {
      return null;
    }
    List<Line> numbers =
        TableRules.only(columns.lines(), c -> rules.isFeature(c) && rules.maybeSample(c));
    List<Line> measures =
        TableRules.only(numbers, c -> ColumnNames.measureWords(c.name(), false).isEmpty());
    List<Line> described = columns.idAndOthers(numbers);
    List<String> names = TableRules.names(described);
    boolean named =
        names.stream().anyMatch(ColumnNames::speaksOfSamples)
            && names.stream().anyMatch(ColumnNames::speaksOfFeatures);
    if (numbers.isEmpty()
        || numbers.size() > MOST_VALUES
        || described.size() < 2
        || (numbers.size() > 1 && !named && measures.isEmpty())) {
      return null;
    }
    LongTable table = new LongTable(columns);
    List<Line> candidates = measures.isEmpty() ? numbers : measures;
    table.readRows(described, candidates.get(0));
    return table.pivot(candidates);
  }

  private void readRows(List<Line> described, Line value) {
    try (TableBody body =
        TableBody.whole(columns, columns.numbers(List.of(value)), file.open(), "")) {
      described.forEach(column -> keys.add(new Levels(column)));
      described.forEach(column -> body.keepText(column.place()));
      body.parse(value.place(), 0, true);
      while (body.next(values, rows)) {
        fault = fault != null ? fault : body.fault();
        double bytes = 20.0 * rows;
        for (Levels key : keys) {
          key.add(rows, body.text(key.column.place()), body.line());
          bytes += 10.0 * rows + 120.0 * key.size();
        }
        if (++rows == values.length) {
          Memory.require(1.5 * bytes, "holding the first " + rows + " rows of " + file.name());
          values = Arrays.copyOf(values, rows + rows / 2);
        }
      }
    }
  }

  /** Returns the matrix, if two columns that repeat their ids index its cells. */
  private @Nullable MatrixFile pivot(List<Line> candidates) {
    List<Levels> axes = new ArrayList<>(keys);
    axes.removeIf(
        key ->
            key.size() < 2
                || 3L * key.size() > 2L * rows
                || (describes(key) && asSamples(key) <= 0));
    axes.sort(Comparator.comparingInt(this::asSamples).thenComparingInt(Levels::size).reversed());
    if (axes.size() < 2) {
      return null;
    }
    Levels samples = axes.remove(0);
    Levels features =
        Collections.min(
            axes, Comparator.comparingInt(this::asSamples).thenComparingInt(key -> -key.size()));
    boolean named = asSamples(samples) > 0 && asSamples(features) < 0;
    if (asSamples(samples) < 0
        || asSamples(features) > 0
        || (!named && 2.0 * rows < (double) samples.size() * features.size())) {
      return null;
    }
    int repeat = firstRepeat(samples, features);
    if (repeat >= 0 && named) {
      throw new Refusal(
          "%s is a long table with more than one value for the sample %s and the feature %s; keep one row for each pair"
              .formatted(
                  file.name(),
                  ReaderMessages.quote(samples.cells().get(samples.codes[repeat])),
                  ReaderMessages.quote(features.cells().get(features.codes[repeat]))));
    }
    if (repeat >= 0) {
      return null;
    }
    if (candidates.size() > 1) {
      List<String> names = TableRules.names(candidates);
      file.messages()
          .doubt(
              "%s is a long table with several columns of values (%s); keep one, as with %s"
                  .formatted(
                      file.name(),
                      ReaderMessages.some(names),
                      TableRules.exclusion(names.subList(1, names.size()), "")));
    }
    if (asSamples(samples) == asSamples(features)) {
      Orientation.TableAxes sides =
          new Orientation.TableAxes(
              "", samples.cells(), features.cells(), samples.size(), features.size(), true);
      SamplesIn samplesIn = Orientation.find(sides, hints);
      if (samplesIn == null) {
        file.messages()
            .doubt(
                "%s is a long table, and it is ambiguous which column holds the samples; add %s or %s"
                    .formatted(
                        file.name(),
                        OptionSpelling.tag("id-column", samples.column.name()),
                        OptionSpelling.tag("id-column", features.column.name())));
      } else if (samplesIn == SamplesIn.COLUMNS) {
        return matrix(/* samples= */ features, /* features= */ samples, candidates.get(0));
      }
    }
    return matrix(samples, features, candidates.get(0));
  }

  /** Weighs the evidence that a column holds the samples; it is negative for features. */
  private int asSamples(Levels key) {
    String name = key.column.name();
    if (key.column.place() == columns.givenId()) {
      return 3;
    }
    if (key.cells().stream()
            .filter(cell -> hints.isSample().test(cell) && !NumberParser.isWhole(cell))
            .limit(2)
            .count()
        > 1) {
      return 2;
    }
    return ColumnNames.speaksOfFeatures(name) ? -1 : ColumnNames.speaksOfSamples(name) ? 1 : 0;
  }

  /** A table of subjects by group or by time has two columns that index its rows, too. */
  private boolean describes(Levels key) {
    String name = key.column.name();
    return hints.holdsLabels(name) || (!ColumnNames.isId(name) && ColumnNames.isKnown(name));
  }

  /** Returns the first row whose pair of ids an earlier row has, or −1. */
  private int firstRepeat(Levels samples, Levels features) {
    Memory.require(samples.size() * (features.size() / 4.0), "reading " + file.name());
    BitSet[] seen = new BitSet[samples.size()];
    Arrays.setAll(seen, unused -> new BitSet());
    for (int row = 0; row < rows; row++) {
      if (seen[samples.codes[row]].get(features.codes[row])) {
        return row;
      }
      seen[samples.codes[row]].set(features.codes[row]);
    }
    return -1;
  }

  /** Returns a column's cell for each level of another, or null if it varies within one. */
  private @Nullable List<String> perLevel(Levels key, Levels of) {
    int[] codes = new int[of.size()];
    Arrays.fill(codes, -1);
    for (int row = 0; row < rows; row++) {
      int level = of.codes[row];
      if (codes[level] >= 0 && codes[level] != key.codes[row]) {
        return null;
      }
      codes[level] = key.codes[row];
    }
    return Arrays.stream(codes).mapToObj(key.cells()::get).toList();
  }

  private MatrixFile matrix(Levels samples, Levels features, Line value) {
    if (fault != null) {
      throw fault;
    }
    if (features.lineWithoutCell > 0) {
      throw new Refusal(
          "%s: the row has no id in %s; give it one, or delete the row"
              .formatted(
                  file.place(features.lineWithoutCell),
                  ReaderMessages.quote(features.column.name())));
    }
    Map<String, List<String>> metadata = new LinkedHashMap<>();
    List<Line> design = new ArrayList<>();
    List<String> featureIds = features.cells();
    keys.removeAll(List.of(samples, features));
    for (Levels key : keys) {
      List<String> ofSamples = perLevel(key, samples);
      List<String> ofFeatures = perLevel(key, features);
      if (ofSamples != null) {
        metadata.putIfAbsent(key.column.name(), ofSamples.stream().map(hints::label).toList());
        design.add(key.column);
      } else if (ofFeatures != null && !describes(key)) {
        featureIds = hints.featureNames(file.name(), featureIds, ofFeatures, file.messages());
      }
    }
    Map<String, ColumnRole> roles = columns.roles(samples.column.place(), List.of(value), design);
    roles.put(columns.table().label(features.column.place()), ColumnRole.ID);
    file.messages()
        .note(
            "%s is read as a long table, with the samples, features and values in %s"
                .formatted(
                    file.name(),
                    ReaderMessages.some(
                        TableRules.names(List.of(samples.column, features.column, value)))));
    file.close();
    FileSamples ids = FileSamples.named(file.name(), samples.cells(), metadata);
    return SubMatrix.of(
        HeldTable.of("long table", cells(samples, features), featureIds, ids, roles),
        columns.rules().exclusions());
  }

  private double[][] cells(Levels samples, Levels features) {
    long count = (long) InputLimits.samples(file.name(), samples.size()) * features.size();
    Memory.require(
        8.0 * count + 6.0 * rows * (keys.size() + 4), "holding the values of " + file.name());
    double[][] cells = new double[samples.size()][features.size()];
    Arrays.stream(cells).forEach(sample -> Arrays.fill(sample, Double.NaN));
    for (int row = 0; row < rows; row++) {
      cells[samples.codes[row]][features.codes[row]] = values[row];
    }
    if (rows < count) {
      file.messages()
          .warn(
              "%s has no row for %s of a sample and a feature; these values are missing, not 0"
                  .formatted(file.name(), ReaderMessages.count(count - rows, "pair")));
    }
    return cells;
  }
}
