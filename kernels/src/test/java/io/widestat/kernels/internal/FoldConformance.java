package io.widestat.kernels.internal;

import static io.widestat.kernels.internal.Conformance.assertClose;
import static io.widestat.kernels.internal.Conformance.gaussian;
import static org.assertj.core.api.Assertions.assertThat;

import io.widestat.kernels.Metric;
import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.arrays.Slab;
import io.widestat.kernels.internal.threads.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Folds: every metric, awkward sizes and extreme values. */
public interface FoldConformance extends Conformance {
  /** Returns the Gram matrix, and every named kind of metric both plain and reflected. */
  static List<PairwiseFunction> everyFunction() {
    List<PairwiseFunction> functions = new ArrayList<>(List.of(PairwiseFunction.gram()));
    for (String name :
        "manhattan euclidean lp:1.5 lp:3 lp:4 lp:2.5 chebyshev bounded exponential log"
            .split(" ", -1)) {
      functions.add(new PairwiseFunction.Distance(Metric.parse(name)));
      functions.add(new PairwiseFunction.Reflected(Metric.parse(name)));
    }
    return functions;
  }

  /**
   * Folds a table with one row per feature, in slabs of the given widths and then the rest. All
   * slabs share one array, with NaN after their values and, once they were added, in their place.
   */
  static List<Matrix> fold(
      Backend backend, Matrix x, List<PairwiseFunction> functions, int... widths) {
    int n = x.columns();
    double[] buffer = new double[x.values().length + 70];
    Arrays.fill(buffer, Double.NaN);
    try (Fold fold = backend.fold(n, functions)) {
      for (int s = 0, from = 0; s <= widths.length; s++) {
        int width = s < widths.length ? widths[s] : x.rows() - from;
        System.arraycopy(x.values(), from * n, buffer, 0, width * n);
        double[] before = buffer.clone();
        fold.add(new Slab(n, width, buffer));
        assertThat(Arrays.equals(buffer, before)).as("slab unchanged").isTrue();
        Arrays.fill(buffer, Double.NaN);
        from += width;
      }
      return fold.finish();
    }
  }

  /** Checks a fold against the plain one: distances relatively, products against the norms. */
  static void assertFolds(
      Backend backend,
      Precision precision,
      Matrix x,
      List<PairwiseFunction> functions,
      int... widths) {
    double tolerance = precision == Precision.DOUBLE ? 1e-9 : 2e-5;
    List<Matrix> expected = fold(Conformance.plain(), x, functions);
    List<Matrix> actual = fold(backend, x, functions, widths);
    assertThat(actual).hasSameSizeAs(functions);
    int n = x.columns();
    // Rounding the data to floats moves a distance by a share of the data, not of the distance.
    double rounding =
        precision == Precision.DOUBLE
            ? 0
            : 1e-6 * Arrays.stream(x.values()).map(Math::abs).max().orElse(0);
    for (int p = 0; p < functions.size(); p++) {
      String what = functions.get(p) + " of " + n + " x " + x.rows() + " in " + precision;
      Matrix want = expected.get(p);
      Matrix got = actual.get(p);
      assertThat(got.rows()).isEqualTo(n);
      assertThat(Arrays.equals(got.values(), got.transposed().values())).as(what).isTrue();
      for (int e = 0; e < n * n; e++) {
        double value = want.values()[e];
        double within =
            functions.get(p) instanceof PairwiseFunction.Gram
                ? tolerance * Math.sqrt(want.get(e / n, e / n)) * Math.sqrt(want.get(e % n, e % n))
                : value == 0 ? 0 : tolerance * value + rounding;
        assertClose(what, e, got.values()[e], value, within);
      }
    }
  }

  /** Otherwise a sign flip would not leave the law of a one-sample statistic unchanged. */
  @ParameterizedTest
  @EnumSource(Precision.class)
  default void negatingASampleSwapsItsDistancesAndTheirReflectionsExactly(Precision precision) {
    List<PairwiseFunction> both =
        List.of(PairwiseFunction.euclidean(), new PairwiseFunction.Reflected(Metric.EUCLIDEAN));
    Matrix x = gaussian(40, 9, 11);
    List<Matrix> before = fold(backend(precision), x, both);
    for (int k = 0; k < x.rows(); k++) {
      x.set(k, 4, -x.get(k, 4));
    }
    List<Matrix> after = fold(backend(precision), x, both);
    for (int j = 0; j < x.columns(); j++) {
      for (int p = 0; p < 2 && j != 4; p++) {
        assertThat(after.get(p).get(4, j)).isEqualTo(before.get(1 - p).get(4, j));
      }
    }
  }

  private static List<PairwiseFunction> cheapFunctions() {
    return List.of(
        PairwiseFunction.gram(),
        PairwiseFunction.euclidean(),
        new PairwiseFunction.Reflected(Metric.MANHATTAN));
  }

  private static Matrix samples(double[]... rows) {
    return Matrix.of(rows).transposed();
  }

  private double distance(Precision precision, Metric metric, double[]... rows) {
    List<PairwiseFunction> functions = List.of(new PairwiseFunction.Distance(metric));
    return fold(backend(precision), samples(rows), functions).get(0).get(0, 1);
  }

  @ParameterizedTest
  @EnumSource(Precision.class)
  default void foldsEveryMetricInOnePass(Precision precision) {
    assertFolds(backend(precision), precision, gaussian(37, 17, 1), everyFunction(), 5, 0, 1);
    assertFolds(backend(precision), precision, gaussian(7, 67, 2), everyFunction());
    assertFolds(backend(precision), precision, gaussian(530, 3, 3), everyFunction());
  }

  @ParameterizedTest
  @EnumSource(Precision.class)
  default void foldsSampleCountsAroundEveryTile(Precision precision) {
    for (int n :
        new int[] {1, 2, 3, 4, 5, 7, 8, 9, 15, 16, 17, 31, 32, 33, 63, 64, 65, 127, 128, 129}) {
      assertFolds(backend(precision), precision, gaussian(19, n, n), cheapFunctions());
    }
  }

  @ParameterizedTest
  @EnumSource(Precision.class)
  default void foldsFeatureCountsAroundEveryBlock(Precision precision) {
    for (int d : new int[] {0, 1, 2, 7, 8, 9, 15, 16, 17, 255, 256, 257, 511, 512, 513, 1025}) {
      assertFolds(backend(precision), precision, gaussian(d, 6, d), cheapFunctions());
    }
    assertFolds(backend(precision), precision, gaussian(4097, 5, 4), cheapFunctions(), 1, 2047, 3);
  }

  @ParameterizedTest
  @EnumSource(Precision.class)
  default void putsEqualSamplesAtExactlyZero(Precision precision) {
    Matrix x = gaussian(21, 9, 5);
    for (int k = 0; k < x.rows(); k++) {
      x.set(k, 7, x.get(k, 2));
    }
    assertFolds(backend(precision), precision, x, everyFunction(), 8);
  }

  @ParameterizedTest
  @EnumSource(Precision.class)
  default void keepsTheDigitsOfSamplesFarFromTheOrigin(Precision precision) {
    assertThat(distance(precision, Metric.EUCLIDEAN, new double[] {1e8}, new double[] {1e8 + 1}))
        .isEqualTo(1);
  }

  @Test
  default void keepsTheDigitsOfAClosePairAmongDistantSamples() {
    Matrix x = gaussian(40, 6, 6);
    for (int k = 0; k < x.rows(); k++) {
      for (int i = 0; i < 4; i++) {
        x.set(k, i, 1e8 * x.get(k, i));
      }
      x.set(k, 4, x.get(k, 0) + 1e-3 * x.get(k, 4));
      x.set(k, 5, -x.get(k, 1) + 1e-3 * x.get(k, 5));
    }
    assertFolds(backend(Precision.DOUBLE), Precision.DOUBLE, x, everyFunction(), 11);
  }

  @ParameterizedTest
  @EnumSource(Precision.class)
  default void survivesAHugeExponent(Precision precision) {
    double distance =
        distance(precision, Metric.lp(1000), new double[4], new double[] {1, 2, 3, 4});
    assertClose("lp:1000", 0, distance, 4, precision == Precision.DOUBLE ? 1e-12 : 1e-5);
  }

  @ParameterizedTest
  @EnumSource(Precision.class)
  default void neitherOverflowsNorUnderflows(Precision precision) {
    List<PairwiseFunction> functions =
        everyFunction().stream()
            .filter(function -> !(function instanceof PairwiseFunction.Gram))
            .toList();
    for (double scale : new double[] {1e200, 1e-200, 1e30, 1e-30}) {
      Matrix x = gaussian(9, 4, 7);
      Arrays.setAll(x.values(), e -> scale * x.values()[e]);
      assertFolds(backend(precision), precision, x, functions, 4);
    }
  }

  @Test
  default void keepsATinyDistanceBesideOrdinaryOnes() {
    Matrix x = samples(new double[] {0, 0}, new double[] {3e-200, 4e-200}, new double[] {1, 2});
    assertFolds(backend(Precision.DOUBLE), Precision.DOUBLE, x, everyFunction());
  }

  @ParameterizedTest
  @EnumSource(Precision.class)
  default void foldsACallersOwnMetric(Precision precision) {
    PairwiseFunction own = new PairwiseFunction.Distance(Metric.of(Math::sqrt, sum -> sum * sum));
    List<PairwiseFunction> functions =
        List.of(PairwiseFunction.euclidean(), own, PairwiseFunction.gram());
    assertFolds(backend(precision), precision, gaussian(30, 5, 8), functions, 12);
  }

  @Test
  default void foldsFromSeveralThreadsAtOnce() {
    Backend backend = backend(Precision.DOUBLE);
    try (Workers workers = new Workers(3)) {
      workers.forEach(
          9,
          i -> assertFolds(backend, Precision.DOUBLE, gaussian(20, 4 + i, i), cheapFunctions(), 7));
    }
  }
}
