package io.widestat.engine.internal.cli;

import io.widestat.Device;
import io.widestat.Samples;
import io.widestat.TestResult;
import io.widestat.WideTest;
import io.widestat.host.internal.device.DeviceBenchmark;
import io.widestat.host.internal.device.DeviceBenchmark.Measurement;
import io.widestat.host.internal.device.Devices;
import io.widestat.kernels.Metric;
import io.widestat.kernels.internal.Backend;
import io.widestat.kernels.internal.Fold;
import io.widestat.kernels.internal.PairwiseFunction;
import io.widestat.kernels.internal.Precision;
import io.widestat.kernels.internal.arrays.Slab;
import io.widestat.kernels.internal.threads.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Whole jobs on simulated data, on a device and on the CPU: their speeds, and whether they agree.
 */
final class JobBenchmark {
  private static final int SAMPLES = 200;
  private static final int FEATURES = 2000;
  private static final int GENOTYPED = 1000;

  private final String device;
  private final int sets;
  private final int threads = Runtime.getRuntime().availableProcessors();

  /** The jobs grow with the number of sets. */
  JobBenchmark(String device, int sets) {
    this.device = device;
    this.sets = sets;
  }

  List<Measurement> run() {
    return List.of(
        screen("default screen", WideTest.of("dwd-md"), 0),
        screen("energy screen", WideTest.of("energy"), 0.5),
        genotypes());
  }

  /** With a shift no set stops early; without one nearly all do. */
  private Measurement screen(String name, WideTest test, double shift) {
    SplittableRandom random = new SplittableRandom(1);
    double[][] x = new double[SAMPLES][];
    Arrays.setAll(
        x,
        i ->
            DoubleStream.generate(() -> random.nextGaussian() + (i < 80 ? shift : 0))
                .limit(FEATURES)
                .toArray());
    Samples samples = Samples.of(Arrays.copyOf(x, 80), Arrays.copyOfRange(x, 80, SAMPLES));
    Map<String, int[]> members = new LinkedHashMap<>();
    for (int set = 0; set < sets; set++) {
      members.put(
          "set" + set, random.ints(0, FEATURES).distinct().limit(10 + set % 60).sorted().toArray());
    }
    return compare(
        name + ", " + sets + " sets of " + SAMPLES + " samples",
        sets,
        "sets/s",
        0,
        (id, timer) -> {
          try (Device own = Device.open(id, threads, false)) {
            WideTest placed = test.withPermutations(9999).withSequential(50).withDevice(own);
            timer.accept(
                () -> {
                  Map<String, TestResult> results = placed.screen(samples, members);
                  return members.keySet().stream()
                      .mapToDouble(set -> Objects.requireNonNull(results.get(set)).pValue())
                      .toArray();
                });
          }
        });
  }

  private Measurement genotypes() {
    Slab slab = DeviceBenchmark.genotypes(GENOTYPED, 2048, false);
    int slabs = Math.max(1, sets / 8);
    return compare(
        "genotype distances, " + GENOTYPED + " samples",
        slabs * slab.features(),
        "variants/s",
        1e-9,
        (id, timer) -> {
          try (Workers workers = new Workers(threads);
              Backend backend = Devices.open(id, Precision.DOUBLE, workers, warning -> {})) {
            timer.accept(
                () -> {
                  try (Fold fold =
                      backend.fold(
                          GENOTYPED, List.of(new PairwiseFunction.Distance(Metric.MANHATTAN)))) {
                    IntStream.range(0, slabs).forEach(unused -> fold.add(slab));
                    return fold.finish().get(0).values();
                  }
                });
          }
        });
  }

  /** Opens a device, and hands the job on it to the timer. */
  private interface Job {
    void open(String device, Consumer<Supplier<double[]>> timer);
  }

  private record Timed(double seconds, double[] results) {}

  private Measurement compare(String name, int amount, String unit, double tolerance, Job job) {
    Timed own = time(job, device);
    Timed cpu = device.equals("cpu") ? own : time(job, "cpu");
    double error = DeviceBenchmark.error(own.results, cpu.results);
    return new Measurement(
        name,
        Precision.DOUBLE,
        amount / own.seconds,
        unit,
        error,
        error <= tolerance,
        cpu.seconds / own.seconds);
  }

  /** The first run builds and warms the kernels. */
  private static Timed time(Job job, String device) {
    List<Timed> runs = new ArrayList<>();
    job.open(
        device,
        work -> {
          while (runs.size() < 2) {
            long start = System.nanoTime();
            double[] results = work.get();
            runs.add(new Timed((System.nanoTime() - start) / 1e9, results));
          }
        });
    return runs.get(1);
  }
}
