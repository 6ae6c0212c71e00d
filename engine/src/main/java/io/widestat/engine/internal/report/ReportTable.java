package io.widestat.engine.internal.report;

import io.widestat.engine.internal.output.CellFormat;
import io.widestat.host.internal.analysis.Result;
import io.widestat.host.internal.data.OptionSpelling;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The rows of a report's table. A column without any value is not shown. */
final class ReportTable {
  private final Set<String> columns = new LinkedHashSet<>();
  private final List<List<Object>> rows = new ArrayList<>();
  private final SetDetails details = new SetDetails();

  /** Returns a cell that shows text and sorts by a number; an empty one for NaN. */
  static Object number(String shown, double order) {
    if (Double.isNaN(order)) {
      return "";
    }
    // Six digits order the rows, and all seventeen would swell a large page.
    double finite = Math.max(-1e308, Math.min(1e308, order));
    return List.of(shown, Double.parseDouble(CellFormat.rounded(finite, 6)));
  }

  static Object number(double value, int digits) {
    return number(CellFormat.rounded(value, digits), value);
  }

  /** Returns a cell that links to a heading. */
  static Object link(String text, String id) {
    return new TreeMap<>(Map.of("text", text, "target", id));
  }

  /** Returns a cell that opens a set's details, with the id of its plots' heading if it has any. */
  Object opener(String text, Result result, @Nullable String id, OptionSpelling spelling) {
    Map<String, Object> cell =
        new TreeMap<>(Map.of("text", text, "details", details.of(result, spelling)));
    if (id != null) {
      cell.put("target", id);
    }
    return cell;
  }

  /** Adds a row of strings, numbers and links, each under the name of its column. */
  void add(Map<String, Object> cells) {
    columns.addAll(cells.keySet());
    rows.add(List.copyOf(cells.values()));
  }

  List<Object> json() {
    return List.of(columns, rows, details.texts());
  }
}
