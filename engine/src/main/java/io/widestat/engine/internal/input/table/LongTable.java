package io.widestat.engine.internal.input.table;

import io.widestat.engine.internal.input.matrix.ColumnRole;
import io.widestat.engine.internal.input.matrix.FileSamples;
import io.widestat.engine.internal.input.matrix.MatrixFile;
import io.widestat.engine.internal.input.matrix.Orientation;
import io.widestat.engine.internal.input.matrix.ReadingHints;
import io.widestat.engine.internal.input.source.InputLimits;
import io.widestat.engine.internal.input.source.ReaderMessages;
import io.widestat.engine.internal.input.table.ColumnRoles.Reason;
import io.widestat.engine.internal.input.text.ColumnNames;
import io.widestat.engine.internal.input.text.ColumnNames.Meaning;
import io.widestat.engine.internal.input.text.NumberParser;
import io.widestat.engine.internal.input.text.TextFile;
import io.widestat.engine.internal.input.text.TextRow;
import io.widestat.engine.internal.request.StudyOptions.SamplesIn;
import io.widestat.host.internal.data.Memory;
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

  private final TextFile file;
  private final ColumnRoles roles;
  private final TablePreview table;
  private final ReadingHints hints;
  private final List<Levels> keys = new ArrayList<>();
  private int rows;

  /** A column as the numbers of its distinct cells, in order of first appearance. */
  private static final class Levels {
    final int column;
    final Map<String, Integer> numbers = new LinkedHashMap<>();
    int[] codes = new int[1 << 10];

    Levels(int column) {
      this.column = column;
    }

    void add(int row, String cell) {
      if (row == codes.length) {
        codes = Arrays.copyOf(codes, row + row / 2);
      }
      Integer code = numbers.putIfAbsent(cell, numbers.size());
      codes[row] = code == null ? numbers.size() - 1 : code;
    }

    List<String> cells() {
      return List.copyOf(numbers.keySet());
    }
  }

  private record Axes(Levels samples, Levels features, int evidence) {}

  private LongTable(ColumnRoles roles) {
    this.roles = roles;
    hints = roles.hints();
    table = roles.table();
    file = table.file();
  }

  /** Reads a table and closes its file if it is long, or else leaves it as it was. */
  static @Nullable MatrixFile read(ColumnRoles roles) {
    return roles.data().size() > 4 * MOST_VALUES ? null : new LongTable(roles).read();
  }

  private @Nullable MatrixFile read() {
    List<Integer> values = roles.possibleFeatures();
    values.retainAll(roles.possibleSamples());
    boolean measured = roles.count(values, Meaning.MEASURE) > 0;
    if (values.isEmpty() || values.size() > MOST_VALUES) {
      return null;
    }
    List<Integer> described =
        new ArrayList<>(roles.with(Reason.OPTION, Reason.TEXT, Reason.NUMBERS));
    described.removeAll(values);
    if (roles.id() >= 0) {
      described.add(roles.id());
    }
    Collections.sort(described);
    List<String> names = table.names(described);
    boolean named =
        names.stream().anyMatch(ColumnNames::speaksOfSamples)
            && names.stream().anyMatch(ColumnNames::speaksOfFeatures);
    if (described.size() < 2 || (values.size() > 1 && !named && !measured)) {
      return null;
    }
    readKeys(described);
    Axes axes = findAxes();
    return axes == null ? null : pivot(axes, valueColumn(values));
  }

  private void readKeys(List<Integer> columns) {
    columns.forEach(column -> keys.add(new Levels(column)));
    table.scan(
        Collections.max(columns),
        row -> {
          double bytes = 0;
          for (Levels key : keys) {
            key.add(rows, row.cell(key.column));
            bytes += 10.0 * rows + 120.0 * key.numbers.size();
          }
          if (++rows % (1 << 12) == 0 && bytes > Memory.budget()) {
            Memory.require(2 * bytes, "holding the first " + rows + " rows of " + file.name());
          }
          return true;
        });
  }

  /** Returns the two columns that index the cells, if there are such. Each repeats its ids. */
  private @Nullable Axes findAxes() {
    List<Axes> candidates = new ArrayList<>();
    List<Levels> repeating = new ArrayList<>(keys);
    repeating.removeIf(key -> key.numbers.size() < 2 || 3L * key.numbers.size() > 2L * rows);
    for (Levels samples : repeating) {
      int ofSamples = asSamples(samples);
      for (Levels features : repeating) {
        if (samples != features && ofSamples >= 0 && asFeatures(features) >= 0) {
          candidates.add(new Axes(samples, features, ofSamples + asFeatures(features)));
        }
      }
    }
    candidates.sort(Comparator.comparingInt(Axes::evidence).reversed());
    for (Axes axes : candidates) {
      boolean dense =
          2.0 * rows >= (double) axes.samples.numbers.size() * axes.features.numbers.size();
      if ((dense || isNamed(axes)) && firstRepeat(axes) < 0) {
        return axes.evidence > 0 ? axes : oriented(axes);
      }
    }
    for (Axes axes : candidates) {
      if (isNamed(axes)) {
        int row = firstRepeat(axes);
        throw new Refusal(
            file.name()
                + " is a long table with more than one value for the sample "
                + ReaderMessages.quote(axes.samples.cells().get(axes.samples.codes[row]))
                + " and the feature "
                + ReaderMessages.quote(axes.features.cells().get(axes.features.codes[row]))
                + "; keep one row for each pair");
      }
    }
    return null;
  }

  private boolean isNamed(Axes axes) {
    return asSamples(axes.samples) > 0 && asFeatures(axes.features) > 0;
  }

  /** Weighs the evidence that a column holds the samples; it is negative if it cannot. */
  private int asSamples(Levels key) {
    String name = table.name(key.column);
    if (hints.reading().idColumn() != null && key.column == roles.id()) {
      return 100;
    }
    int listed = 0;
    for (String cell : key.numbers.keySet()) {
      listed += hints.isSample().test(cell) && !NumberParser.isWhole(cell) ? 1 : 0;
    }
    int evidence = (listed > 1 ? 4 : 0) + (ColumnNames.speaksOfSamples(name) ? 2 : 0);
    return evidence == 0 && (describes(key) || ColumnNames.speaksOfFeatures(name)) ? -1 : evidence;
  }

  private int asFeatures(Levels key) {
    String name = table.name(key.column);
    if (ColumnNames.speaksOfFeatures(name)) {
      return 2;
    }
    return describes(key) || ColumnNames.speaksOfSamples(name) ? -1 : 0;
  }

  /** A table of subjects by group or by time has two columns that index its rows, too. */
  private boolean describes(Levels key) {
    String name = table.name(key.column);
    return hints.holdsLabels(name)
        || (!ColumnNames.isId(name) && ColumnNames.meaning(name) != Meaning.UNKNOWN);
  }

  private Axes oriented(Axes axes) {
    List<String> first = axes.samples.cells();
    List<String> second = axes.features.cells();
    try {
      SamplesIn samplesIn =
          Orientation.settle(
              file.name(),
              new Orientation.TableAxes("", first, second, first.size(), second.size(), true),
              hints,
              new ReaderMessages());
      return samplesIn == SamplesIn.ROWS
          ? axes
          : new Axes(/* samples= */ axes.features, /* features= */ axes.samples, 0);
    } catch (Refusal e) {
      throw new Refusal(
          file.name()
              + " is a long table, and it is ambiguous which of "
              + table.list(List.of(axes.samples.column, axes.features.column))
              + " holds the samples; name it with --id-column",
          e);
    }
  }

  /** Returns the first row whose pair of ids an earlier row has, or −1. */
  private int firstRepeat(Axes axes) {
    BitSet[] seen = new BitSet[axes.samples.numbers.size()];
    Memory.require(seen.length * (axes.features.numbers.size() / 4.0), "reading " + file.name());
    Arrays.setAll(seen, unused -> new BitSet());
    for (int row = 0; row < rows; row++) {
      BitSet features = seen[axes.samples.codes[row]];
      if (features.get(axes.features.codes[row])) {
        return row;
      }
      features.set(axes.features.codes[row]);
    }
    return -1;
  }

  private int valueColumn(List<Integer> values) {
    List<Integer> measures = new ArrayList<>(values);
    measures.removeIf(column -> ColumnNames.meaning(table.name(column)) != Meaning.MEASURE);
    if (values.size() > 1 && measures.size() != 1) {
      throw new Refusal(
          file.name()
              + " is a long table with several columns of values ("
              + table.list(values)
              + "); leave all but one out with --exclude");
    }
    return values.size() == 1 ? values.get(0) : measures.get(0);
  }

  /** Returns a column's cell for each level of another, or null if it varies within one. */
  private @Nullable List<String> perLevel(Levels key, Levels of) {
    int[] codes = new int[of.numbers.size()];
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

  private MatrixFile pivot(Axes axes, int valueColumn) {
    Map<String, ColumnRole> byName = new LinkedHashMap<>(roles.byName());
    byName.replaceAll((name, role) -> ColumnRole.ANNOTATION);
    byName.put(table.label(axes.samples.column), ColumnRole.ID);
    byName.put(table.label(axes.features.column), ColumnRole.ID);
    byName.put(table.label(valueColumn), ColumnRole.DATA);
    Map<String, List<String>> metadata = new LinkedHashMap<>();
    List<String> featureIds = axes.features.cells();
    for (Levels key : keys) {
      if (key == axes.samples || key == axes.features) {
        continue;
      }
      List<String> ofSamples = perLevel(key, axes.samples);
      List<String> ofFeatures = perLevel(key, axes.features);
      if (ofSamples != null) {
        metadata.putIfAbsent(
            table.name(key.column),
            ofSamples.stream()
                .map(cell -> hints.reading().isMissingLabel(cell) ? "" : cell)
                .toList());
        byName.put(table.label(key.column), ColumnRole.DESIGN);
      } else if (ofFeatures != null && !describes(key)) {
        featureIds = hints.featureNames(file.name(), featureIds, ofFeatures, file.messages());
      }
    }
    for (Levels key : List.of(axes.samples, axes.features)) {
      if (key.numbers.containsKey("")) {
        table.scan(
            key.column,
            row -> {
              if (row.cell(key.column).isEmpty()) {
                throw new Refusal(
                    file.place(row.line())
                        + ": the row has no id in "
                        + table.list(List.of(key.column))
                        + "; give it one, or delete the row");
              }
              return true;
            });
      }
    }
    InputLimits.samples(file.name(), axes.samples.numbers.size());
    FileSamples samples = FileSamples.named(file.name(), axes.samples.cells(), metadata);
    file.messages()
        .note(
            file.name()
                + " is read as a long table, with the samples in "
                + table.list(List.of(axes.samples.column))
                + ", the features in "
                + table.list(List.of(axes.features.column))
                + " and the values in "
                + table.list(List.of(valueColumn)));
    return new SampleRows("long table", samples, featureIds, values(axes, valueColumn), byName);
  }

  /** Reads the values, in the same order of rows as the ids were read. */
  private List<double[]> values(Axes axes, int column) {
    int n = axes.samples.numbers.size();
    int d = axes.features.numbers.size();
    Memory.require(8.0 * n * d + 6.0 * rows * keys.size(), "holding the values of " + file.name());
    List<double[]> values = new ArrayList<>();
    for (int i = 0; i < n; i++) {
      values.add(new double[d]);
      Arrays.fill(values.get(i), Double.NaN);
    }
    NumberParser numbers = TableLayout.numbers(table, new int[] {column}, hints);
    int[] next = {0};
    try (file) {
      table.scan(
          table.width(),
          row -> {
            int i = next[0]++;
            values.get(axes.samples.codes[i])[axes.features.codes[i]] = value(row, column, numbers);
            return next[0] < rows;
          });
    }
    if (rows < (long) n * d) {
      file.messages()
          .warn(
              file.name()
                  + " has no row for "
                  + ReaderMessages.count((long) n * d - rows, "pair")
                  + " of a sample and a feature; these values are missing, not 0");
    }
    return values;
  }

  private double value(TextRow row, int column, NumberParser numbers) {
    if (row.used() > table.width() || (row.cells().size() <= column && !file.workbook())) {
      throw new Refusal(
          file.place(row.line())
              + ": the row has another number of cells than the table; look for a separator inside a cell, or a file cut short");
    }
    double value = numbers.parse(row.cell(column));
    if (Double.isInfinite(value)) {
      throw new Refusal(
          file.place(row.line())
              + ", column "
              + (column + 1)
              + ": "
              + numbers.problem(row.cell(column)));
    }
    return value;
  }
}
