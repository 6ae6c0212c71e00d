package io.widestat.kernels.internal.genotype;

import io.widestat.kernels.Metric;
import io.widestat.kernels.internal.PairwiseFunction;
import io.widestat.kernels.internal.Summand;
import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.metric.MetricFormula;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * For each pair of samples, at how many variants they differ by one allele (n₁) and by two (n₂).
 * Any distance follows as h(n₁ ψ(1) + n₂ ψ(2)).
 *
 * @param counts n₁ + 2 n₂ below the diagonal, and n₁ above it if {@link #needOnes}
 */
public record DifferenceCounts(Matrix counts) {
  /** Rows and columns that stay in the cache while both triangles are read. */
  private static final int STRIP = 32;

  /** What is added to the sum of terms of a pair, j &lt; i. */
  @FunctionalInterface
  public interface Correction {
    double of(int i, int j);
  }

  /** Returns whether counts give all of these, as they do distances in any named metric. */
  public static boolean give(List<PairwiseFunction> functions) {
    for (PairwiseFunction function : functions) {
      if (!(function instanceof PairwiseFunction.Distance)
          || Summand.of(function) == Summand.CUSTOM) {
        return false;
      }
    }
    return !functions.isEmpty();
  }

  /** Returns whether some metric is other than l₁, for which n₁ + 2 n₂ suffices. */
  public static boolean needOnes(List<PairwiseFunction> functions) {
    for (PairwiseFunction function : functions) {
      if (Summand.of(function) != Summand.ABSOLUTE) {
        return true;
      }
    }
    return false;
  }

  /**
   * Returns each function's distances, the last of them in place of the counts.
   *
   * @param corrections one for each function, or none
   */
  public List<Matrix> distances(
      List<PairwiseFunction> functions, List<? extends Correction> corrections) {
    List<Matrix> matrices = new ArrayList<>();
    for (int p = 0; p < functions.size(); p++) {
      Correction correction = corrections.isEmpty() ? null : corrections.get(p);
      matrices.add(distances(functions.get(p), correction, p == functions.size() - 1));
    }
    return matrices;
  }

  private Matrix distances(
      PairwiseFunction function, @Nullable Correction correction, boolean last) {
    Metric metric = Objects.requireNonNull(function.metric());
    Summand term = Summand.of(function);
    double p = MetricFormula.of(metric).exponent();
    double one = MetricFormula.of(metric).psi(1);
    double two = MetricFormula.of(metric).psi(2);
    // Under a large exponent ψ(2) overflows, so the terms are taken relative to it.
    boolean scaled = term == Summand.MAXIMUM || p > 512;
    double ratio = Math.pow(0.5, p);
    int n = counts.rows();
    Matrix distances = last ? counts : new Matrix(n, n);
    for (int left = 0; left < n; left += STRIP) {
      for (int i = left; i < n; i++) {
        for (int j = left; j < Math.min(left + STRIP, i); j++) {
          double ones = counts.get(j, i);
          double twos = (counts.get(i, j) - ones) / 2;
          double value;
          if (scaled) {
            value =
                twos > 0
                    ? 2 * Math.pow(twos + ones * ratio, 1 / p)
                    : ones > 0 ? Math.pow(ones, 1 / p) : 0;
          } else {
            double sum = ones * one + twos * two;
            value = term.root(correction == null ? sum : sum + correction.of(i, j), p);
          }
          distances.set(i, j, value);
          distances.set(j, i, value);
        }
      }
    }
    return distances;
  }
}
