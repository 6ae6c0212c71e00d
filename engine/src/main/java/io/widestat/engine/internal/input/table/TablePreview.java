package io.widestat.engine.internal.input.table;

import io.widestat.engine.internal.input.text.CellCursor;
import io.widestat.engine.internal.input.text.LineCursor;
import io.widestat.engine.internal.input.text.TextFile;
import io.widestat.engine.internal.input.text.TextRow;
import io.widestat.host.internal.data.Refusal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * What can be seen of a table before it is read: its names and first rows, and on demand the
 * leading cells of further rows.
 *
 * @param names of all the columns; they count from 1 if there is no header
 * @param rows the first rows below the header; never empty
 */
record TablePreview(TextFile file, List<String> names, boolean headed, List<TextRow> rows) {
  TablePreview {
    if (rows.isEmpty()) {
      throw noRows(file);
    }
  }

  static Refusal noRows(TextFile file) {
    return new Refusal(
        file.name() + " has no rows of numbers; check that it is the data file, and complete");
  }

  int width() {
    return names.size();
  }

  /** Returns how a message calls a column. */
  String label(int column) {
    return headed && !names.get(column).isEmpty() ? names.get(column) : "column " + (column + 1);
  }

  /** Returns a column's cells in the first rows. */
  List<String> cells(int column) {
    return TextRow.column(rows, column);
  }

  /** Returns whether the header starts with these names, in any case. */
  boolean startsWith(String... leading) {
    return width() > leading.length
        && IntStream.range(0, leading.length)
            .allMatch(c -> leading[c].equalsIgnoreCase(names.get(c)));
  }

  /** Shows a visitor the rows from the first on, up to a column, for as long as it returns true. */
  void scan(int lastColumn, Predicate<TextRow> visitor) {
    try (LineCursor lines = file.open()) {
      lines.skip(rows.get(0).line() - 1);
      for (CellCursor cells = new CellCursor(lines, file.separator()); cells.nextRow(); ) {
        List<String> leading = new ArrayList<>();
        while (leading.size() <= lastColumn && cells.more()) {
          leading.add(cells.text());
        }
        if (lines.first() != '#' && !visitor.test(new TextRow(lines.number(), leading))) {
          return;
        }
      }
    }
  }
}
