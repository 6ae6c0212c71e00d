package io.widestat.engine.internal.input;

import static io.widestat.engine.internal.input.source.ReaderMessages.count;
import static io.widestat.engine.internal.input.source.ReaderMessages.quote;

import io.widestat.engine.internal.input.binary.Npy;
import io.widestat.engine.internal.input.matrix.FeatureBuffer;
import io.widestat.engine.internal.input.matrix.MatrixFile;
import io.widestat.engine.internal.input.matrix.ReadAhead;
import io.widestat.engine.internal.input.matrix.ReadingHints;
import io.widestat.engine.internal.input.source.ByteSource;
import io.widestat.engine.internal.input.source.Bytes;
import io.widestat.engine.internal.input.source.ReaderMessages;
import io.widestat.engine.internal.input.text.ColumnNames;
import io.widestat.engine.internal.input.text.NumberParser;
import io.widestat.engine.internal.input.text.RowReader;
import io.widestat.engine.internal.input.text.TextFile;
import io.widestat.engine.internal.input.text.TextRow;
import io.widestat.engine.internal.request.StudyOptions.SamplesIn;
import io.widestat.engine.internal.request.StudyOptions.Variants;
import io.widestat.host.internal.data.Memory;
import io.widestat.host.internal.data.Refusal;
import java.nio.DoubleBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The hypothesised centre: one number, or a value for each feature, by id or in order.
 *
 * @param file its name in messages, or null for one number
 * @param byId empty if the values go in the order of the features
 */
public record Centre(@Nullable String file, double[] values, Map<String, Double> byId) {
  public static final Centre ZERO = new Centre(null, new double[1], Map.of());

  public Centre {
    for (int k = 0; k < values.length; k++) {
      if (!Double.isFinite(values[k])) {
        throw new Refusal(
            file == null
                ? "{@option center} needs a finite number such as 0.5, or a file"
                : "%s: value %s is no finite number; give one for each feature"
                    .formatted(file, k + 1));
      }
    }
  }

  /** Reads a number, or the file of that name. */
  public static Centre read(
      String given, Function<Path, ByteSource> files, ReaderMessages messages) {
    if (!ColumnNames.isText(given)) {
      double value = given.contains(",") ? Double.NaN : new NumberParser(',').parse(given.strip());
      return new Centre(null, new double[] {value}, Map.of());
    }
    ByteSource source = files.apply(Path.of(given));
    if (Bytes.start(source).startsWith(Npy.MAGIC)) {
      ReadingHints hints = ReadingHints.of(SamplesIn.COLUMNS);
      try (MatrixFile array = Formats.open(source, hints, Variants.DEFAULT, messages)) {
        return read(source.name(), array);
      }
    }
    try (TextFile text = TextFile.of(source, messages)) {
      return read(text);
    }
  }

  private static Centre read(String file, MatrixFile array) {
    long features = array.features().orElseThrow();
    int samples = array.samples().count();
    if (samples > 1 && features > 1) {
      throw new Refusal(
          file + " holds a matrix, where {@option center} needs one value for each feature");
    }
    Memory.require(8.0 * samples * features, "holding the centre in " + file);
    DoubleBuffer values = DoubleBuffer.allocate(Math.toIntExact(samples * features));
    ReadAhead.runHere(array, block -> values.put(block.values(), 0, block.count() * samples));
    return new Centre(file, values.array(), Map.of());
  }

  /** Reads a column or a row of numbers, with or without ids beside or above them. */
  private static Centre read(TextFile file) {
    char separator = file.separator();
    List<TextRow> rows = new ArrayList<>(RowReader.all(file, separator));
    rows.removeIf(TextRow::isComment);
    if (rows.isEmpty()) {
      throw new Refusal(file.name() + " is empty; give a centre for each feature");
    }
    TextRow last = rows.get(rows.size() - 1);
    if (rows.size() <= 2 && (last.used() > 2 || last.numbers(0) == 2)) {
      rows = transposed(rows.get(0), last);
    }
    int width = Math.min(2, Math.max(1, rows.get(rows.size() - 1).used()));
    TextRow top = rows.get(0);
    boolean headed =
        top.used() < width || top.cell(0).isEmpty() || ColumnNames.isText(top.cell(width - 1));
    rows = rows.subList(headed ? 1 : 0, rows.size());
    NumberParser numbers = new NumberParser(separator);
    numbers.learn(List.of(TextRow.column(rows, width - 1)));
    double[] values = new double[rows.size()];
    Map<String, Double> byId = new HashMap<>();
    for (int k = 0; k < values.length; k++) {
      TextRow row = rows.get(k);
      if (row.used() > width) {
        throw new Refusal(
            file.place(row.line()) + ": a centre has a value on each line, or an id and a value");
      }
      values[k] = numbers.parse(row.cell(width - 1));
      Double earlier = width == 1 ? null : byId.put(row.cell(0), values[k]);
      if (earlier != null && earlier != values[k]) {
        throw new Refusal(file.name() + " gives " + quote(row.cell(0)) + " two centres; keep one");
      }
    }
    return new Centre(file.name(), values, byId);
  }

  /** The ids end where the values do, since R writes none over a row's name. */
  private static List<TextRow> transposed(TextRow ids, TextRow values) {
    List<TextRow> rows = new ArrayList<>();
    for (int c = ColumnNames.isText(values.cell(0)) ? 1 : 0; c < values.used(); c++) {
      int above = c + ids.used() - values.used();
      String id = above < 0 ? "" : ids.cell(above);
      boolean named = ids.line() != values.line();
      rows.add(
          new TextRow(
              values.line(), named ? List.of(id, values.cell(c)) : List.of(values.cell(c))));
    }
    return rows;
  }

  public boolean isZero() {
    return file == null && values[0] == 0;
  }

  /** Returns whether features are known by their position, which a part of a text file lacks. */
  public boolean needsPositions() {
    return file != null && byId.isEmpty();
  }

  /** Returns the centre of a feature. */
  public double of(FeatureBuffer block, int feature) {
    if (byId.isEmpty()) {
      // Too few values are refused by checkCount, which can give both numbers.
      long position = file == null ? 0 : block.position(feature);
      return position < values.length ? values[(int) position] : 0;
    }
    Double value = byId.get(block.id(feature));
    if (value == null) {
      throw new Refusal(
          "%s has no centre for the feature %s; add it, or give the values without ids, in the order of the features"
              .formatted(file, quote(block.id(feature))));
    }
    return value;
  }

  /** Refuses values in order that are not as many as the features. */
  public void checkCount(long features, String dataFile) {
    if (needsPositions() && values.length != features) {
      throw new Refusal(
          "%s has %s, but %s has %s; give one for each feature"
              .formatted(
                  file, count(values.length, "value"), dataFile, count(features, "feature")));
    }
  }
}
