package io.widestat.engine.internal.input.table;

import io.widestat.engine.internal.input.matrix.ReadingHints;
import io.widestat.engine.internal.input.text.CellCursor;
import io.widestat.engine.internal.input.text.LineCursor;
import io.widestat.engine.internal.input.text.RowReader;
import io.widestat.engine.internal.input.text.TextFile;
import io.widestat.engine.internal.input.text.TextRow;
import io.widestat.engine.internal.request.StudyOptions.SamplesIn;
import io.widestat.host.internal.data.Refusal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A GEO series matrix. Its characteristics, such as {@code tissue: liver}, describe the samples.
 */
final class Geo {
  private static final String SAMPLE = "!Sample_";

  private Geo() {}

  static boolean starts(String firstCell) {
    return firstCell.regionMatches(true, 0, "!Series_", 0, 8) || firstCell.startsWith(SAMPLE);
  }

  static TableLayout layout(TextFile file, char separator, ReadingHints hints) {
    LineCursor lines = file.peek();
    CellCursor cells = new CellCursor(lines, separator);
    List<TextRow> described = new ArrayList<>();
    String key = "";
    while (!key.equalsIgnoreCase("!series_matrix_table_begin")) {
      if (!cells.nextRow()) {
        throw new Refusal(
            file.name()
                + " is cut short: it has no line !series_matrix_table_begin; download it again");
      }
      key = cells.text();
      if (key.startsWith(SAMPLE)) {
        cells.restart();
        described.add(new TextRow(lines.number(), cells.rest()));
      }
    }
    List<TextRow> head = RowReader.head(file, separator, lines.number());
    if (head.size() < 2 || head.get(0).used() < 2 || head.get(1).cell(0).startsWith("!")) {
      throw new Refusal(
          file.name()
              + " has no rows of numbers: GEO keeps the values of such a series, as of most"
              + " sequencing studies, in its supplementary files; read those instead");
    }
    TextRow header = head.get(0);
    TablePreview table =
        new TablePreview(
            file,
            separator,
            header.cells().subList(0, header.used()),
            true,
            head.subList(1, head.size()));
    ColumnRoles roles = ColumnRoles.declared(table, hints, 0, 1, SamplesIn.COLUMNS);
    return TableLayout.of(
        "GEO series matrix",
        roles,
        true,
        metadata(described, header, TableLayout.array(roles.data())),
        new TableLayout.Ending(-1, "!series_matrix_table_end"));
  }

  /**
   * Characteristics are filed by their own names, since samples need not list them in one order.
   */
  private static Map<String, List<String>> metadata(
      List<TextRow> rows, TextRow header, int[] values) {
    Map<String, List<String>> characteristics = new LinkedHashMap<>();
    Map<String, List<String>> others = new LinkedHashMap<>();
    for (TextRow row : rows) {
      String field = row.cell(0).substring(SAMPLE.length());
      List<String> cells = TableLayout.pick(row, values);
      if (field.equals("geo_accession") && !cells.equals(TableLayout.pick(header, values))) {
        // Columns were removed or reordered by hand, so the descriptions no longer line up.
        return Map.of();
      }
      others.putIfAbsent(field, cells);
      for (int i = 0; field.startsWith("characteristics") && i < values.length; i++) {
        int colon = cells.get(i).indexOf(':');
        if (colon > 0) {
          String name =
              cells.get(i).substring(0, colon).strip() + (field.endsWith("_ch2") ? " (ch2)" : "");
          List<String> column =
              characteristics.computeIfAbsent(
                  name, unused -> new ArrayList<>(Collections.nCopies(values.length, "")));
          String value = cells.get(i).substring(colon + 1).strip();
          column.set(i, column.get(i).isEmpty() ? value : column.get(i) + "; " + value);
        }
      }
    }
    others.forEach(characteristics::putIfAbsent);
    return characteristics;
  }
}
