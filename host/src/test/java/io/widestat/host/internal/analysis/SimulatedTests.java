package io.widestat.host.internal.analysis;

import io.widestat.host.internal.design.Design;
import io.widestat.host.internal.design.Hypothesis;
import io.widestat.host.internal.methods.Diagnostics;
import io.widestat.host.internal.methods.Method;
import io.widestat.host.internal.methods.Settings;
import io.widestat.host.internal.resampling.StoppingRule;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The results of one method, in one design, on data sets whose truth is known. */
record SimulatedTests(Method method, int groups) {
  /** Null data, symmetric about 0 and listed group by group. */
  enum Noise {
    /** Multivariate Cauchy. */
    HEAVY_TAILED,
    /** A strong common factor, on features of very different scales. */
    CORRELATED,
    /** Mostly zeros, so that many rows and most distances are equal. */
    TIED,
    /** Two strata that differ in mean and spread, and hold the groups in unlike shares. */
    STRATIFIED;

    private double[] sample(SplittableRandom random, int features, int stratum) {
      double common = random.nextGaussian();
      return IntStream.range(0, features)
          .mapToDouble(
              k ->
                  switch (this) {
                    case HEAVY_TAILED -> random.nextGaussian() / Math.abs(common);
                    case CORRELATED -> (3 * common + random.nextGaussian()) * (1 + 4 * (k % 3));
                    case TIED ->
                        random.nextInt(features) == 0 ? (random.nextBoolean() ? 1 : -1) : 0;
                    case STRATIFIED -> 4 * stratum + (1 + stratum) * random.nextGaussian();
                  })
          .toArray();
    }
  }

  /** Few enough for the methods that need more samples than features. */
  private static final int NARROW = 4;

  private static final int WIDE = 20;

  @Override
  public String toString() {
    return method.name() + ", " + Design.ofGroups(groups);
  }

  List<Noise> noises() {
    return Stream.of(Noise.values())
        .filter(noise -> groups > 1 || noise != Noise.STRATIFIED)
        .toList();
  }

  /** Tests null data. No two methods, designs or repetitions share their data or their draws. */
  List<Result> underTheNull(Noise noise, int repetitions) {
    Hypothesis hypothesis = hypothesis(noise == Noise.STRATIFIED);
    int wide = takes(hypothesis, WIDE) ? WIDE : NARROW;
    return repeat(
        noise.name(),
        repetitions,
        (random, repetition) -> {
          double[][] data = new double[hypothesis.samples()][];
          int features = repetition % 2 == 0 ? wide : NARROW;
          Arrays.setAll(data, i -> noise.sample(random, features, stratum(i)));
          // Half of the tests stop sequentially, whose p-values have to be valid too.
          StoppingRule stopping = new StoppingRule(9, repetition % 4 < 2 ? 0 : 2);
          return test(hypothesis, stopping, random.nextLong(), data);
        });
  }

  /**
   * Tests normal data with each group so far from the one before, or one sample half as far from 0.
   */
  List<Result> underAShift(double shift, boolean stratified, int repetitions) {
    Hypothesis hypothesis = hypothesis(stratified);
    return repeat(
        "shift " + stratified,
        repetitions,
        (random, repetition) -> {
          double[][] data = new double[hypothesis.samples()][NARROW];
          for (int i = 0; i < data.length; i++) {
            double mean = groups == 1 ? shift / 2 : shift * hypothesis.group(i);
            Arrays.setAll(data[i], k -> mean + random.nextGaussian());
          }
          return test(hypothesis, StoppingRule.fixed(39), random.nextLong(), data);
        });
  }

  /**
   * Tests one small data set under every labelling or every choice of signs, each against all the
   * others. Under the null hypothesis these are equally likely.
   */
  List<Result> underEveryArrangement(boolean stratified) {
    int[] sizes =
        groups == 1 ? new int[] {6} : groups == 2 ? new int[] {4, 4} : new int[] {3, 2, 2};
    int[] sorted = Trial.sorted(sizes);
    int[] strata = IntStream.range(0, sorted.length).map(i -> stratified ? i % 2 : 0).toArray();
    SplittableRandom random = new SplittableRandom(toString().hashCode());
    double[][] data = new double[sorted.length][];
    Arrays.setAll(data, i -> Noise.STRATIFIED.sample(random, NARROW, strata[i]));
    StoppingRule all = StoppingRule.fixed(StoppingRule.ALL);
    int base = Math.max(2, groups);
    List<Result> results = new ArrayList<>();
    for (int code = 0; code < Math.pow(base, sorted.length); code++) {
      int[] labels = new int[sorted.length];
      for (int i = 0, rest = code; i < labels.length; i++, rest /= base) {
        labels[i] = rest % base;
      }
      if (groups == 1) {
        double[][] flipped = new double[data.length][];
        Arrays.setAll(
            flipped, i -> Arrays.stream(data[i]).map(x -> labels[i] == 0 ? x : -x).toArray());
        results.add(test(Hypothesis.of(sorted), all, 1, flipped));
      } else if (Arrays.equals(cells(labels, strata), cells(sorted, strata))) {
        Hypothesis hypothesis = Hypothesis.of(labels);
        results.add(test(stratified ? hypothesis.withStrata(strata) : hypothesis, all, 1, data));
      }
    }
    return results;
  }

  /** Returns what relabelling keeps: the number of samples of each group in each stratum. */
  private int[] cells(int[] labels, int[] strata) {
    return IntStream.range(0, labels.length)
        .map(i -> strata[i] * groups + labels[i])
        .sorted()
        .toArray();
  }

  private Hypothesis hypothesis(boolean stratified) {
    int[] sizes =
        groups == 1 ? new int[] {16} : groups == 2 ? new int[] {10, 7} : new int[] {7, 4, 6};
    Hypothesis hypothesis = Hypothesis.of(Trial.sorted(sizes));
    return stratified
        ? hypothesis.withStrata(
            IntStream.range(0, hypothesis.samples()).map(SimulatedTests::stratum).toArray())
        : hypothesis;
  }

  /** The second stratum has a third of the first nine samples, and most of the others. */
  private static int stratum(int sample) {
    return (sample % 3 == 0) == (sample < 9) ? 1 : 0;
  }

  private boolean takes(Hypothesis hypothesis, int features) {
    return method.obstacle(hypothesis, features, Settings.DEFAULTS).isEmpty();
  }

  private List<Result> repeat(
      String name, int repetitions, BiFunction<SplittableRandom, Integer, Result> test) {
    long stream = (long) (this + name).hashCode() << 32;
    return IntStream.range(0, repetitions)
        .parallel()
        .mapToObj(repetition -> test.apply(new SplittableRandom(stream + repetition), repetition))
        .toList();
  }

  private Result test(Hypothesis hypothesis, StoppingRule stopping, long seed, double[][] data) {
    return Trial.of(hypothesis)
        // With strata, every draw of a split test fits every split again.
        .set("splits", "3")
        .with(stopping)
        .with(Diagnostics.Depth.ROW)
        .seed(seed)
        .run(MethodSelection.of(method), data)
        .get(0);
  }
}
