package io.widestat.engine.internal.output;

import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Rows under named columns. A cell is text, a number, a {@link Shown} number, or null (or NaN)
 * where there is no value.
 */
public final class Table {
  /** Wider text is not cut, but does not widen its column for the other rows. */
  private static final int WIDEST = 250;

  /** A number that is already spelled for people, and is aligned as a number. */
  public record Shown(String text) {}

  private final List<String> columns;
  private final List<List<@Nullable Object>> rows;

  private Table(List<String> columns, List<List<@Nullable Object>> rows) {
    this.columns = columns;
    this.rows = rows;
  }

  public Table(List<String> columns) {
    this(columns, new ArrayList<>());
  }

  /**
   * Returns a table of some items, whose cells are named alike and are made as they are written.
   */
  public static <T> Table of(List<T> items, Function<T, Map<String, @Nullable Object>> cells) {
    return new Table(
        items.isEmpty() ? List.of() : List.copyOf(cells.apply(items.get(0)).keySet()),
        Json.each(items, item -> new ArrayList<>(cells.apply(item).values())));
  }

  public Table(String... columns) {
    this(List.of(columns));
  }

  public void add(@Nullable Object... cells) {
    if (cells.length != columns.size()) {
      throw new IllegalArgumentException(
          cells.length + " cells for " + columns.size() + " columns");
    }
    rows.add(Arrays.asList(cells));
  }

  /** Writes the table. As JSON it is a list with one object per row. */
  public void write(Format format, Writer out) throws IOException {
    switch (format) {
      case TABLE -> writeAligned(List.copyOf(rows), out);
      case JSON -> Json.write(Json.each(rows, this::object), out);
      case TSV, CSV -> {
        writeLine(columns, format, out);
        for (List<@Nullable Object> row : rows) {
          writeLine(row, format, out);
        }
      }
    }
  }

  private Map<String, @Nullable Object> object(List<@Nullable Object> row) {
    Map<String, @Nullable Object> object = new LinkedHashMap<>();
    for (int c = 0; c < row.size(); c++) {
      object.put(columns.get(c), row.get(c));
    }
    return object;
  }

  /** Writes one line of TSV or CSV, with numbers in full and NA where there is no value. */
  public static void writeLine(List<? extends @Nullable Object> cells, Format format, Writer out)
      throws IOException {
    char separator = format == Format.CSV ? ',' : '\t';
    for (int c = 0; c < cells.size(); c++) {
      Object cell = cells.get(c);
      out.write(
          absent(cell)
              ? "NA"
              : cell instanceof Double number
                  ? CellFormat.full(number)
                  : cell instanceof String text
                      ? CellFormat.delimited(text, separator)
                      : String.valueOf(cell));
      out.write(c + 1 < cells.size() ? separator : '\n');
    }
  }

  private static boolean absent(@Nullable Object cell) {
    return cell == null || (cell instanceof Double number && number.isNaN());
  }

  /** Leaves out the columns in which no row has a value. */
  private void writeAligned(List<List<@Nullable Object>> rows, Writer out) throws IOException {
    StringBuilder[] lines = new StringBuilder[rows.size() + 1];
    Arrays.setAll(lines, line -> new StringBuilder());
    for (int c = 0; c < columns.size(); c++) {
      String[] texts = new String[lines.length];
      texts[0] = CellFormat.printable(columns.get(c));
      int width = TextWidth.of(texts[0]);
      boolean numeric = false;
      boolean used = rows.isEmpty();
      for (int r = 1; r < lines.length; r++) {
        Object cell = rows.get(r - 1).get(c);
        used |= !absent(cell);
        numeric |= cell instanceof Number || cell instanceof Shown;
        texts[r] =
            absent(cell)
                ? "-"
                : cell instanceof Double number
                    ? CellFormat.rounded(number, 4)
                    : cell instanceof Shown shown
                        ? shown.text
                        : CellFormat.printable(String.valueOf(cell));
        width = Math.max(width, Math.min(WIDEST, TextWidth.of(texts[r])));
      }
      for (int r = 0; r < lines.length && used; r++) {
        String padding = " ".repeat(Math.max(0, width - TextWidth.of(texts[r])));
        lines[r]
            .append(numeric ? padding : texts[r])
            .append(numeric ? texts[r] : padding)
            .append("  ");
      }
    }
    for (StringBuilder line : lines) {
      out.write(line.toString().stripTrailing());
      out.write('\n');
    }
  }
}
