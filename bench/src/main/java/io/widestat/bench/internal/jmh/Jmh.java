package io.widestat.bench.internal.jmh;

import io.widestat.kernels.internal.Backend;
import io.widestat.kernels.internal.Precision;
import io.widestat.kernels.internal.cpu.CpuBackends;
import io.widestat.kernels.internal.cpu.vector.PeakRate;
import io.widestat.kernels.internal.threads.Workers;
import java.io.IOException;
import java.util.Locale;
import java.util.stream.Stream;
import org.openjdk.jmh.Main;

/** Prints the machine's peak rate, then runs JMH with its allocation profiler. */
public final class Jmh {
  private Jmh() {}

  /** Takes JMH's own arguments. */
  public static void main(String[] arguments) throws IOException {
    try (Workers workers = new Workers(Runtime.getRuntime().availableProcessors());
        Backend backend = CpuBackends.vector(workers, Precision.DOUBLE)) {
      System.out.printf(
          Locale.ROOT,
          "# %s: at most %.1f billion multiply-adds a second on %d threads%n",
          backend,
          PeakRate.measure(workers) / 1e9,
          workers.threads());
    }
    Main.main(
        Stream.concat(Stream.of("-prof", "gc", "-foe", "true"), Stream.of(arguments))
            .toArray(String[]::new));
  }
}
