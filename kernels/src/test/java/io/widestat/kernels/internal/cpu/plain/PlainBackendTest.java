package io.widestat.kernels.internal.cpu.plain;

import static io.widestat.kernels.internal.Conformance.assertClose;
import static io.widestat.kernels.internal.Conformance.gaussian;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.widestat.kernels.Metric;
import io.widestat.kernels.internal.Backend;
import io.widestat.kernels.internal.Conformance;
import io.widestat.kernels.internal.Fold;
import io.widestat.kernels.internal.FoldConformance;
import io.widestat.kernels.internal.FormConformance;
import io.widestat.kernels.internal.PairwiseFunction;
import io.widestat.kernels.internal.QuadraticForm;
import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.arrays.Slab;
import io.widestat.kernels.internal.draws.Labels;
import io.widestat.kernels.internal.metric.MetricFormula;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds the definition, which every other backend is tested against, to direct formulas. */
class PlainBackendTest {
  private final Backend plain = Conformance.plain();

  private double distance(Metric metric, double[] x, double[] y) {
    Matrix byFeature = Matrix.of(x, y).transposed();
    return FoldConformance.fold(plain, byFeature, List.of(new PairwiseFunction.Distance(metric)))
        .get(0)
        .get(0, 1);
  }

  private static DoubleStream terms(Matrix x, int i, int j, DoubleBinaryOperator term) {
    return IntStream.range(0, x.rows())
        .mapToDouble(k -> term.applyAsDouble(x.get(k, i), x.get(k, j)));
  }

  private static double direct(PairwiseFunction function, Matrix x, int i, int j) {
    Metric metric = function.metric();
    if (metric == null) {
      return terms(x, i, j, (a, b) -> a * b).sum();
    }
    DoubleStream t =
        terms(
            x,
            i,
            j,
            (a, b) -> Math.abs(function instanceof PairwiseFunction.Reflected ? a + b : a - b));
    double p = MetricFormula.of(metric).exponent();
    return switch (metric.toString()) {
      case "chebyshev" -> t.max().orElseThrow();
      case "bounded" -> t.map(v -> v / (1 + v)).sum();
      case "exponential" -> t.map(v -> 1 - Math.exp(-v)).sum();
      case "log" -> t.map(v -> Math.log(1 + v)).sum();
      default -> Math.pow(t.map(v -> Math.pow(v, p)).sum(), 1 / p);
    };
  }

  @ParameterizedTest
  @CsvSource({"7, 23", "2, 16390"})
  void foldsEveryMetricAsItsFormulaSays(int samples, int features) {
    Matrix x = gaussian(features, samples, 1);
    List<PairwiseFunction> functions = new ArrayList<>(FoldConformance.everyFunction());
    functions.add(new PairwiseFunction.Distance(Metric.lp(13)));
    functions.add(new PairwiseFunction.Reflected(Metric.lp(100)));
    List<Matrix> actual = FoldConformance.fold(plain, x, functions, 3);
    for (int p = 0; p < functions.size(); p++) {
      for (int e = 0; e < samples * samples; e++) {
        double expected = direct(functions.get(p), x, e / samples, e % samples);
        assertClose(
            functions.get(p).toString(),
            e,
            actual.get(p).values()[e],
            expected,
            1e-11 * Math.abs(expected));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e300, 1e200, 1e100, 1, 1e-100, 1e-160, 1e-200, 1e-300})
  void scalesWithTheData(double scale) {
    double[] x = {3 * scale, 4 * scale, 5 * scale};
    assertThat(distance(Metric.EUCLIDEAN, new double[3], x) / scale)
        .isCloseTo(Math.sqrt(50), within(1e-12));
    assertThat(distance(Metric.lp(3), new double[3], x) / scale).isCloseTo(6, within(1e-12));
    assertThat(distance(Metric.lp(1000), new double[3], x) / scale).isCloseTo(5, within(1e-12));
    assertThat(distance(Metric.lp(3), x, x)).isZero();
  }

  @Test
  void appliesACallersOwnFinishOnceToTheSumOfAllSlabs() {
    PairwiseFunction own = new PairwiseFunction.Distance(Metric.of(Math::sqrt, sum -> sum * sum));
    Matrix x = new Matrix(3, 2, new double[] {0, 1, 4, 0, -4, 5});
    assertThat(FoldConformance.fold(plain, x, List.of(own), 1, 1).get(0).values())
        .containsExactly(0, 36, 36, 0);
  }

  @Test
  void multipliesInEveryOrientation() {
    Matrix a = Matrix.of(new double[] {1, 2, 3}, new double[] {4, 5, 6});
    Matrix b = Matrix.of(new double[] {7, 8}, new double[] {9, 10}, new double[] {11, 12});
    assertThat(plain.multiply(a, b).values()).containsExactly(58, 64, 139, 154);
    Matrix c = new Matrix(2, 2);
    plain.multiply(b, true, a, true, c);
    assertThat(c.values()).containsExactly(58, 139, 64, 154);
  }

  @ParameterizedTest
  @CsvSource({"1, 2", "9, 2", "64, 2", "65, 2", "11, 3"})
  void evaluatesFormsAsTheDoubleSumSays(int samples, int groups) {
    QuadraticForm form = FormConformance.forms(1, samples, groups).get(0);
    SplittableRandom random = new SplittableRandom(2);
    int draws = 12;
    byte[] values = new byte[draws * samples];
    for (int e = 0; e < values.length; e++) {
      // From no sample with label 0 to all of them.
      values[e] = (byte) (random.nextInt(draws - 1) < e / samples ? 0 : random.nextInt(1, groups));
    }
    Labels labels = new Labels(samples, draws, 0, values);
    double[] actual = Conformance.evaluate(plain.quadraticForms(List.of(form)), 1, labels, null)[0];
    for (int b = 0; b < draws; b++) {
      BigDecimal sum = BigDecimal.ZERO;
      for (int e = 0; e < samples * samples; e++) {
        double weight = form.weights().get(labels.get(b, e / samples), labels.get(b, e % samples));
        sum = sum.add(new BigDecimal(weight * form.matrix().values()[e]), MathContext.DECIMAL128);
      }
      assertClose("form", b, actual[b], sum.doubleValue(), 1e-14 * form.magnitude());
    }
  }

  @Test
  void refusesASlabOfOtherSamples() {
    Fold fold = plain.fold(3, List.of(PairwiseFunction.gram()));
    assertThatThrownBy(() -> fold.add(new Slab(2, 3, new double[6])))
        .hasMessageContaining("2 samples");
  }
}
