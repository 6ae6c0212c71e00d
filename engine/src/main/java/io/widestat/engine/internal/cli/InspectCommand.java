package io.widestat.engine.internal.cli;

import io.widestat.engine.internal.input.matrix.ColumnRole;
import io.widestat.engine.internal.output.CellFormat;
import io.widestat.engine.internal.output.Destination;
import io.widestat.engine.internal.output.Format;
import io.widestat.engine.internal.output.Json;
import io.widestat.engine.internal.output.Table;
import io.widestat.engine.internal.request.StudyOptions;
import io.widestat.engine.internal.study.Inspection;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Show how a matrix, a file of labels or a file of sets is understood.")
final class InspectCommand implements Action {
  /** A table for people lists so many items of a kind; the other formats list all. */
  private static final int SHOWN = 10;

  @Parameters(paramLabel = "FILE", description = "The file; - reads standard input.")
  Path file = Path.of("");

  @Option(
      names = "--sets",
      paramLabel = "FILE",
      description = "Feature sets, whose ids may settle where the samples are.")
  @Nullable Path sets;

  @Mixin final InputOptions input = new InputOptions();
  @Mixin final OutputOptions output = new OutputOptions();

  @Override
  public void run(Terminal terminal) {
    Format format = output.format();
    Destination destination =
        output.destination(terminal, sets == null ? input.files(file) : input.files(file, sets));
    StudyOptions options = input.study(file, 0);
    Inspection inspection = Inspection.of(options, sets);
    if (options.center() != null
        || !options.appliedTransforms().isEmpty()
        || options.missing() != StudyOptions.Missing.DROP) {
      terminal.note(
          "note: inspect shows the values as they are stored, without --missing, --transform or --center");
    }
    inspection.notes().forEach(text -> terminal.note("note: " + text));
    inspection.warnings().forEach(terminal::warn);
    if (format == Format.JSON) {
      Map<String, Object> json = new LinkedHashMap<>();
      json.put("schema", 1);
      json.putAll(inspection.facts());
      json.put("warnings", inspection.warnings());
      if (!inspection.roles().isEmpty()) {
        json.put("roles", roles(inspection));
      }
      destination.writeText(out -> Json.write(json, out));
    } else {
      Table table = format == Format.TABLE ? forPeople(inspection) : forPrograms(inspection);
      destination.writeText(out -> table.write(format, out));
    }
  }

  private static Map<String, String> roles(Inspection inspection) {
    Map<String, String> roles = new LinkedHashMap<>();
    inspection
        .roles()
        .forEach((name, role) -> roles.put(name, role.name().toLowerCase(Locale.ROOT)));
    return roles;
  }

  /** One row for each number, id, group, set and column. */
  private static Table forPrograms(Inspection inspection) {
    Table table = new Table("property", "name", "value");
    inspection
        .facts()
        .forEach(
            (property, value) -> {
              if (value instanceof Map<?, ?> sizes) {
                sizes.forEach((name, size) -> table.add(property, name, size));
              } else if (value instanceof List<?> items) {
                items.forEach(item -> table.add(property, null, item));
              } else {
                table.add(property, null, value);
              }
            });
    roles(inspection).forEach((name, role) -> table.add("roles", name, role));
    return table;
  }

  private static Table forPeople(Inspection inspection) {
    Table table = new Table("property", "value");
    inspection
        .facts()
        .forEach((property, value) -> table.add(property.replace('_', ' '), shown(value)));
    for (ColumnRole role : ColumnRole.values()) {
      List<String> names = new ArrayList<>(inspection.roles().keySet());
      names.removeIf(name -> inspection.roles().get(name) != role);
      if (!names.isEmpty()) {
        table.add(role.name().toLowerCase(Locale.ROOT) + " columns", shown(names));
      }
    }
    return table;
  }

  private static String shown(Object value) {
    if (value instanceof Map<?, ?> sizes) {
      return sizes.size()
          + ": "
          + shown(
              sizes.entrySet().stream()
                  .map(size -> size.getKey() + " (" + size.getValue() + ")")
                  .toList());
    }
    if (value instanceof List<?> items) {
      String first =
          items.stream().limit(SHOWN).map(String::valueOf).collect(Collectors.joining(", "));
      return items.size() > SHOWN ? first + ", and " + (items.size() - SHOWN) + " more" : first;
    }
    return value instanceof Double number ? CellFormat.full(number) : value.toString();
  }
}
