package io.widestat.engine.internal.report;

import io.widestat.engine.internal.output.CellFormat;
import io.widestat.engine.internal.power.GridCell;
import io.widestat.engine.internal.power.PowerResult;
import io.widestat.engine.internal.power.RejectionRate;
import io.widestat.engine.internal.report.plot.PowerPlot;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The report of a power study. */
public final class PowerReport {
  /** What can go along the horizontal axis, in order of preference. */
  private enum Quantity {
    EFFECT("Effect"),
    FEATURES("Features"),
    SAMPLES("Samples in all");

    final String label;

    Quantity(String label) {
      this.label = label;
    }

    double of(GridCell cell) {
      return switch (this) {
        case EFFECT -> cell.effect();
        case FEATURES -> cell.features();
        case SAMPLES -> cell.samples();
      };
    }
  }

  private PowerReport() {}

  public static void write(
      PowerResult result, List<String> warnings, Provenance provenance, Writer out)
      throws IOException {
    HtmlPage page =
        new HtmlPage(
            out,
            "Power study",
            "The share of "
                + result.repetitions()
                + " data sets in which p ≤ "
                + CellFormat.full(result.alpha())
                + ", with its 95% Clopper–Pearson interval.",
            warnings);
    Quantity along = along(result.rows().stream().map(PowerResult.Row::cell).distinct().toList());
    Map<String, Map<String, List<PowerPlot.Point>>> panels = new LinkedHashMap<>();
    ReportTable table = new ReportTable();
    for (PowerResult.Row row : result.rows()) {
      GridCell cell = row.cell();
      panels
          .computeIfAbsent(title(cell, along), title -> new LinkedHashMap<>())
          .computeIfAbsent(row.method(), method -> new ArrayList<>())
          .add(new PowerPlot.Point(along.of(cell), row.power()));
      Map<String, Object> cells = new LinkedHashMap<>();
      cells.put("Scenario", cell.scenario());
      cells.put("Alternative", cell.alternative());
      cells.put("n", ReportTable.number(cell.sizesText(), cell.samples()));
      cells.put("d", ReportTable.number(cell.features(), 9));
      cells.put("Effect", ReportTable.number(CellFormat.full(cell.effect()), cell.effect()));
      cells.put("Method", row.method());
      cells.put("Power", share(row.power()));
      cells.put("95% interval", ReportTable.number(row.power().interval("–"), row.power().lower()));
      cells.put("Randomised power", row.randomised() == null ? "" : share(row.randomised()));
      cells.put("Untested", row.untested() == 0 ? "" : ReportTable.number(row.untested(), 9));
      table.add(cells);
    }
    page.plots(
        "power",
        panels.entrySet().stream()
            .map(
                panel ->
                    PowerPlot.of(panel.getKey(), along.label, panel.getValue(), result.alpha()))
            .toList());
    page.heading(2, "All cells", "cells");
    page.table(table);
    page.finish(provenance, result.seed(), result.device());
  }

  private static Object share(RejectionRate rate) {
    return ReportTable.number(CellFormat.fixed(rate.estimate(), 3), rate.estimate());
  }

  /** Takes the quantity with the most values. Sizes serve only if their totals tell them apart. */
  private static Quantity along(List<GridCell> cells) {
    Quantity best = Quantity.FEATURES;
    long most = 0;
    for (Quantity quantity : Quantity.values()) {
      long values =
          cells.stream().mapToDouble(quantity::of).filter(Double::isFinite).distinct().count();
      if (values > most
          && (quantity != Quantity.SAMPLES
              || values == cells.stream().map(GridCell::sizes).distinct().count())) {
        best = quantity;
        most = values;
      }
    }
    return best;
  }

  private static String title(GridCell cell, Quantity along) {
    return cell.scenario()
        + ", "
        + cell.alternative()
        + (along == Quantity.EFFECT || Double.isNaN(cell.effect())
            ? ""
            : " " + CellFormat.full(cell.effect()))
        + (along == Quantity.SAMPLES ? "" : ", n = " + cell.sizesText())
        + (along == Quantity.FEATURES ? "" : ", d = " + cell.features());
  }
}
