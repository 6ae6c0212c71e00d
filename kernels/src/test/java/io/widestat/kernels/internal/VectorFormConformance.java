package io.widestat.kernels.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.draws.Vectors;
import io.widestat.kernels.internal.linalg.Polar;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Quadratic forms in real vectors, which are double in either precision. */
public interface VectorFormConformance extends Conformance {
  private static VectorForm form(int rows, int samples, long seed) {
    if (rows > 0) {
      return new VectorForm(Conformance.gaussian(rows, samples, seed), true);
    }
    Matrix half = Conformance.gaussian(samples, samples, seed);
    Matrix symmetric = half.transposed();
    Arrays.setAll(symmetric.values(), i -> symmetric.values()[i] + half.values()[i]);
    return new VectorForm(symmetric, false);
  }

  /** Returns factored forms of so many rows, where 0 stands for a dense one. */
  static List<VectorForm> forms(int samples, int... rows) {
    return IntStream.range(0, rows.length).mapToObj(p -> form(rows[p], samples, p)).toList();
  }

  static Vectors draws(int samples, int rank, int count) {
    Matrix rows = Conformance.gaussian(count * rank, samples, 9);
    return new Vectors(rank, Polar.of(rows).directions().transposed());
  }

  /** Checks the active forms against their definition, and that nothing else is written. */
  static void assertEvaluates(
      Backend backend, List<VectorForm> forms, Vectors draws, int... active) {
    try (BatchEvaluator evaluator = backend.vectorForms(forms)) {
      assertBatch(evaluator, forms, draws, active);
    }
  }

  /** For simulators: both kinds of form, two tiles each way and two stages of terms. */
  static void assertEachKernel(Backend backend) {
    assertEvaluates(backend, forms(9, 2, 55, 0), draws(9, 2, 33), 0, 2);
  }

  private static void assertBatch(
      BatchEvaluator evaluator, List<VectorForm> forms, Vectors draws, int... active) {
    int count = draws.count();
    double[][] out = new double[forms.size()][count + 2];
    Arrays.stream(out).forEach(row -> Arrays.fill(row, GUARD));
    evaluator.evaluate(draws, active, null, out);
    for (int p = 0; p < out.length; p++) {
      int written = Arrays.binarySearch(active, p) >= 0 ? count : 0;
      double tolerance = 1e-13 * draws.rank() * forms.get(p).magnitude();
      for (int b = 0; b < written; b++) {
        Conformance.assertClose("form " + p, b, out[p][b], forms.get(p).value(draws, b), tolerance);
      }
      assertThat(Arrays.copyOfRange(out[p], written, count + 2)).containsOnly(GUARD);
    }
  }

  @ParameterizedTest
  @CsvSource({"3, 1, 1", "15, 2, 17", "63, 1, 129", "64, 1, 65", "65, 3, 22", "5, 3, 342"})
  default void vectorFormsEqualTheirDefinition(int samples, int rank, int count) {
    assertEvaluates(
        backend(Precision.SINGLE),
        forms(samples, 1, 0, 7, 64, 0, 33, 150, 2),
        draws(samples, rank, count),
        new int[] {0, 1, 2, 3, 5, 6, 7});
  }

  /** The rows are more than a GPU takes in a launch, and the gaps both short and long. */
  @Test
  default void vectorFormsStopOneByOneWhileBatchesPass() {
    List<VectorForm> forms = forms(6, 3, 300, 0, 5, 4000, 0, 1);
    int[][] actives = {{0, 1, 2, 3, 4, 5, 6}, {0, 2, 3, 4, 6}, {0, 3, 5}, {5}, {}};
    try (BatchEvaluator evaluator = backend(Precision.DOUBLE).vectorForms(forms)) {
      for (int batch = 0; batch < actives.length; batch++) {
        assertBatch(evaluator, forms, draws(6, 2, 1 + 7 * batch), actives[batch]);
      }
    }
  }

  @Test
  default void aFactoredVectorFormEqualsItsDenseOne() {
    VectorForm factored = form(5, 12, 1);
    VectorForm dense =
        new VectorForm(
            Conformance.plain().transposedTimes(factored.matrix(), factored.matrix()), false);
    double[][] out = new double[2][9];
    try (BatchEvaluator evaluator =
        backend(Precision.SINGLE).vectorForms(List.of(factored, dense))) {
      evaluator.evaluate(draws(12, 2, 9), new int[] {0, 1}, null, out);
    }
    assertThat(out[0]).containsExactly(out[1], within(1e-12));
  }
}
