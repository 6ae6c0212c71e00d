package io.widestat.kernels.internal.cpu.vector;

import static io.widestat.kernels.internal.Conformance.assertClose;
import static io.widestat.kernels.internal.Conformance.gaussian;
import static io.widestat.kernels.internal.FoldConformance.assertFolds;
import static io.widestat.kernels.internal.FoldConformance.everyFunction;
import static io.widestat.kernels.internal.FoldConformance.fold;
import static io.widestat.kernels.internal.Precision.DOUBLE;
import static io.widestat.kernels.internal.Precision.SINGLE;
import static io.widestat.kernels.internal.cpu.vector.Blocking.BLOCK;
import static io.widestat.kernels.internal.cpu.vector.Blocking.DEPTH;
import static io.widestat.kernels.internal.cpu.vector.Blocking.FEW_SAMPLES;
import static io.widestat.kernels.internal.cpu.vector.Blocking.FLOAT_PANEL;
import static io.widestat.kernels.internal.cpu.vector.Blocking.PANEL;
import static io.widestat.kernels.internal.cpu.vector.Blocking.RUNS;
import static org.assertj.core.api.Assertions.assertThat;

import io.widestat.kernels.Metric;
import io.widestat.kernels.internal.Backend;
import io.widestat.kernels.internal.Conformance;
import io.widestat.kernels.internal.PairwiseFunction;
import io.widestat.kernels.internal.Precision;
import io.widestat.kernels.internal.Summand;
import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.arrays.Slab;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class TiledFoldTest {
  private static final List<PairwiseFunction> CHEAP =
      List.of(
          PairwiseFunction.gram(),
          PairwiseFunction.euclidean(),
          new PairwiseFunction.Reflected(Metric.MANHATTAN));

  private final Backend scalar = KernelVariants.scalar(DOUBLE);

  private static double[][] values(List<Matrix> matrices) {
    return matrices.stream().map(Matrix::values).toArray(double[][]::new);
  }

  private static IntStream around(int... sizes) {
    return Arrays.stream(sizes).flatMap(size -> IntStream.of(size - 1, size, size + 1));
  }

  @Test
  void foldsSamplesAroundEveryPanelAndBlock() {
    around(PANEL, 2 * PANEL, BLOCK, FEW_SAMPLES, 2 * BLOCK)
        .forEach(n -> assertFolds(scalar, DOUBLE, gaussian(5, n, n), CHEAP, 2));
    assertFolds(
        scalar, DOUBLE, gaussian(2, 8 * BLOCK + 1, 1), List.of(PairwiseFunction.euclidean()));
    assertFolds(scalar, DOUBLE, gaussian(3, FEW_SAMPLES + 5, 1), everyFunction(), 1);
  }

  @Test
  void foldsFeaturesAroundEveryRun() {
    around(DEPTH, 2 * DEPTH)
        .forEach(d -> assertFolds(scalar, DOUBLE, gaussian(d, 5, d), everyFunction()));
    around(RUNS * DEPTH)
        .forEach(
            d ->
                assertFolds(
                    scalar,
                    DOUBLE,
                    gaussian(d, FEW_SAMPLES + 1, d),
                    List.of(PairwiseFunction.euclidean()),
                    1,
                    DEPTH - 1,
                    DEPTH + 1,
                    0,
                    300));
  }

  @Test
  void joinsThePartsOfManyFeatures() {
    assertFolds(scalar, DOUBLE, gaussian(4001, 13, 1), everyFunction(), 3000);
  }

  @ParameterizedTest
  @ValueSource(ints = {9, FEW_SAMPLES + 1})
  void joinsUnsafeRunsWithTheRest(int samples) {
    Matrix x = gaussian(3 * DEPTH, samples, 2);
    for (int k = 0; k < x.rows(); k++) {
      x.set(k, 0, 0);
      x.set(k, 1, 0);
    }
    x.set(DEPTH + 5, 1, 1e-250);
    x.set(2 * DEPTH + 9, 3, 1e250);
    assertFolds(scalar, DOUBLE, x, List.of(PairwiseFunction.euclidean()), 7);
  }

  /**
   * Large values shorten the runs of products; small ones try the series where they could cancel.
   */
  @ParameterizedTest
  @ValueSource(doubles = {1e-280, 1e-17, 1e-7, 0.1, 30, 1e4, 1e30, 1e150, 1e287, 3e307})
  void keepsTheDigitsOfEveryTermAtEveryScale(double scale) {
    Matrix x = gaussian(DEPTH + 9, 4, 3);
    Arrays.setAll(x.values(), e -> scale * x.values()[e]);
    for (String name :
        List.of(
            "bounded", "exponential", "log", "lp:1.001", "lp:1.7", "lp:11.9", "lp:1.5", "lp:4")) {
      List<PairwiseFunction> function = List.of(new PairwiseFunction.Distance(Metric.parse(name)));
      double[] expected = fold(Conformance.plain(), x, function).get(0).values();
      double[] actual = fold(scalar, x, function).get(0).values();
      for (int e = 0; e < expected.length; e++) {
        assertClose(name, e, actual[e], expected[e], 1e-12 * expected[e]);
      }
    }
  }

  @Test
  void hasSeriesThatAreRightForEachSingleTerm() {
    SplittableRandom random = new SplittableRandom(4);
    for (int i = 0; i < 20_000; i++) {
      double t = Math.exp(random.nextDouble(-30, 5));
      assertClose("power", i, Series.exp2(0.7 * Series.log2(t)) / Math.pow(t, 0.7), 1, 2e-12);
      assertClose("exponential", i, Series.oneMinusExp(t) / -Math.expm1(-t), 1, 2e-12);
      assertClose("log", i, Series.log1p(t) / Math.log1p(t), 1, 1e-15);
    }
  }

  @Test
  void givesTheSameBitsOnVectors() {
    Matrix x = gaussian(11, PANEL + 5, 5);
    for (int k = 0; k < x.rows(); k++) {
      x.set(k, 3, x.get(k, 9));
      x.set(k, 4, 100 * x.get(k, 4));
      x.set(k, 5, 0);
    }
    KernelVariants.assertSameOnVectors(
        DOUBLE, backend -> values(fold(backend, x, everyFunction())));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1e-200, -1e-200, 1e200, Double.MIN_VALUE})
  void findsAnUnsafeValueInAnyLaneOnVectors(double value) {
    for (int at = 0; at < MagnitudeScan.STRETCH + 3; at += 7) {
      double[] values = new double[MagnitudeScan.STRETCH + 3];
      Arrays.fill(values, -0.5);
      values[at] = value;
      double expected = value == 0 ? 0.5 : value > 1 ? value : Double.POSITIVE_INFINITY;
      assertThat(MagnitudeScan.largest(values, 0, values.length, 1e-100, true)).isEqualTo(expected);
      assertThat(MagnitudeScan.largest(values, 0, values.length, 1e-100, false))
          .isEqualTo(expected);
    }
  }

  @Test
  void givesTheSameBitsOnVectorsOfFloats() {
    int samples = FLOAT_PANEL + 5;
    Slab slab = new Slab(samples, 9, gaussian(9, samples, 6).values());
    // A fold this small would stay in double precision, so this goes to the panels themselves.
    for (PairwiseFunction function : CHEAP) {
      FoldPlan plan =
          new FoldPlan(
              samples,
              List.of(function),
              SINGLE,
              Map.of(Summand.of(function), new WarmUp(KernelChoice.SCALAR)));
      double[][] sums = new double[2][samples * samples];
      for (int version = 0; version < 2; version++) {
        Panels<?> panels = plan.panels(new Scratch());
        assertThat(panels.append(slab, 0, 9, version == 1)).isTrue();
        TriangleBlock block = TriangleBlock.whole(plan.sums.get(0), samples);
        panels.sweep(block, version == 1);
        panels.drain(block, sums[version], version == 1);
      }
      for (int i = 0; i < samples; i++) {
        assertThat(Arrays.copyOfRange(sums[1], i * samples, i * samples + i + 1))
            .isEqualTo(Arrays.copyOfRange(sums[0], i * samples, i * samples + i + 1));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"40, 9000, DOUBLE", "40, 9000, SINGLE", "300, 300, DOUBLE", "300, 300, SINGLE"})
  void givesTheSameBitsOnAnyThreads(int samples, int features, Precision precision) {
    Matrix x = gaussian(features, samples, 7);
    KernelVariants.assertSameOnThreads(
        precision, backend -> values(fold(backend, x, CHEAP, features / 3)));
  }

  @ParameterizedTest
  @CsvSource({"47, 2000", "49, 2000", "97, 500", "289, 140"})
  void staysWithinTheDocumentedBoundInSinglePrecision(int samples, int features) {
    Matrix x = gaussian(features, samples, 8);
    assertFolds(KernelVariants.scalar(SINGLE), SINGLE, x, CHEAP);
    Arrays.setAll(x.values(), e -> 1e8 + x.values()[e]);
    List<PairwiseFunction> euclidean = List.of(PairwiseFunction.euclidean());
    double[] expected = fold(scalar, x, euclidean).get(0).values();
    double[] actual = fold(KernelVariants.scalar(SINGLE), x, euclidean).get(0).values();
    assertThat(Arrays.equals(actual, expected)).as("done in double precision").isFalse();
    for (int e = 0; e < expected.length; e++) {
      // A sample is about √(1.45 d) from the centre, which is the median of three.
      assertClose(
          "offset", e, actual[e], expected[e], 4e-6 * expected[e] + 6e-8 * 3 * Math.sqrt(features));
    }
  }

  @ParameterizedTest
  @CsvSource({"50, 500, 1", "50, 2000, 1e30", "50, 2000, 1e-30"})
  void leavesSmallFoldsAndValuesBeyondFloatsInDoublePrecision(
      int samples, int features, double scale) {
    Matrix x = gaussian(features, samples, 9);
    Arrays.setAll(x.values(), e -> scale * x.values()[e]);
    assertFolds(KernelVariants.scalar(SINGLE), DOUBLE, x, CHEAP);
  }

  @ParameterizedTest
  @EnumSource(Precision.class)
  void swapsDistancesWithTheirReflectionsWhenASampleIsNegated(Precision precision) {
    Matrix x = gaussian(2000, 50, 10);
    List<PairwiseFunction> both =
        List.of(PairwiseFunction.euclidean(), new PairwiseFunction.Reflected(Metric.EUCLIDEAN));
    List<Matrix> before = fold(KernelVariants.scalar(precision), x, both);
    for (int k = 0; k < x.rows(); k++) {
      x.set(k, 0, -x.get(k, 0));
    }
    List<Matrix> after = fold(KernelVariants.scalar(precision), x, both);
    for (int j = 1; j < 50; j++) {
      assertThat(after.get(0).get(0, j)).isEqualTo(before.get(1).get(0, j));
      assertThat(after.get(1).get(0, j)).isEqualTo(before.get(0).get(0, j));
    }
  }
}
