package io.widestat.engine.internal.cli;

import io.widestat.host.internal.device.Devices;
import io.widestat.host.internal.methods.Setting;
import io.widestat.kernels.internal.Backend;
import io.widestat.kernels.internal.Precision;
import io.widestat.kernels.internal.threads.Workers;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say what computes. */
final class DeviceOptions {
  private static final int MOST_THREADS = 4096;

  @Option(
      names = "--device",
      paramLabel = "D",
      order = 2,
      description = "auto (default), cpu, cuda[:i], opencl[:i], or several: cuda:0,1, cuda:all.")
  String device = "auto";

  @Option(
      names = "--threads",
      paramLabel = "N",
      order = 2,
      description = "CPU threads (default: all cores).")
  @Nullable String threads;

  @Option(
      names = "--precision",
      paramLabel = "double|single",
      order = 2,
      description = "The width of the kernels' terms (default double).")
  String precision = "double";

  Workers workers() {
    return new Workers(
        threads == null
            ? Runtime.getRuntime().availableProcessors()
            : Parse.option("--threads", threads, text -> Setting.parseCount(text, MOST_THREADS)));
  }

  Precision precision() {
    return Parse.choice("--precision", precision, Precision.class);
  }

  Backend open(Workers workers, Consumer<String> warnings) {
    return Devices.open(device, precision(), workers, warnings);
  }
}
