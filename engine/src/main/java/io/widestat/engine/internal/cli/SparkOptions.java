package io.widestat.engine.internal.cli;

import io.widestat.engine.internal.run.Executor;
import io.widestat.engine.internal.run.ExecutorProvider;
import io.widestat.host.internal.data.Refusal;
import io.widestat.host.internal.device.Devices;
import io.widestat.kernels.internal.Backend;
import io.widestat.kernels.internal.threads.Workers;
import java.util.ServiceLoader;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option that moves the heavy work to a cluster. */
final class SparkOptions {
  @Option(
      names = "--spark",
      paramLabel = "MASTER",
      order = 2,
      description = "Run on Apache Spark, such as 'local[4]' or spark://host:7077.")
  @Nullable String master;

  /** Opens this process's backend. On Spark, --device speaks of the executors. */
  Backend backend(DeviceOptions devices, Workers workers, Consumer<String> warnings) {
    return master == null
        ? devices.open(workers, warnings)
        : Devices.open("cpu", devices.precision(), workers, warnings);
  }

  Executor executor(DeviceOptions devices, Terminal terminal, Consumer<String> warnings) {

    if (master == null) {
      return Executor.LOCAL;
    }
    return ServiceLoader.load(ExecutorProvider.class, ExecutorProvider.class.getClassLoader())
        .findFirst()
        .orElseThrow(
            () ->
                new Refusal(
                    "--spark: this copy of widestat comes without Spark; give the Spark jar to spark-submit, or use ./widestat in a checkout"))
        .connect(
            new ExecutorProvider.Order(
                master,
                devices.device,
                devices.precision(),
                terminal.arguments(),
                text -> terminal.note("note: " + text),
                warnings));
  }
}
