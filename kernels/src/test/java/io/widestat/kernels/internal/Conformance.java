package io.widestat.kernels.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.cpu.plain.PlainBackend;
import io.widestat.kernels.internal.draws.Labels;
import io.widestat.kernels.internal.threads.Workers;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** What the parts of {@link BackendConformance} share. */
public interface Conformance {
  /** Stands after the part of an output that may be written. */
  double GUARD = -7.25e77;

  Backend backend(Precision precision);

  /** Returns the definition that results are held against. */
  static Backend plain() {
    return new PlainBackend(new Workers(1));
  }

  static Matrix gaussian(int rows, int columns, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Matrix matrix = new Matrix(rows, columns);
    Arrays.setAll(matrix.values(), i -> random.nextGaussian());
    return matrix;
  }

  /** Returns shuffles of the labels 0, 1, …, groups − 1, 0, 1, …, the first being unshuffled. */
  static Labels shuffles(int samples, int groups, int draws, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    byte[] values = new byte[samples * draws];
    for (int b = 0; b < draws; b++) {
      for (int i = 0; i < samples; i++) {
        int j = b == 0 ? i : random.nextInt(i + 1);
        values[b * samples + i] = values[b * samples + j];
        values[b * samples + j] = (byte) (i % groups);
      }
    }
    return new Labels(samples, draws, 0, values);
  }

  /** Evaluates problems 0 to count − 1. */
  static double[][] evaluate(BatchEvaluator evaluator, int count, Labels labels, double[] cutoffs) {
    return evaluate(evaluator, count, IntStream.range(0, count).toArray(), labels, cutoffs);
  }

  /** Evaluates the active problems, and checks that nothing else was written. */
  static double[][] evaluate(
      BatchEvaluator evaluator, int count, int[] active, Labels labels, double[] cutoffs) {
    double[][] out = new double[count][labels.count() + 3];
    for (double[] row : out) {
      Arrays.fill(row, GUARD);
    }
    byte[] before = labels.values().clone();
    evaluator.evaluate(labels, active, cutoffs, out);
    assertThat(Arrays.equals(labels.values(), before)).as("labels unchanged").isTrue();
    for (int p = 0; p < count; p++) {
      int written = Arrays.binarySearch(active, p) >= 0 ? labels.count() : 0;
      assertThat(Arrays.copyOfRange(out[p], written, out[p].length)).containsOnly(GUARD);
      out[p] = Arrays.copyOf(out[p], written);
    }
    return out;
  }

  /** Fails, on NaN too, unless the values are within the tolerance. */
  static void assertClose(String what, int index, double actual, double expected, double within) {
    if (actual != expected && !(Math.abs(actual - expected) <= within)) {
      throw new AssertionError(
          what + ", entry " + index + ": " + actual + " is not " + expected + " ± " + within);
    }
  }

  /** Checks that the same draws reach the cutoff, and that the cutoff splits them. */
  static void assertSameExceedances(double[] actual, double[] expected, double cutoff) {
    int[] exceeding = exceeding(expected, cutoff);
    assertThat(exceeding.length).as("a cutoff that splits").isBetween(1, expected.length - 1);
    assertThat(exceeding(actual, cutoff)).isEqualTo(exceeding);
  }

  private static int[] exceeding(double[] values, double cutoff) {
    return IntStream.range(0, values.length).filter(b -> !(values[b] < cutoff)).toArray();
  }
}
