package io.widestat;

import io.widestat.engine.internal.study.sets.PositionSets;
import io.widestat.engine.internal.study.sets.SetMatching;
import io.widestat.host.internal.analysis.Analysis;
import io.widestat.host.internal.analysis.Inference;
import io.widestat.host.internal.analysis.MethodRegistry;
import io.widestat.host.internal.analysis.MethodSelection;
import io.widestat.host.internal.analysis.Specification;
import io.widestat.host.internal.methods.Method;
import io.widestat.host.internal.methods.Setting;
import io.widestat.host.internal.methods.Settings;
import io.widestat.host.internal.methods.custom.OwnReduction;
import io.widestat.host.internal.methods.custom.OwnStatistic;
import io.widestat.host.internal.methods.path.PathMethods;
import io.widestat.host.internal.resampling.StoppingRule;
import io.widestat.kernels.Metric;
import io.widestat.kernels.internal.DirectionProblem;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A hypothesis test with its options. Immutable and thread-safe: each {@code with…} method checks
 * its value at once and returns a new test.
 *
 * <pre>{@code
 * WideTest test = WideTest.of("dwd-md");
 * TestResult result = test.run(Samples.of(treated, control));
 * double p = result.pValue();
 * }</pre>
 *
 * <p>Data or options that cannot be used throw {@link IllegalArgumentException}, with the reason
 * and the remedy. The defaults are those of {@code widestat test}: 9999 permutations, no sequential
 * stopping, seed 1, and the exact distribution where one holds.
 */
public final class WideTest {
  /** Finds a direction that separates two groups. It is called from several threads at once. */
  @FunctionalInterface
  public interface Direction {
    /** Returns one weight per feature, in any scale, for one row per sample and groups 0 and 1. */
    double[] fit(double[][] samples, int[] groups);
  }

  /** A statistic for which large values reject. It is called from several threads at once. */
  @FunctionalInterface
  public interface Statistic {
    /**
     * Returns the statistic of one row per sample, with groups numbered from 0. In a one-sample
     * test the groups are all 0, and the rows are centred and reflected at random.
     */
    double of(double[][] samples, int[] groups);
  }

  /** A statistic of projections for which large values reject. It must be thread-safe. */
  @FunctionalInterface
  public interface ProjectionStatistic {
    /** Returns the statistic of projections about their mean, on a direction towards group 0. */
    double of(double[] projections, int[] groups);
  }

  /** Where p-values are to come from. */
  public enum Null {
    /** The exact distribution where one holds, else permutations or sign flips. */
    AUTO,
    PERMUTATION,
    ASYMPTOTIC,
    /** That of normal errors. */
    GAUSSIAN
  }

  /** Hears how far a run has got. It may be called from several threads at once. */
  @FunctionalInterface
  public interface Listener {
    /**
     * Hears of {@code done} of {@code total} units of a stage; a total of 0 is not yet known.
     *
     * @return false to cancel the run
     */
    boolean proceed(String stage, long done, long total);
  }

  private final Specification specification;
  private final @Nullable Device device;
  private final Listener listener;
  private final @Nullable SetSizes sizes;

  private record SetSizes(int least, int most) {}

  private WideTest(
      Specification specification,
      @Nullable Device device,
      Listener listener,
      @Nullable SetSizes sizes) {
    this.specification = specification;
    this.device = device;
    this.listener = listener;
    this.sizes = sizes;
  }

  private WideTest with(Supplier<Specification> changed) {
    return new WideTest(LibrarySpelling.SAMPLES.of(changed), device, listener, sizes);
  }

  private WideTest withInference(UnaryOperator<Inference> change) {
    return with(() -> specification.with(change.apply(specification.inference())));
  }

  /** Returns the names that {@link #of(String)} takes. */
  public static List<String> methods() {
    return MethodRegistry.names();
  }

  /** Returns the method with a name from {@link #methods}. */
  public static WideTest of(String method) {
    Objects.requireNonNull(method, "method");
    return own(LibrarySpelling.SAMPLES.of(() -> MethodRegistry.find(method)));
  }

  /**
   * Returns several methods, on shared draws: names, {@code "all"}, or none for the command line's
   * defaults.
   */
  public static WideTest ofMethods(String... methods) {
    List<String> names = List.of(Objects.requireNonNull(methods, "methods"));
    return selecting(LibrarySpelling.SAMPLES.of(() -> MethodSelection.of(names)));
  }

  /** Returns the permutation or sign-flip test of a caller's own statistic. */
  public static WideTest ofStatistic(Statistic statistic) {
    Objects.requireNonNull(statistic, "statistic");
    return own(new OwnStatistic(statistic::of, false));
  }

  /** Returns DiProPerm along a caller's own direction, with the statistic md, t or auc. */
  public static WideTest ofDirection(Direction direction, String statistic) {
    Objects.requireNonNull(direction, "direction");
    Objects.requireNonNull(statistic, "statistic");
    return own(
        OwnStatistic.along(
            direction::fit, Setting.parseChoice(DirectionProblem.Reduction.class, statistic)));
  }

  /** Returns DiProPerm along the centroid, dwd or svm direction, with a caller's own statistic. */
  public static WideTest ofProjections(String direction, ProjectionStatistic statistic) {
    Objects.requireNonNull(direction, "direction");
    Objects.requireNonNull(statistic, "statistic");
    String name =
        Setting.word(Setting.parseChoice(DirectionProblem.Direction.class, direction)) + "-md";
    return own(new OwnReduction(MethodRegistry.find(name), statistic::of));
  }

  private static WideTest own(Method method) {
    return selecting(MethodSelection.of(method));
  }

  private static WideTest selecting(MethodSelection methods) {
    return new WideTest(Specification.of(methods), null, (stage, done, total) -> true, null);
  }

  /** Sets the metric of a method that takes one. The default is Euclidean. */
  public WideTest withMetric(Metric metric) {
    Objects.requireNonNull(metric, "metric");
    return with(() -> specification.with(specification.settings().with(Setting.METRIC, metric)));
  }

  /** Sets a method's option as on the command line: {@code withOption("slices", "6x10")}. */
  public WideTest withOption(String name, String value) {
    Setting<?> setting = MethodRegistry.settings().get(Objects.requireNonNull(name, "name"));
    Objects.requireNonNull(value, "the value of " + name);
    if (setting == null) {
      throw new IllegalArgumentException(
          "there is no option '%s'; use one of %s"
              .formatted(name, String.join(", ", MethodRegistry.settings().keySet())));
    }
    return with(() -> specification.with(specification.settings().withText(setting, value)));
  }

  /** Sets the shape into which {@code kronecker} slices each sample. */
  public WideTest withSlices(int rows, int columns) {
    return withOption("slices", rows + "x" + columns);
  }

  /**
   * Sets the penalty of DWD or the SVM, in units of the median squared distance between the groups.
   */
  public WideTest withPenalty(double penalty) {
    return withOption("penalty", Double.toString(penalty));
  }

  /** Sets how many neighbours {@code nearest-neighbor} counts. */
  public WideTest withNeighbors(int neighbors) {
    return withOption("neighbors", Integer.toString(neighbors));
  }

  /** Sets the scores of {@code path-signed-rank}: one per position, from the centre outwards. */
  public WideTest withPathScores(double... scores) {
    Settings settings =
        specification
            .settings()
            .with(PathMethods.SCORES, Objects.requireNonNull(scores, "scores").clone());
    return with(() -> specification.with(settings));
  }

  /** Sets the null distribution: auto, permutation, asymptotic or gaussian. */
  public WideTest withNull(String name) {
    return withNull(Setting.parseChoice(Null.class, Objects.requireNonNull(name, "name")));
  }

  /** Sets the null distribution. */
  public WideTest withNull(Null choice) {
    Inference.Null same = Inference.Null.valueOf(Objects.requireNonNull(choice, "choice").name());
    return withInference(inference -> inference.with(same));
  }

  /** Sets the most draws. If there are no more arrangements than that, all are enumerated. */
  public WideTest withPermutations(int draws) {
    if (draws < 1) {
      throw new IllegalArgumentException(
          "the number of permutations must be positive; got " + draws);
    }
    return with(new StoppingRule(draws, specification.inference().stopping().exceedances()));
  }

  /** Stops at so many exceedances, with a p-value that stays valid. 0 never stops early. */
  public WideTest withSequential(int exceedances) {
    return with(new StoppingRule(specification.inference().stopping().most(), exceedances));
  }

  private WideTest with(StoppingRule stopping) {
    refuseSequential(specification.inference().joint(), stopping);
    return withInference(inference -> inference.with(stopping));
  }

  /** Adds Westfall–Young family-wise p-values to a screen. Every set then takes every draw. */
  public WideTest withFamilyWise() {
    refuseSequential(true, specification.inference().stopping());
    return withInference(
        inference ->
            new Inference(
                inference.choice(),
                inference.stopping(),
                inference.combine(),
                true,
                inference.tailFloor()));
  }

  /**
   * Adds the result {@code combined}: the smallest p-value of the methods, calibrated on their
   * draws.
   */
  public WideTest withCombined() {
    refuseSequential(true, specification.inference().stopping());
    return withInference(
        inference ->
            new Inference(
                inference.choice(),
                inference.stopping(),
                true,
                inference.fwer(),
                inference.tailFloor()));
  }

  private static void refuseSequential(boolean joint, StoppingRule stopping) {
    if (joint && stopping.exceedances() > 0) {
      throw new IllegalArgumentException(
          "withFamilyWise and withCombined give every test every draw; leave out withSequential");
    }
  }

  /**
   * Estimates a p-value that is too small to count by multilevel splitting, down to a floor such as
   * 1e-50. Such a p-value has an error, which {@link TestResult#pInterval} gives.
   */
  public WideTest withTail(double floor) {
    return withInference(inference -> inference.withTail(floor));
  }

  /** Sets how many features with the largest loadings a result names. The default is 10. */
  public WideTest withTopFeatures(int count) {
    if (count < 0) {
      throw new IllegalArgumentException(
          "the number of top features cannot be negative; got " + count);
    }
    return with(() -> specification.withTopFeatures(count));
  }

  /**
   * Sets the sizes within which a file's sets are tested. The default is 10 to 500 features
   * present.
   */
  public WideTest withSetSizes(int least, int most) {
    if (least < 1 || most < least) {
      throw new IllegalArgumentException(
          "set sizes need 1 <= least <= most; got %s and %s".formatted(least, most));
    }
    return new WideTest(specification, device, listener, new SetSizes(least, most));
  }

  /** Sets the seed of the draws, and of every other random choice. */
  public WideTest withSeed(long seed) {
    return with(() -> specification.withSeed(seed));
  }

  /** Sets the level of randomised tests and of warnings. The default is 0.05. */
  public WideTest withAlpha(double alpha) {
    return with(() -> specification.withAlpha(alpha));
  }

  /** Runs on a device that the caller opens and closes. */
  public WideTest withDevice(Device device) {
    return new WideTest(specification, Objects.requireNonNull(device, "device"), listener, sizes);
  }

  /** Reports progress to a listener, which can cancel. */
  public WideTest withListener(Listener listener) {
    return new WideTest(specification, device, Objects.requireNonNull(listener, "listener"), sizes);
  }

  /**
   * Tests the samples with one method, or returns the combined result of several.
   *
   * @throws java.util.concurrent.CancellationException if the listener cancels, or this thread is
   *     interrupted
   */
  public TestResult run(Samples samples) {
    return sole(testAll(samples)).get(0);
  }

  /**
   * Tests each set of features, on shared draws.
   *
   * @param sets the positions of each set's features, from 0, by the set's name
   * @return each set's result by its name, in rising order of p-value
   * @throws java.util.concurrent.CancellationException if the listener cancels, or this thread is
   *     interrupted
   */
  public Map<String, TestResult> screen(Samples samples, Map<String, int[]> sets) {
    Map<String, TestResult> results = new LinkedHashMap<>();
    sole(screenAll(samples, sets))
        .forEach(result -> results.put(result.set().orElseThrow(), result));
    return results;
  }

  private List<TestResult> sole(List<TestResult> results) {
    List<TestResult> kept =
        results.stream()
            .filter(
                result ->
                    !specification.inference().combine()
                        || result.method().equals(Analysis.COMBINED))
            .toList();
    if (kept.stream().map(TestResult::method).distinct().count() != 1) {
      throw new IllegalArgumentException(
          "several methods give several results; use testAll or screenAll, or withCombined");
    }
    return kept;
  }

  /** Returns the result of each method, as {@link #run} does for one. */
  public List<TestResult> testAll(Samples samples) {
    LibraryRun run = start(LibrarySpelling.SAMPLES, false);
    return run.results(
        () -> samples.open(run.warnings()::add),
        null,
        Objects.requireNonNull(samples, "samples").centred());
  }

  /** Returns the result of each hypothesis and method, in the order of {@code widestat test}. */
  public List<TestResult> testAll(Dataset data) {
    return start(LibrarySpelling.DATASET, false)
        .results(
            () -> data.open(null, specification.seed()),
            null,
            Objects.requireNonNull(data, "data").centred());
  }

  /** Returns the result of each set and method, as {@link #screen} does for one method. */
  public List<TestResult> screenAll(Samples samples, Map<String, int[]> sets) {
    Objects.requireNonNull(sets, "sets");
    if (!Objects.requireNonNull(samples, "samples").hasFeatures()) {
      throw new IllegalArgumentException("a screen needs the features, not distances");
    }
    LibraryRun run = start(LibrarySpelling.SAMPLES, false);
    return run.results(
        () -> samples.open(run.warnings()::add),
        study -> PositionSets.collect(study, sets),
        samples.centred());
  }

  /**
   * Screens a file of sets or regions, and returns the rows of {@code widestat screen} in their
   * order.
   */
  public List<TestResult> screenAll(Dataset data, Path sets) {
    Objects.requireNonNull(sets, "sets");
    SetSizes limits =
        sizes == null ? new SetSizes(SetMatching.MIN_SIZE, SetMatching.MAX_SIZE) : sizes;
    return start(LibrarySpelling.DATASET, true)
        .results(
            () -> data.open(sets, specification.seed()),
            study -> SetMatching.collect(study, sets, limits.least, limits.most),
            Objects.requireNonNull(data, "data").centred());
  }

  private LibraryRun start(LibrarySpelling spelling, boolean readsSets) {
    List<String> warnings = new ArrayList<>();
    if (sizes != null && !readsSets) {
      warnings.add("withSetSizes has no effect without a file of sets");
    }
    return new LibraryRun(
        specification, device == null ? Device.shared() : device, listener, spelling, warnings);
  }
}
