package io.widestat.engine.internal.cli;

import io.widestat.engine.internal.output.Format;
import io.widestat.engine.internal.output.Json;
import io.widestat.engine.internal.output.Table;
import io.widestat.engine.internal.request.Option;
import io.widestat.engine.internal.request.Options;
import io.widestat.host.internal.device.DeviceBenchmark;
import io.widestat.host.internal.device.DeviceBenchmark.Measurement;
import io.widestat.host.internal.device.Devices;
import io.widestat.host.internal.methods.Setting;
import io.widestat.kernels.DeviceException;
import io.widestat.kernels.internal.Backend;
import io.widestat.kernels.internal.Precision;
import io.widestat.kernels.internal.gpu.DeviceInfo;
import io.widestat.kernels.internal.threads.Workers;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** {@code devices}: lists the devices, and measures them if asked. */
final class DevicesCommand {
  private final Options options;
  private final boolean benchmark;
  private final double seconds;
  private final Map<DeviceInfo, List<Measurement>> results = new LinkedHashMap<>();
  private final Map<DeviceInfo, String> failures = new LinkedHashMap<>();

  private final Map<DeviceInfo, Boolean> blas = new LinkedHashMap<>();

  /** Takes how long each kernel is measured once its rate is steady. */
  DevicesCommand(Options options, double seconds) {
    this.options = options;
    this.seconds = seconds;
    benchmark = options.flag(Option.BENCHMARK);
  }

  void report(List<DeviceInfo> devices, Terminal terminal) {
    Delivery delivery = new Delivery(options, terminal, List.of());
    for (DeviceInfo device : devices) {
      List<Measurement> measurements = new ArrayList<>();
      results.put(device, measurements);
      if (benchmark && device.available()) {
        terminal.note("measuring " + device.id());
        measure(device, measurements, terminal);
      }
    }
    delivery.result().writeText(out -> write(delivery.format(), out));
    if (!failures.isEmpty()) {
      throw new DeviceException(String.join("; ", failures.values()));
    }
  }

  /** One device's failure does not keep the others from being measured. */
  private void measure(DeviceInfo device, List<Measurement> measurements, Terminal terminal) {
    try (Workers workers = new Workers(Runtime.getRuntime().availableProcessors())) {
      for (Precision precision : Precision.values()) {
        try (Backend backend = Devices.open(device.id(), precision, workers, terminal::warn)) {
          measurements.addAll(DeviceBenchmark.run(backend, precision, seconds));
        }
      }
      // A processor behind OpenCL would take minutes over jobs that fill a GPU.
      int sets = seconds == 0 ? 1 : device.gpu() ? 512 : 32;
      measurements.addAll(new JobBenchmark(device.id(), sets).run());
      Devices.hasBlas(device.id()).ifPresent(found -> blas.put(device, found));
      if (!measurements.stream().allMatch(Measurement::correct)) {
        failures.put(device, device.id() + " gives wrong results; do not use it");
      }
    } catch (DeviceException e) {
      failures.put(device, String.valueOf(e.getMessage()));
    }
  }

  private void write(Format format, Writer out) throws IOException {
    List<DeviceInfo> devices = List.copyOf(results.keySet());
    if (!benchmark) {
      Table.of(devices, this::cells).write(format, out);
    } else if (format == Format.JSON) {
      Json.write(Json.each(devices, this::members), out);
    } else {
      if (format == Format.TABLE) {
        out.write(
            "widestat %s, Java %s, %s\n\n"
                .formatted(Main.version(), Runtime.version(), System.getProperty("os.name")));
        Table.of(devices, this::cells).write(format, out);
        for (Map.Entry<DeviceInfo, Boolean> card : blas.entrySet()) {
          out.write(
              card.getKey().id()
                  + (card.getValue()
                      ? " uses cuBLAS\n"
                      : " runs without cuBLAS: version 12 is needed, and is missing or rejects the card\n"));
        }
        out.write('\n');
      }
      Table.of(measurements(format == Format.TABLE), row -> row).write(format, out);
    }
  }

  /** For people, each row repeats only whether its figure is a GPU's. */
  private List<Map<String, @Nullable Object>> measurements(boolean people) {
    List<Map<String, @Nullable Object>> rows = new ArrayList<>();
    results.forEach(
        (device, measurements) -> {
          for (Measurement measurement : measurements) {
            Map<String, @Nullable Object> row = new LinkedHashMap<>();
            row.put("id", device.id());
            row.put(
                people ? "kind" : "name", !people ? name(device) : device.gpu() ? "GPU" : "CPU");
            row.putAll(cells(measurement, people));
            rows.add(row);
          }
        });
    return rows;
  }

  private Map<String, @Nullable Object> members(DeviceInfo device) {
    Map<String, @Nullable Object> members = cells(device);
    members.put(
        "benchmark",
        Json.each(results.getOrDefault(device, List.of()), each -> cells(each, false)));
    if (blas.containsKey(device)) {
      members.put("cublas", blas.get(device));
    }
    return members;
  }

  private Map<String, @Nullable Object> cells(DeviceInfo device) {
    String reason = failures.getOrDefault(device, device.reason());
    Map<String, @Nullable Object> cells = new LinkedHashMap<>();
    cells.put("id", device.id());
    cells.put("name", name(device));
    cells.put("available", device.available() && reason.isEmpty());
    cells.put("reason", reason.isEmpty() ? null : reason);
    return cells;
  }

  private static Map<String, @Nullable Object> cells(Measurement measurement, boolean people) {
    Map<String, @Nullable Object> cells = new LinkedHashMap<>();
    cells.put("kernel", measurement.kernel());
    cells.put("precision", Setting.word(measurement.precision()));
    cells.put("throughput", number(measurement.throughput(), people));
    cells.put("unit", measurement.unit());
    cells.put("error", number(measurement.error(), people));
    cells.put("correct", measurement.correct());
    cells.put(
        "speedup",
        Double.isNaN(measurement.speedup()) ? null : number(measurement.speedup(), people));
    return cells;
  }

  private static Object number(double value, boolean people) {
    return people ? new Table.Shown(String.format(Locale.ROOT, "%.2e", value)) : value;
  }

  private static String name(DeviceInfo device) {
    if (device.memory() == 0) {
      return device.name();
    }
    return device.gpu()
        ? String.format(Locale.ROOT, "%s, %.1f GiB", device.name(), device.memory() / 0x1p30)
        : device.name() + " (not a GPU)";
  }
}
