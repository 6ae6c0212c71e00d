package io.widestat.engine.internal.study.values;

import io.widestat.engine.internal.input.matrix.FeatureBuffer;
import io.widestat.engine.internal.input.matrix.FilePart;
import io.widestat.engine.internal.input.matrix.MatrixFile;
import io.widestat.engine.internal.input.source.ReaderMessages;
import io.widestat.engine.internal.input.text.NumberParser;
import io.widestat.engine.internal.input.text.RowReader;
import io.widestat.engine.internal.input.text.Separators;
import io.widestat.engine.internal.input.text.TextFile;
import io.widestat.engine.internal.input.text.TextRow;
import io.widestat.host.internal.data.Memory;
import io.widestat.host.internal.data.Refusal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The hypothesised centre: one number, or a value for each feature, by id or in order. */
public final class Centre {
  public static final Centre ZERO = of(0);

  private final String file;
  private final double constant;
  private final double @Nullable [] inOrder;
  private final @Nullable Map<String, Double> byId;

  private Centre(
      String file,
      double constant,
      double @Nullable [] inOrder,
      @Nullable Map<String, Double> byId) {
    this.file = file;
    this.constant = constant;
    this.inOrder = inOrder;
    this.byId = byId;
  }

  public static Centre of(double constant) {
    return new Centre("", constant, null, null);
  }

  /** Takes a caller's value for each feature. */
  public static Centre given(double[] values) {
    return inOrder("the centre", values);
  }

  /** Reads and closes an array with one row or one column. */
  public static Centre of(String file, MatrixFile array) {
    try (array;
        MatrixFile.Cursor cursor = array.open(FilePart.WHOLE)) {
      long features = array.features().orElseThrow();
      int samples = array.samples().count();
      if (samples > 1 && features > 1) {
        throw new Refusal(
            file + " holds a matrix, where --center needs one value for each feature");
      }
      Memory.require(8.0 * samples * features, "holding the centre in " + file);
      double[] values = new double[Math.toIntExact(samples * features)];
      FeatureBuffer block = new FeatureBuffer(array);
      for (int done = 0; done < values.length; done += block.count() * samples) {
        block.truncate(0);
        cursor.fill(block);
        System.arraycopy(block.values(), 0, values, done, block.count() * samples);
      }
      return inOrder(file, values);
    }
  }

  private static Centre inOrder(String file, double[] values) {
    for (int k = 0; k < values.length; k++) {
      if (!Double.isFinite(values[k])) {
        throw noNumber(file, k, Double.toString(values[k]));
      }
    }
    return new Centre(file, 0, values, null);
  }

  /** Reads and closes a column or a row of numbers, with or without ids beside or above them. */
  public static Centre of(TextFile file) {
    try (file) {
      char separator = Separators.of(file);
      List<TextRow> rows = new ArrayList<>(RowReader.all(file, separator));
      rows.removeIf(TextRow::isComment);
      if (rows.isEmpty()) {
        throw new Refusal(file.name() + " is empty, where --center needs a value for each feature");
      }
      TextRow last = rows.get(rows.size() - 1);
      List<String> ids = new ArrayList<>();
      List<String> cells = new ArrayList<>();
      if (rows.size() <= 2 && (last.used() > 2 || last.numbers(0) == 2)) {
        int first = NumberParser.looksNumeric(last.cell(0)) ? 0 : 1;
        cells.addAll(last.cells().subList(first, last.used()));
        int names = rows.get(0).used();
        if (rows.size() == 2) {
          ids.addAll(rows.get(0).cells().subList(Math.max(0, names - cells.size()), names));
        }
      } else {
        int width = Math.min(2, Math.max(1, last.used()));
        TextRow top = rows.get(0);
        boolean headed =
            top.used() < width
                || top.cell(0).isEmpty()
                || !(NumberParser.looksNumeric(top.cell(width - 1))
                    || NumberParser.isMissing(top.cell(width - 1)));
        for (TextRow row : rows.subList(headed ? 1 : 0, rows.size())) {
          if (row.used() > width) {
            throw new Refusal(
                file.place(row.line())
                    + ": --center needs a value on each line, or an id and a value");
          }
          cells.add(row.cell(width - 1));
          ids.addAll(row.cells().subList(0, width - 1));
        }
      }
      return of(file.name(), ids, cells, new NumberParser(separator));
    }
  }

  private static Centre of(
      String file, List<String> ids, List<String> cells, NumberParser numbers) {
    numbers.learn(List.of(cells));
    double[] values = new double[cells.size()];
    Map<String, Double> byId = new HashMap<>();
    if (!ids.isEmpty() && ids.size() != values.length) {
      throw new Refusal(
          file + " has " + ids.size() + " ids for " + values.length + " values; give one for each");
    }
    for (int k = 0; k < values.length; k++) {
      values[k] = numbers.parse(cells.get(k));
      if (!Double.isFinite(values[k])) {
        throw noNumber(file, k, ReaderMessages.quote(cells.get(k)));
      }
      Double earlier = ids.isEmpty() ? null : byId.put(ids.get(k), values[k]);
      if (earlier != null && earlier != values[k]) {
        throw new Refusal(
            file + " gives " + ReaderMessages.quote(ids.get(k)) + " two centres; keep one");
      }
    }
    return new Centre(file, 0, values, ids.isEmpty() ? null : byId);
  }

  boolean isZero() {
    return inOrder == null && constant == 0;
  }

  /** Returns whether features are known by their position, which a part of a text file lacks. */
  public boolean needsPositions() {
    return inOrder != null && byId == null;
  }

  double of(FeatureBuffer block, int feature) {
    if (inOrder == null) {
      return constant;
    }
    if (byId != null) {
      Double value = byId.get(block.id(feature));
      if (value == null) {
        throw new Refusal(
            file
                + " has no centre for the feature "
                + ReaderMessages.quote(block.id(feature))
                + "; add it, or give the values without ids, in the order of the features");
      }
      return value;
    }
    // Too few values are refused by checkCount, which can give both numbers.
    return block.position(feature) < inOrder.length ? inOrder[(int) block.position(feature)] : 0;
  }

  /** Refuses values in order that are not as many as the features. */
  public void checkCount(long features, String dataFile) {
    if (byId == null && inOrder != null && inOrder.length != features) {
      throw new Refusal(
          file
              + " has "
              + ReaderMessages.count(inOrder.length, "value")
              + ", but "
              + dataFile
              + " has "
              + ReaderMessages.count(features, "feature")
              + "; give one for each feature");
    }
  }

  private static Refusal noNumber(String file, int place, String value) {
    return new Refusal(
        file
            + ": value "
            + (place + 1)
            + " is "
            + value
            + "; a centre needs a number for each feature");
  }
}
