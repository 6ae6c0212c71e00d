package io.widestat.engine.internal.input.table;

import io.widestat.engine.internal.input.matrix.MatrixFile;
import io.widestat.engine.internal.input.matrix.ReadingHints;
import io.widestat.engine.internal.input.table.TableBody.Ending;
import io.widestat.engine.internal.input.text.CellCursor;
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

/** A GEO series matrix. Its characteristics, such as {@code tissue: liver}, describe samples. */
final class Geo {
  private static final String SAMPLE = "!Sample_";

  private Geo() {}

  static boolean starts(String firstCell) {
    return firstCell.regionMatches(true, 0, "!Series_", 0, 8) || firstCell.startsWith(SAMPLE);
  }

  static MatrixFile open(TextFile file, ReadingHints hints) {
    hints.requireSamplesIn(SamplesIn.COLUMNS, file.name(), "a GEO series matrix");
    CellCursor cells = file.peekCells();
    List<TextRow> above = new ArrayList<>();
    TextRow row;
    do {
      if (!cells.nextRow()) {
        throw new Refusal(
            file.name()
                + " is cut short: it has no line !series_matrix_table_begin; download it again");
      }
      row = cells.row();
      above.add(row);
    } while (!row.cell(0).equalsIgnoreCase("!series_matrix_table_begin"));
    List<TextRow> head = RowReader.head(file, file.separator(), row.line());
    if (head.size() < 2 || head.get(0).used() < 2 || head.get(1).cell(0).startsWith("!")) {
      throw new Refusal(
          file.name()
              + " has no rows of numbers: GEO keeps the values of such a series, as of most"
              + " sequencing studies, in its supplementary files; read those instead");
    }
    List<String> names = head.get(0).cells().subList(0, head.get(0).used());
    TablePreview table = new TablePreview(file, names, true, head.subList(1, head.size()));
    above.removeIf(line -> !line.cell(0).startsWith(SAMPLE));
    return FeatureRows.open(
        "GEO series matrix",
        TableColumns.declared(table, hints, 0, 1),
        true,
        fields(above, names),
        new Ending(-1, "!series_matrix_table_end"));
  }

  /** Characteristics go by their own names, since samples need not list them in one order. */
  private static List<TextRow> fields(List<TextRow> rows, List<String> names) {
    Map<String, List<String>> characteristics = new LinkedHashMap<>();
    Map<String, List<String>> others = new LinkedHashMap<>();
    for (TextRow row : rows) {
      String field = row.cell(0).substring(SAMPLE.length());
      others.putIfAbsent(field, new ArrayList<>(row.cells()));
      for (int c = 1; c < names.size(); c++) {
        if (field.equals("geo_accession") && !row.cell(c).equals(names.get(c))) {
          // Columns were removed or reordered by hand, so the descriptions no longer line up.
          return List.of();
        }
        String[] parts = row.cell(c).split(":", 2);
        if (field.startsWith("characteristics") && parts.length == 2 && !parts[0].isEmpty()) {
          List<String> cells =
              characteristics.computeIfAbsent(
                  parts[0].strip() + (field.endsWith("_ch2") ? " (ch2)" : ""),
                  unused -> new ArrayList<>(Collections.nCopies(names.size(), "")));
          cells.set(c, (cells.get(c).isEmpty() ? "" : cells.get(c) + "; ") + parts[1].strip());
        }
      }
    }
    others.forEach(characteristics::putIfAbsent);
    characteristics.forEach((name, cells) -> cells.set(0, name));
    return characteristics.values().stream().map(cells -> new TextRow(0, cells)).toList();
  }
}
