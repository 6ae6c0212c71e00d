package io.widestat.engine.internal.input.table;

import io.widestat.engine.internal.input.matrix.ColumnRole;
import io.widestat.engine.internal.input.matrix.FeatureBuffer;
import io.widestat.engine.internal.input.matrix.FilePart;
import io.widestat.engine.internal.input.matrix.FileSamples;
import io.widestat.engine.internal.input.matrix.MatrixFile;
import io.widestat.engine.internal.input.matrix.ReadingHints;
import io.widestat.engine.internal.input.matrix.TextExtent;
import io.widestat.engine.internal.input.source.Bytes;
import io.widestat.engine.internal.input.source.InputLimits;
import io.widestat.engine.internal.input.source.ReaderMessages;
import io.widestat.engine.internal.input.table.TableBody.Ending;
import io.widestat.engine.internal.input.table.TableRules.Line;
import io.widestat.engine.internal.input.text.ColumnNames;
import io.widestat.engine.internal.input.text.LineCursor;
import io.widestat.engine.internal.input.text.NumberParser;
import io.widestat.engine.internal.input.text.TextRow;
import io.widestat.host.internal.data.Refusal;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A text table with one feature in each row, which is streamed.
 *
 * @param values the columns of the samples
 * @param setIds the column that names the features in place of the ids, for the sets, or −1
 * @param parsed the samples whose cells are parsed
 */
record FeatureRows(
    String format,
    TableColumns columns,
    List<Line> values,
    int setIds,
    NumberParser numbers,
    FileSamples samples,
    Ending ending,
    int[] parsed)
    implements MatrixFile {
  /** The rules see so many rows at either end, and as many between whose names stand out. */
  private static final int SEEN = 200;

  /**
   * Opens a table.
   *
   * @param named whether the names of the columns are the ids of the samples
   * @param fields what a format says of the columns; the first rows that are no features are added
   */
  static FeatureRows open(
      String format, TableColumns columns, boolean named, List<TextRow> fields, Ending ending) {
    TableRules rules = columns.rules();
    ReadingHints hints = columns.hints();
    List<Line> values =
        named
            ? rules.samples(columns.lines())
            : TableRules.only(columns.lines(), c -> !c.text() && !hints.holdsLabels(c.name()));
    Map<String, List<String>> metadata = new LinkedHashMap<>();
    fields.forEach(row -> metadata.putIfAbsent(row.cell(0), TableColumns.pick(row, values)));
    for (TextRow row : columns.id() < 0 ? List.<TextRow>of() : columns.table().rows()) {
      String name = row.cell(columns.id());
      List<String> cells = TableColumns.pick(row, values);
      boolean text = cells.size() > 1 && TableColumns.describes(name, cells, hints);
      if (!rules.isFeature(new Line(0, name, text))
          && !rules.excludes(name)
          && !ColumnNames.countsUnassignedReads(name)) {
        metadata.putIfAbsent(name, cells);
      }
    }
    String file = columns.file().name();
    int count = InputLimits.samples(file, values.size());

    return new FeatureRows(
        format + ", samples in columns",
        columns,
        values,
        columns.setIds(values),
        columns.numbers(named ? rules.required(values) : values),
        named
            ? FileSamples.named(file, TableRules.names(values), metadata)
            : FileSamples.numbered(file, count, metadata),
        ending,
        IntStream.range(0, count).toArray());
  }

  @Override
  public MatrixFile parsingOnly(int[] wanted) {
    return new FeatureRows(format, columns, values, setIds, numbers, samples, ending, wanted);
  }

  @Override
  public Map<String, ColumnRole> roles() {
    return columns.roles(setIds >= 0 ? setIds : columns.id(), values, List.of());
  }

  @Override
  public OptionalLong features() {
    return OptionalLong.empty();
  }

  @Override
  public Cursor open(FilePart part) {
    return new Pass(part, parsed);
  }

  @Override
  public TextExtent extent(FilePart part) {
    // Two cells tell a row of text from a feature.
    try (Pass pass = new Pass(part, Arrays.copyOf(parsed, Math.min(2, parsed.length)))) {
      long features = 0;
      long before = pass.body.line();
      for (double[] row = new double[values.size()]; pass.body.next(row, 0); ) {
        features += pass.isFeature() ? 1 : 0;
      }
      return new TextExtent(pass.body.line() - 1 - before, features);
    }
  }

  /** A row belongs to the part in whose bytes it starts. */
  private TableBody bodyOf(FilePart part) {
    if (part.count() == 1) {
      return TableBody.whole(columns, numbers, columns.file().take(), ending.marker());
    }
    long bodyLine = columns.table().rows().get(0).line();
    LineCursor top = columns.file().peek();
    top.skip(bodyLine);
    long first = top.offset();
    long bytes = Bytes.size(columns.file().source()) - first;
    long start = first + part.start(bytes);
    long end = part.index() == part.count() - 1 ? Long.MAX_VALUE : first + part.end(bytes);
    LineCursor lines = start == first ? columns.file().open() : columns.file().openAt(start);
    if (start == first) {
      lines.skip(bodyLine - 1);
    } else if (part.before() != null) {
      lines.numberAs(bodyLine - 1 + part.before().lines());
    }
    return new TableBody(columns, numbers, lines, "", end);
  }

  private final class Pass implements Cursor {
    private final TableRules rules = columns.rules();
    private final boolean whole;
    private final @Nullable TextExtent before;
    private final TableBody body;
    private final Map<Integer, Line> seen = new TreeMap<>();
    private final Deque<Line> latest = new ArrayDeque<>();
    private String name = "";
    private long rows;
    private long features;

    Pass(FilePart part, int[] wanted) {
      whole = part.count() == 1;
      before = whole ? TextExtent.NONE : part.before();
      body = bodyOf(part);
      body.keepText(setIds);
      BitSet required = TableRules.places(samples.named() ? rules.required(values) : values);
      for (int i : wanted) {
        int column = values.get(i).place();
        body.parse(column, i, required.get(column));
      }
    }

    @Override
    public void fill(FeatureBuffer buffer) {
      if (parsed.length < values.size()) {
        Arrays.fill(buffer.values(), Double.NaN);
      }
      while (buffer.room() > 0 && body.next(buffer.values(), buffer.count() * buffer.samples())) {
        if (isFeature()) {
          buffer.add(
              columns.id() < 0 && setIds < 0 ? null : name,
              before == null ? FeatureBuffer.UNKNOWN : before.rows() + features++,
              before == null ? 0 : body.line());
        }
      }
      if (buffer.room() > 0) {
        latest.forEach(line -> seen.put(line.place(), line));
        rules.features(List.copyOf(seen.values()));
        if (whole) {
          ending.check(columns.file(), rows);
          rules.exclusions().requireUsed();
        }
      }
    }

    /** Decides on the row that was just read, and remembers it if the rules are to see it. */
    boolean isFeature() {
      long row = rows++;
      name =
          setIds < 0 || NumberParser.isMissing(body.text(setIds)) ? body.id() : body.text(setIds);
      if (!rules.exclusions().isEmpty() && (rules.excludes(name) || rules.excludes(body.id()))) {
        return false;
      }
      Line line = new Line((int) row, name, body.holdsText() || (row < SEEN && isInSheet()));
      latest.add(line);
      if (latest.size() > SEEN) {
        latest.remove();
      }
      boolean feature = (seen.size() >= SEEN && rules.isOrdinary(line)) || judge(line);
      Refusal fault = feature ? body.fault() : null;
      if (fault != null) {
        throw fault;
      }
      return feature;
    }

    private boolean judge(Line line) {

      boolean feature = rules.isFeature(line);
      if (seen.size() < (feature && !TableRules.isAmbiguous(line) ? SEEN : 2 * SEEN)) {
        seen.put(line.place(), line);
      }

      if (!feature && columns.hints().holdsLabels(name) && !samples.metadata().containsKey(name)) {
        throw new Refusal(
            "%s: the row %s describes the samples; move it up under the header"
                .formatted(columns.file().place(body.line()), ReaderMessages.quote(name)));
      }
      return feature;
    }

    private boolean isInSheet() {
      return samples.metadata().containsKey(name)
          && !columns.hints().sheetColumn().apply(name).isEmpty();
    }

    @Override
    public void close() {
      body.close();
    }
  }

  /** A whole pass checks its own rows, since it may leave some out. */
  @Override
  public void checkCount(long read) {
    if (splittable()) {
      ending.check(columns.file(), read);
    }
  }

  @Override
  public boolean splittable() {
    return columns.file().seekable()
        && ending.marker().isEmpty()
        && columns.rules().exclusions().isEmpty();
  }

  @Override
  public boolean repeatable() {
    return columns.file().source().repeatable();
  }

  @Override
  public void lastPass() {
    columns.file().source().lastPass();
  }

  @Override
  public void close() {
    columns.file().close();
  }
}
