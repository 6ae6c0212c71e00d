package io.widestat.engine.internal.power;

import io.widestat.engine.internal.output.CellFormat;
import io.widestat.engine.internal.output.Format;
import io.widestat.engine.internal.output.Json;
import io.widestat.engine.internal.output.Table;
import io.widestat.host.internal.methods.Setting;
import java.io.IOException;
import java.io.Writer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Writes a power study in any format. Scripts rely on the columns and members: new ones go last.
 */
public final class PowerWriter {
  private static final int SCHEMA = 1;

  private PowerWriter() {}

  public static void write(PowerResult result, List<String> warnings, Format format, Writer out)
      throws IOException {
    if (format == Format.TABLE) {
      Table.of(result.rows(), PowerWriter::forPeople).write(format, out);
    } else if (format == Format.JSON) {
      Map<String, Object> json = new LinkedHashMap<>();
      json.put("schema", SCHEMA);
      json.put("seed", result.seed());
      json.put("alpha", result.alpha());
      json.put("repetitions", result.repetitions());
      json.put("device", result.device());
      json.put("warnings", warnings);
      json.put("results", Json.each(result.rows(), row -> cells(row, result, row.cell().sizes())));
      Json.write(json, out);
    } else {
      Table.of(result.rows(), row -> cells(row, result, row.cell().sizesText())).write(format, out);
    }
  }

  private static Map<String, @Nullable Object> cells(
      PowerResult.Row row, PowerResult result, Object sizes) {
    GridCell cell = row.cell();
    Map<String, @Nullable Object> cells = new LinkedHashMap<>();
    cells.put("scenario", cell.scenario());
    cells.put("alternative", cell.alternative());
    cells.put("n", sizes);
    cells.put("samples", cell.samples());
    cells.put("d", cell.features());
    cells.put("effect", cell.effect());
    cells.put("method", row.method());
    cells.put("null", Setting.word(row.source()));
    cells.put("repetitions", result.repetitions());
    cells.put("rejections", row.rejections());
    cells.put("untested", row.untested());
    put(cells, "power", row.power());
    put(cells, "randomised_power", row.randomised());
    return cells;
  }

  private static void put(
      Map<String, @Nullable Object> cells, String name, @Nullable RejectionRate rate) {
    cells.put(name, rate == null ? Double.NaN : rate.estimate());
    cells.put(name + "_lower", rate == null ? Double.NaN : rate.lower());
    cells.put(name + "_upper", rate == null ? Double.NaN : rate.upper());
  }

  private static Map<String, @Nullable Object> forPeople(PowerResult.Row row) {
    GridCell cell = row.cell();
    RejectionRate randomised = row.randomised();
    Map<String, @Nullable Object> cells = new LinkedHashMap<>();
    cells.put("scenario", cell.scenario());
    cells.put("alternative", cell.alternative());
    cells.put("n", new Table.Shown(cell.sizesText()));
    cells.put("d", cell.features());
    cells.put(
        "effect",
        Double.isNaN(cell.effect()) ? null : new Table.Shown(CellFormat.full(cell.effect())));
    cells.put("method", row.method());
    cells.put("null", Setting.word(row.source()));
    cells.put("power", new Table.Shown(CellFormat.fixed(row.power().estimate(), 3)));
    cells.put("95% interval", row.power().interval("-"));
    cells.put(
        "randomised",
        randomised == null ? null : new Table.Shown(CellFormat.fixed(randomised.estimate(), 3)));
    cells.put("untested", row.untested() == 0 ? null : row.untested());
    return cells;
  }
}
