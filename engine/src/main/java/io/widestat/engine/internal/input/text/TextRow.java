package io.widestat.engine.internal.input.text;

import java.util.ArrayList;
import java.util.List;

/** The cells of one line, as text. */
public record TextRow(long line, List<String> cells) {
  /** Returns a cell, which is empty beyond the end of the row. */
  public String cell(int column) {
    return column < cells.size() ? cells.get(column) : "";
  }

  /** Returns the number of cells up to the last that is not empty. */
  public int used() {
    int used = cells.size();
    while (used > 0 && cells.get(used - 1).isEmpty()) {
      used--;
    }
    return used;
  }

  /** Returns the cells that some rows have in a column. */
  public static List<String> column(List<TextRow> rows, int column) {
    List<String> cells = new ArrayList<>(rows.size());
    for (TextRow row : rows) {
      cells.add(row.cell(column));
    }
    return cells;
  }

  public boolean isComment() {
    return cell(0).startsWith("#");
  }

  /** Returns whether a cell from a column on is meant as a number. */
  public boolean hasNumber(int from) {
    return cells.stream().skip(from).anyMatch(NumberParser::looksNumeric);
  }

  /** Returns the number of cells from a column on that are meant as numbers. */
  public int numbers(int from) {
    int count = 0;
    for (int c = from; c < cells.size(); c++) {
      count += NumberParser.looksNumeric(cells.get(c)) ? 1 : 0;
    }
    return count;
  }
}
