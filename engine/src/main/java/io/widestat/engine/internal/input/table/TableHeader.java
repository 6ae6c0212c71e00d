package io.widestat.engine.internal.input.table;

import io.widestat.engine.internal.input.matrix.ReadingHints;
import io.widestat.engine.internal.input.source.ReaderMessages;
import io.widestat.engine.internal.input.text.ColumnNames;
import io.widestat.engine.internal.input.text.NumberParser;
import io.widestat.engine.internal.input.text.RowNumbers;
import io.widestat.engine.internal.input.text.RowReader;
import io.widestat.engine.internal.input.text.TextFile;
import io.widestat.engine.internal.input.text.TextRow;
import io.widestat.host.internal.data.Refusal;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;

/** Finds the header of a table that follows no fixed format. */
final class TableHeader {
  private TableHeader() {}

  static TablePreview find(TextFile file, ReadingHints hints) {
    List<TextRow> head = file.head();
    if (file.parquet() && !head.isEmpty()) {
      return new TablePreview(file, head.get(0).cells(), true, body(head));
    }
    head = RowReader.belowTitles(file, head);
    if (head.size() > 1 && head.get(0).isComment()) {
      List<TextRow> below = head.subList(1, head.size());
      head = isHeader(below.get(0), body(below), hints) ? below : uncommented(head);
    }
    if (head.isEmpty()) {
      throw TablePreview.noRows(file);
    }
    TextRow top = head.get(0);
    List<TextRow> rows = body(head);
    int width = RowReader.usualWidth(rows);
    List<String> names = new ArrayList<>(top.cells().subList(0, top.used()));
    boolean oneShort = top.used() == width - 1 && (top.cells().size() < width || !top.hasNumber(0));
    if (oneShort && rows.get(0).used() != top.used()) {
      // R writes no name over row names. Its first name is over ids only if the next cells are
      // some.
      if (RowReader.endsNameless(top, rows) && !ColumnNames.isText(rows.get(0).cell(0))) {
        names.add("");
      } else if (ColumnNames.isId(top.cell(0))
          && TextRow.column(rows, 1).stream().noneMatch(ColumnNames::isText)) {
        throw new Refusal(
            "%s: the header has %s, but the rows have %s cells; name every column"
                .formatted(
                    file.place(top.line()), ReaderMessages.count(top.used(), "name"), width));
      } else {
        names.add(0, "");
      }
    } else if (!isHeader(top, rows, hints)) {
      rows.add(0, top);
      for (TextRow row : rows) {
        boolean asWide = row.cells().size() == top.cells().size() || file.workbook();
        width = asWide ? Math.max(width, row.used()) : width;
      }
      return new TablePreview(file, RowNumbers.from(1, width), false, rows);
    }
    return new TablePreview(file, names, true, rows);
  }

  private static List<TextRow> body(List<TextRow> head) {
    List<TextRow> rows = new ArrayList<>(head.subList(1, head.size()));
    rows.removeIf(row -> row.isComment() && !row.hasNumber(1));
    return rows;
  }

  /** Takes the # off a header, as numpy.savetxt and BIOM write it. */
  private static List<TextRow> uncommented(List<TextRow> head) {
    List<String> names = new ArrayList<>(head.get(0).cells());
    names.set(0, names.get(0).substring(1).strip());
    if (names.get(0).isEmpty() && names.size() > head.get(1).cells().size()) {
      names.remove(0);
    }
    List<TextRow> rows = new ArrayList<>(head);
    rows.set(0, new TextRow(head.get(0).line(), names));
    return rows;
  }

  /** Returns whether a row names the columns. Names may be numbers: 01005, or pandas' 0, 1, 2. */
  private static boolean isHeader(TextRow top, List<TextRow> rows, ReadingHints hints) {
    if (rows.isEmpty()) {
      return !top.hasNumber(0);
    }
    TextRow last = rows.get(rows.size() - 1);
    int words = 0;
    List<String> numbers = new ArrayList<>();
    for (int c = 0; c < top.used(); c++) {
      String cell = top.cell(c);
      if (NumberParser.looksNumeric(last.cell(c)) && NumberParser.looksNumeric(cell)) {
        numbers.add(cell);
      } else if (NumberParser.looksNumeric(last.cell(c))) {
        words += ColumnNames.isText(cell) && !hints.isMissingWord(cell) ? 1 : 0;
      }
    }
    return words >= Math.min(2, numbers.size())
        || ColumnNames.isText(top.cell(0)) != ColumnNames.isText(last.cell(0))
        || ColumnNames.isId(top.cell(0))
        // A description may read like the name of an id column, but then it recurs.
        || (ColumnNames.namesIds(top.cell(1)) && !TextRow.column(rows, 1).contains(top.cell(1)))
        || (!ColumnNames.countsUnassignedReads(top.cell(0)) && areIds(numbers, rows, hints));
  }

  /**
   * Returns whether the numbers of a first row or column are ids. They must all differ, and be in
   * the sheet, or have leading zeros, or be whole beside values that mostly have fractions.
   */
  static boolean areIds(List<String> cells, List<TextRow> rows, ReadingHints hints) {
    if (cells.size() < 2 || new HashSet<>(cells).size() < cells.size()) {
      return false;
    }
    if (cells.size() > 2 && cells.stream().allMatch(hints.isSample())) {
      return true;
    }
    if (!cells.stream().allMatch(NumberParser::isWhole)) {
      return false;
    }
    long balance = 0;
    for (TextRow row : rows) {
      for (String cell : row.cells().subList(1, row.cells().size())) {
        boolean fraction = cell.contains(".") || cell.contains(",");
        balance += !NumberParser.looksNumeric(cell) ? 0 : fraction ? 1 : -1;
      }
    }
    return cells.stream().anyMatch(cell -> cell.length() > 1 && cell.startsWith("0"))
        || (balance > 0 && cells.size() > (RowNumbers.count(cells) ? 3 : 4));
  }
}
