package io.widestat.engine.internal.input.labels;

import io.widestat.engine.internal.input.text.CellCursor;
import io.widestat.engine.internal.input.text.ColumnNames;
import io.widestat.engine.internal.input.text.RowReader;
import io.widestat.engine.internal.input.text.TextFile;
import io.widestat.engine.internal.input.text.TextRow;
import io.widestat.host.internal.data.Refusal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** Finds the table in a sample sheet, among comments, titles and rows of types. */
final class SheetRows {
  private static final Set<String> TYPES =
      Set.of("", "string", "number", "boolean", "categorical", "numeric", "discrete", "continuous");

  /** The most rows above a header, besides comments. */
  private static final int TITLES = 12;

  private SheetRows() {}

  /** Returns whether a file starts as only sheets do: with types, sections or QIIME's header. */
  static boolean recognises(TextFile text) {
    CellCursor cells = text.peekCells();
    for (int line = 0; line < 8 && cells.nextRow(); line++) {
      String first = cells.text();
      cells.restart();
      if (first.equals("#SampleID")
          || first.equals("[Header]")
          || (first.startsWith("#") && listsTypes(new TextRow(0, cells.rest())))) {
        return true;
      }
    }
    return false;
  }

  /**
   * Returns the header, if there is one, and the rows of samples. No row is wider than the first.
   */
  static List<TextRow> of(TextFile text, Set<String> wanted) {
    List<TextRow> all = dataSection(RowReader.all(text, text.separator()));
    all.removeIf(SheetRows::listsTypes);
    int header = header(all, wanted);
    all = header < 0 ? RowReader.belowTitles(text, all) : all.subList(header, all.size());
    List<TextRow> rows = new ArrayList<>();
    for (TextRow row : all) {
      if (rows.isEmpty() || !row.isComment() || (row.used() > 1 && !row.cell(0).contains(" "))) {
        rows.add(row);
      }
    }
    if (rows.size() < 2) {
      throw new Refusal(
          text.name() + " has no labels; a sample sheet has a header and a row for each sample");
    }
    TextRow top = rows.get(0);
    if (top.used() == RowReader.usualWidth(rows.subList(1, rows.size())) - 1
        && rows.get(1).used() > top.used()) {
      // R writes no name over row names.
      List<String> names = new ArrayList<>(top.cells());
      if (RowReader.endsNameless(top, rows.subList(1, rows.size()))) {
        names.set(top.used(), "index");
      } else {
        names.add(0, "");
      }
      rows.set(0, new TextRow(top.line(), names));
    }
    int width = rows.get(0).used();
    rows.removeIf(row -> row.isComment() && row.used() > width);
    for (TextRow row : rows) {
      if (row.used() > width) {
        throw new Refusal(
            text.place(row.line())
                + ": the row has "
                + row.used()
                + " cells where the header has "
                + width
                + "; look for a separator inside a cell, or a name missing from the header");
      }
    }
    return rows;
  }

  /**
   * Returns the first row that names a column in use, or else one of ids; or −1. Whatever stands
   * above it is no part of the table. QIIME writes its header as a comment.
   */
  private static int header(List<TextRow> rows, Set<String> wanted) {
    int first = (int) rows.stream().takeWhile(TextRow::isComment).count();
    for (int i = first; i < Math.min(first + TITLES, rows.size() - 1); i++) {
      TextRow row = rows.get(i);
      boolean belowComments = i == first && first > 0;
      for (int c = 0; c < row.used() && !row.isComment(); c++) {
        String name = row.cell(c);
        boolean inUse = wanted.contains(ColumnNames.typed(name));
        // A label such as "patient" recurs in its column, and an id such as "sample_1" has a digit.
        if ((inUse || (belowComments && ColumnNames.namesIds(name)))
            && row.used() >= rows.get(i + 1).used() - 1
            && !TextRow.column(rows.subList(i + 1, rows.size()), c).contains(name)) {
          return i;
        }
      }
    }
    for (int i = 0; i < first && first < rows.size(); i++) {
      if (rows.get(i).used() >= Math.max(2, rows.get(first).used())
          && ColumnNames.namesIds(rows.get(i).cell(0).substring(1))) {
        return i;
      }
    }
    return -1;
  }

  /** Illumina's sheets have sections, of which [Data] lists the samples. */
  private static List<TextRow> dataSection(List<TextRow> rows) {
    for (int from = 0; from < rows.size() && isSection(rows.get(0)); from++) {
      if (isSection(rows.get(from)) && rows.get(from).cell(0).endsWith("Data]")) {
        int to = from + 1;
        while (to < rows.size() && !isSection(rows.get(to))) {
          to++;
        }
        return new ArrayList<>(rows.subList(from + 1, to));
      }
    }
    return rows;
  }

  private static boolean isSection(TextRow row) {
    return row.used() == 1 && row.cell(0).startsWith("[") && row.cell(0).endsWith("]");
  }

  /** QIIME 2 and cBioPortal give each column a type. */
  private static boolean listsTypes(TextRow row) {
    String first = row.cell(0).toLowerCase(Locale.ROOT);
    if (first.startsWith("#q2:") || first.startsWith("#sk:")) {
      return true;
    }
    return row.used() > 1
        && TYPES.contains(first.replace("#", ""))
        && row.cells().stream().skip(1).allMatch(c -> TYPES.contains(c.toLowerCase(Locale.ROOT)))
        && !first.isEmpty();
  }
}
