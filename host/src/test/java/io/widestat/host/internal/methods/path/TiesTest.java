package io.widestat.host.internal.methods.path;

import static org.assertj.core.api.Assertions.assertThat;

import io.widestat.host.internal.analysis.FeaturePass;
import io.widestat.host.internal.analysis.MethodRegistry;
import io.widestat.host.internal.analysis.Trial;
import io.widestat.host.internal.data.Data;
import io.widestat.host.internal.design.Hypothesis;
import io.widestat.host.internal.methods.DataRequirements;
import io.widestat.host.internal.methods.PreparedTest;
import io.widestat.host.internal.methods.Settings;
import io.widestat.host.internal.methods.graph.PointClouds;
import io.widestat.kernels.Metric;
import io.widestat.kernels.internal.PairwiseFunction;
import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.arrays.Slab;
import io.widestat.kernels.internal.cpu.plain.PlainBackend;
import io.widestat.kernels.internal.threads.Workers;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;

/**
 * On tied data listed in the worst order, each statistic keeps its null distribution over the
 * seeds.
 */
class TiesTest {
  private static final int SEEDS = 1500;

  /**
   * Compares the statistic over the seeds with its distribution over all labellings, under the same
   * seeds.
   */
  private static void assertNullDistribution(
      String name, String search, IntFunction<Data> data, int... sizes) {
    Hypothesis hypothesis = Hypothesis.of(Trial.sorted(sizes));
    Settings settings = Settings.DEFAULTS.withText(PathSearch.SETTING, search);
    List<byte[]> labellings = PointClouds.labellings(sizes);
    SplittableRandom random = new SplittableRandom(1);
    TreeMap<Double, Integer> excess = new TreeMap<>();
    for (int seed = 0; seed < SEEDS; seed++) {
      PreparedTest test =
          MethodRegistry.find(name)
              .prepare(data.apply(seed), PointClouds.context(hypothesis, settings, seed));
      excess.merge(PointClouds.value(test, hypothesis.observed().values()), 1, Integer::sum);
      excess.merge(
          PointClouds.value(test, labellings.get(random.nextInt(labellings.size()))),
          -1,
          Integer::sum);
    }
    int gap = 0;
    for (int difference : excess.values()) {
      gap += difference;
      // The two-sample Kolmogorov–Smirnov bound at a level of 1e-4.
      assertThat((double) Math.abs(gap))
          .as("%s, %s", name, search)
          .isLessThan(2.23 * Math.sqrt(2.0 * SEEDS));
    }
  }

  private static Data data(double[][] x) {
    DataRequirements needs = CoveringPath.needs(Metric.EUCLIDEAN, true);
    return FeaturePass.of(Slab.ofSamples(x), needs, new PlainBackend(new Workers(1)));
  }

  private static void assertGroupTests(IntFunction<Data> data) {
    for (String name :
        List.of(
            "path-runs", "path-wilcoxon", "friedman-rafsky", "nearest-neighbor", "cross-match")) {
      assertNullDistribution(name, "greedy", data, 4, 4);
    }
    assertNullDistribution("path-runs", "exact", data, 4, 4);
    assertNullDistribution("path-runs", "greedy", data, 3, 3, 2);
  }

  private static void assertOneSampleTests(IntFunction<Data> data) {
    for (String name : List.of("path-runs", "path-signed-rank")) {
      assertNullDistribution(name, "greedy", data, 8);
      assertNullDistribution(name, "exact", data, 8);
    }
  }

  private static IntFunction<Data> drawn(int features, DoubleUnaryOperator fromGaussian) {
    return seed -> data(PointClouds.map(PointClouds.gaussian(8, features, seed), fromGaussian));
  }

  @Test
  void identicalRowsAndSamplesAtTheCentre() {
    Data zeros = data(new double[8][2]);
    assertGroupTests(seed -> zeros);
    assertOneSampleTests(seed -> zeros);
  }

  @Test
  void sparseCounts() {
    assertGroupTests(drawn(3, z -> z > 1 ? 1 : 0));
  }

  @Test
  void mostlyZeros() {
    assertOneSampleTests(drawn(3, z -> Math.abs(z) > 1.3 ? Math.signum(z) : 0));
  }

  @Test
  void valuesThatCentringLeavesNotQuiteSymmetric() {
    assertOneSampleTests(drawn(1, z -> (z > 0 ? 0.3 : 0.1) - 0.2));
  }

  /** Equal distances, as a kernel might give them: a little shorter among the first samples. */
  private static Matrix uneven(double length) {
    Matrix matrix = new Matrix(8, 8);
    Arrays.setAll(matrix.values(), k -> length + (k / 8 + k % 8 - 7) * Math.ulp(length));
    return matrix;
  }

  @Test
  void roundingThatFollowsFileOrderOrSigns() {
    Data data =
        new Data(
            8,
            1,
            Map.of(
                PairwiseFunction.euclidean(),
                uneven(1),
                new PairwiseFunction.Reflected(Metric.EUCLIDEAN),
                uneven(1 + 1e-15)),
            null);
    assertGroupTests(seed -> data);
    assertOneSampleTests(seed -> data);
  }
}
