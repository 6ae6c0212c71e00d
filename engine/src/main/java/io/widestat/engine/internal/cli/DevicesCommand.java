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
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** {@code devices}: lists the devices, and measures them if asked. */
final class DevicesCommand {
  private static final List<String> DEVICE = List.of("id", "name", "available", "reason");
  private static final List<String> MEASURED =
      List.of("kernel", "precision", "throughput", "unit", "error", "correct", "speedup");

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
    if (!benchmark) {
      deviceTable().write(format, out);
    } else if (format == Format.JSON) {
      Json.write(Json.each(List.copyOf(results.keySet()), this::object), out);
    } else if (format == Format.TABLE) {
      out.write(
          String.format(
              "widestat %s, Java %s, %s\n\n",
              Main.version(), Runtime.version(), System.getProperty("os.name")));
      deviceTable().write(format, out);
      for (Map.Entry<DeviceInfo, Boolean> card : blas.entrySet()) {
        out.write(
            card.getKey().id()
                + (card.getValue()
                    ? " uses cuBLAS\n"
                    : " runs without cuBLAS: version 12 is needed, and is missing or rejects the card\n"));
      }
      out.write('\n');
      measurementTable(true).write(format, out);
    } else {
      measurementTable(false).write(format, out);
    }
  }

  private Table deviceTable() {
    Table table = new Table(DEVICE);
    results.keySet().forEach(device -> table.add(cells(device)));
    return table;
  }

  /** For people, each row repeats only whether its figure is a GPU's. */
  private Table measurementTable(boolean people) {
    List<String> columns = new ArrayList<>(List.of("id", people ? "kind" : "name"));
    columns.addAll(MEASURED);
    Table table = new Table(columns);
    results.forEach(
        (device, measurements) -> {
          for (Measurement measurement : measurements) {
            List<@Nullable Object> row = new ArrayList<>();
            row.add(device.id());
            row.add(!people ? name(device) : device.gpu() ? "GPU" : "CPU");
            row.addAll(Arrays.asList(cells(measurement, people)));
            table.add(row.toArray());
          }
        });
    return table;
  }

  private Map<String, @Nullable Object> object(DeviceInfo device) {
    Map<String, @Nullable Object> object = object(DEVICE, cells(device));
    object.put(
        "benchmark",
        results.getOrDefault(device, List.of()).stream()
            .map(measurement -> object(MEASURED, cells(measurement, false)))
            .toList());
    if (blas.containsKey(device)) {
      object.put("cublas", blas.get(device));
    }
    return object;
  }

  private static Map<String, @Nullable Object> object(List<String> keys, @Nullable Object[] cells) {
    Map<String, @Nullable Object> object = new LinkedHashMap<>();
    for (int i = 0; i < cells.length; i++) {
      object.put(keys.get(i), cells[i]);
    }
    return object;
  }

  private @Nullable Object[] cells(DeviceInfo device) {
    String reason = failures.getOrDefault(device, device.reason());
    return new @Nullable Object[] {
      device.id(),
      name(device),
      device.available() && reason.isEmpty(),
      reason.isEmpty() ? null : reason
    };
  }

  private static @Nullable Object[] cells(Measurement measurement, boolean people) {
    return new @Nullable Object[] {
      measurement.kernel(),
      Setting.word(measurement.precision()),
      number(measurement.throughput(), people),
      measurement.unit(),
      number(measurement.error(), people),
      measurement.correct(),
      Double.isNaN(measurement.speedup()) ? null : number(measurement.speedup(), people)
    };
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
