package io.widestat.engine.internal.input.table;

import io.widestat.engine.internal.input.source.ReaderMessages;
import io.widestat.engine.internal.input.text.CellCursor;
import io.widestat.engine.internal.input.text.ColumnNames;
import io.widestat.engine.internal.input.text.LineCursor;
import io.widestat.engine.internal.input.text.NumberParser;
import io.widestat.engine.internal.input.text.TextFile;
import io.widestat.engine.internal.input.text.TextRow;
import io.widestat.host.internal.data.Refusal;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One pass over the rows of a text table, whether they are features or samples. */
final class TableBody implements AutoCloseable {
  private static final int SKIP = -1;
  private static final int TEXT = -2;

  /**
   * How a format shows that its table is complete.
   *
   * @param rows as many as the file declares, or −1
   * @param marker the line that must follow the table, or nothing
   */
  record Ending(long rows, String marker) {
    static final Ending NONE = new Ending(-1, "");

    /** Refuses fewer rows than were declared, and warns of more. */
    void check(TextFile file, long read) {
      String counts =
          "%s declares %s, but the file has %s"
              .formatted(file.place(2), ReaderMessages.count(rows, "row"), read);
      if (read < rows) {
        throw new Refusal(
            counts
                + ": it may be cut short; copy it again, or correct the count if rows were removed on purpose");
      }
      if (rows >= 0 && read > rows) {
        file.messages().warn(counts + "; all are read");
      }
    }
  }

  private final TableColumns columns;
  private final TablePreview table;
  private final NumberParser numbers;
  private final LineCursor lines;
  private final CellCursor cells;
  private final String marker;
  private final long end;

  /** For each column its place among the values, or what else is done with it. */
  private final int[] uses;

  private final BitSet optional = new BitSet();
  private final String[] texts;
  private int words;
  private @Nullable String fault;
  private boolean finished;

  /** Reads from lines that stand just before the first row wanted, up to a position in the file. */
  TableBody(TableColumns columns, NumberParser numbers, LineCursor lines, String marker, long end) {
    this.columns = columns;
    this.numbers = numbers.copy();
    this.lines = lines;
    this.marker = marker;
    this.end = end;
    table = columns.table();
    cells = new CellCursor(lines, table.file().separator());
    texts = new String[table.width()];
    uses = new int[table.width()];
    Arrays.fill(uses, SKIP);
    keepText(columns.id());
  }

  /** Starts a pass over all the rows, from lines that stand at the start of the file. */
  static TableBody whole(
      TableColumns columns, NumberParser numbers, LineCursor lines, String marker) {
    lines.skip(columns.table().rows().get(0).line() - 1);
    return new TableBody(columns, numbers, lines, marker, Long.MAX_VALUE);
  }

  /** Has a column parsed into a place. In an optional one, whatever is no number is missing. */
  void parse(int column, int place, boolean required) {
    uses[column] = place;
    optional.set(column, !required);
  }

  /** Has a column kept as text, unless it is −1. */
  void keepText(int column) {
    if (column >= 0) {
      uses[column] = TEXT;
    }
  }

  /** Reads the numbers of the next row into an array, and returns whether there was a row. */
  boolean next(double[] into, int at) {
    while (!finished && cells.nextRow()) {
      finished =
          lines.offset() >= end
              || (!marker.isEmpty()
                  && lines.first() <= '"'
                  && cells.row().cell(0).equalsIgnoreCase(marker));
      if (!finished && !(lines.first() == '#' && isComment())) {
        read(into, at);
        if (lines.joinedAcross(end)) {
          throw lines.refusal(
              "a quoted cell has a line break, so the file cannot be read in parts; remove the break");
        }
        return true;
      }
    }
    if (!finished && !marker.isEmpty()) {
      throw new Refusal(
          "%s is cut short: it does not end with %s; download it again"
              .formatted(table.file().name(), marker));
    }
    finished = true;
    return false;
  }

  /** A line that starts with # but is shaped like a row is one: ids such as #N/A occur. */
  private boolean isComment() {
    TextRow row = cells.row();
    return row.cells().size() < uses.length || !row.hasNumber(1);
  }

  private void read(double[] into, int at) {
    words = 0;
    fault = null;
    for (int column = 0; column < uses.length; column++) {
      int use = uses[column];
      if (use >= 0) {
        double value = cells.more() ? cells.number(numbers) : absent(column);
        into[at + use] = value == Double.POSITIVE_INFINITY ? notNumber(column) : value;
      } else if (use == TEXT) {
        texts[column] = cells.more() ? cells.text() : "";
      } else if (cells.more()) {
        cells.skip();
      }
    }
    while (cells.more()) {
      if (!cells.text().isEmpty()) {
        fault = wrongWidth("look for a separator inside a cell, or a name missing from the header");
        break;
      }
    }
  }

  /** Workbooks and triangles of distances leave out the empty cells at the end of a row. */
  private double absent(int column) {
    if (fault == null
        && !optional.get(column)
        && !table.file().workbook()
        && !columns.hints().distances()) {
      String remedy =
          "complete the row, with NA for a missing value, or add "
              + exclusion(column)
              + " if that column is no data";
      fault =
          wrongWidth(
              !lines.terminated()
                  ? "the file may be cut short; copy it again"
                  : table.names().contains(id())
                      ? "add {@option distances} if this is a triangle of distances"
                      : remedy);
      while (cells.more()) {
        cells.skip();
      }
    }
    return Double.NaN;
  }

  private String wrongWidth(String remedy) {
    return ": the row has %s where the table has %s; %s"
        .formatted(ReaderMessages.count(cells.row().cells().size(), "cell"), uses.length, remedy);
  }

  private double notNumber(int column) {
    String cell = cells.last();
    if (!optional.get(column) && words++ == 0 && fault == null) {
      fault =
          " (%s), column %s (%s): %s%s"
              .formatted(
                  ReaderMessages.quote(id()),
                  column + 1,
                  ReaderMessages.quote(table.label(column)),
                  numbers.problem(cell),
                  ColumnNames.isText(cell)
                      ? ", or " + exclusion(column) + " if the column is no data"
                      : "");
    }
    return Double.NaN;
  }

  private String exclusion(int column) {
    String name = table.names().get(column);
    return TableRules.exclusion(List.of(name.isEmpty() ? Integer.toString(column + 1) : name), "");
  }

  /** Returns whether this row has several words and no number in the columns that are parsed. */
  boolean holdsText() {
    if (words < 2) {
      return false;
    }
    TextRow row = cells.row();
    return IntStream.range(0, uses.length)
        .noneMatch(column -> uses[column] >= 0 && NumberParser.looksNumeric(row.cell(column)));
  }

  /** Returns what is wrong with this row, which matters only if it is data. */
  @Nullable Refusal fault() {
    return fault == null ? null : new Refusal(lines.place() + fault);
  }

  String id() {
    return text(columns.id());
  }

  /** Returns this row's cell in a column that is kept as text, or nothing for −1. */
  String text(int column) {
    return column < 0 ? "" : Objects.requireNonNullElse(texts[column], "");
  }

  long line() {
    return lines.number();
  }

  /** Passes over the remaining rows, and returns how many they are. */
  long skipRest() {
    long count = 0;
    while (cells.nextRow()) {
      count++;
    }
    return count;
  }

  @Override
  public void close() {
    lines.close();
  }
}
