package io.widestat.host.internal.device;

import io.widestat.kernels.internal.Backend;
import io.widestat.kernels.internal.Precision;
import io.widestat.kernels.internal.cpu.CpuBackends;
import io.widestat.kernels.internal.gpu.MeasurementCache;
import io.widestat.kernels.internal.threads.Workers;

/**
 * The speeds of one kind of operation. Those of the GPU are by the host's clock, so they include
 * all that the host does for it.
 *
 * @param thread the work per second of one CPU thread
 * @param latency the seconds of the smallest operation on the GPU
 * @param bus the bytes of features per second that reach it
 */
record DeviceRates(double thread, double gpu, double latency, double bus) {
  /** How long a rate must have been steady. */
  private static final double SECONDS = 0.15;

  boolean gains(OperationCost cost, int threads) {
    return cost.work() / (thread * threads) > latency + cost.bytes() / bus + cost.work() / gpu;
  }

  /**
   * Returns the rates that the cache has for a card, or else measures them and keeps them there.
   */
  static DeviceRates of(
      OperationCost.Operation kind,
      Backend gpu,
      String card,
      Precision precision,
      MeasurementCache cache) {
    String key =
        String.join(
            ", ",
            card,
            gpu.id(),
            kind.name(),
            precision.name(),
            "Java " + Runtime.version().feature(),
            Runtime.getRuntime().availableProcessors() + " cores");
    double[] rates = cache.get(key, 4, () -> measure(kind, gpu, precision));
    return new DeviceRates(rates[0], rates[1], rates[2], rates[3]);
  }

  private static double[] measure(OperationCost.Operation kind, Backend gpu, Precision precision) {
    Workload typical = Workload.typical(kind, false);
    double rate = DeviceBenchmark.throughput(typical, gpu, SECONDS);
    Workload smallest = Workload.typical(kind, true);
    double latency = Double.POSITIVE_INFINITY;
    for (int trial = 0; trial < 3; trial++) {
      latency = Math.min(latency, smallest.seconds(gpu, 1));
    }
    double bus = DeviceBenchmark.throughput(Workload.transfer(), gpu, SECONDS);
    try (Workers one = new Workers(1);
        Backend cpu = CpuBackends.best(one, precision)) {
      Workload same =
          switch (kind) {
            case SET_FORMS -> Workload.typical(OperationCost.Operation.FORMS, false);
            case SET_DIRECTIONS -> Workload.typical(OperationCost.Operation.DIRECTIONS, false);
            default -> typical;
          };
      // The CPU needs longer, because it changes to faster kernels as it warms up.
      return new double[] {DeviceBenchmark.throughput(same, cpu, 4 * SECONDS), rate, latency, bus};
    }
  }
}
