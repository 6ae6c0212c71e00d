package io.widestat.engine.internal.cli;

import io.widestat.engine.internal.request.Option;
import io.widestat.engine.internal.request.Options;
import io.widestat.engine.internal.request.Request;
import io.widestat.engine.internal.request.SetOptions;
import io.widestat.engine.internal.request.StudyOptions;
import io.widestat.engine.internal.run.Runner;
import io.widestat.engine.internal.study.ArrayStudy;
import io.widestat.engine.internal.study.Study;
import io.widestat.host.internal.analysis.Resources;
import io.widestat.host.internal.analysis.Result;
import io.widestat.host.internal.design.Hypothesis;
import io.widestat.host.internal.device.DeviceBenchmark;
import io.widestat.host.internal.device.DeviceBenchmark.Measurement;
import io.widestat.host.internal.device.Devices;
import io.widestat.host.internal.resampling.Progress;
import io.widestat.host.internal.resampling.StoppingRule;
import io.widestat.kernels.Metric;
import io.widestat.kernels.internal.Backend;
import io.widestat.kernels.internal.Fold;
import io.widestat.kernels.internal.PairwiseFunction;
import io.widestat.kernels.internal.Precision;
import io.widestat.kernels.internal.arrays.Slab;
import io.widestat.kernels.internal.threads.Workers;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.SplittableRandom;
import java.util.function.Function;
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

  /** The jobs grow with the number of sets. */
  JobBenchmark(String device, int sets) {
    this.device = device;
    this.sets = sets;
  }

  List<Measurement> run() {
    return List.of(
        screen("default screen", "dwd-md", 0), screen("energy screen", "energy", 0.5), genotypes());
  }

  /** With a shift no set stops early; without one nearly all do. */
  private Measurement screen(String name, String method, double shift) {
    SplittableRandom random = new SplittableRandom(1);
    double[][] x = new double[SAMPLES][];
    Arrays.setAll(
        x,
        i ->
            DoubleStream.generate(() -> random.nextGaussian() + (i < 80 ? shift : 0))
                .limit(FEATURES)
                .toArray());
    Hypothesis groups =
        Hypothesis.of(IntStream.range(0, SAMPLES).map(i -> i < 80 ? 0 : 1).toArray());
    ArrayStudy data =
        new ArrayStudy(
            groups, List.<double[][]>of(x), OptionalLong.of(FEATURES), new double[0], null);
    Map<String, int[]> members = new LinkedHashMap<>();
    for (int set = 0; set < sets; set++) {
      members.put(
          "set" + set, random.ints(0, FEATURES).distinct().limit(10 + set % 60).sorted().toArray());
    }
    Options options = Options.NONE.with(Option.METHOD, method).with(Option.PERMUTATIONS, 9999);
    Request request =
        new Request(
            StudyOptions.of(name, options),
            new SetOptions.ByPosition(members),
            Request.specification(options, StoppingRule.SCREEN));
    Function<Resources, double[]> job =
        resources -> {
          try (Study study = data.open()) {
            return new Runner(request, resources)
                .run(study).results().stream()
                    .sorted(Comparator.comparing(result -> String.valueOf(result.key().set())))
                    .mapToDouble(Result::pValue)
                    .toArray();
          }
        };
    return compare(name + ", " + sets + " sets of " + SAMPLES + " samples", sets, "sets/s", 0, job);
  }

  private Measurement genotypes() {
    Slab slab = DeviceBenchmark.genotypes(GENOTYPED, 2048, false);
    int slabs = Math.max(1, sets / 8);
    List<PairwiseFunction> manhattan = List.of(new PairwiseFunction.Distance(Metric.MANHATTAN));
    Function<Resources, double[]> job =
        resources -> {
          try (Fold fold = resources.backend().fold(GENOTYPED, manhattan)) {
            IntStream.range(0, slabs).forEach(unused -> fold.add(slab));
            return fold.finish().get(0).values();
          }
        };
    String name = "genotype distances, " + GENOTYPED + " samples";
    return compare(name, slabs * slab.features(), "variants/s", 1e-9, job);
  }

  private record Timed(double seconds, double[] results) {}

  private Measurement compare(
      String name, int amount, String unit, double tolerance, Function<Resources, double[]> job) {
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

  private static Timed time(Function<Resources, double[]> job, String device) {
    try (Workers workers = new Workers(Runtime.getRuntime().availableProcessors());
        Backend backend = Devices.open(device, Precision.DOUBLE, workers, warning -> {})) {
      Resources resources = new Resources(backend, workers, Progress.NONE);
      // The first run builds and warms the kernels.
      var unused = job.apply(resources);
      long start = System.nanoTime();
      double[] results = job.apply(resources);
      return new Timed((System.nanoTime() - start) / 1e9, results);
    }
  }
}
