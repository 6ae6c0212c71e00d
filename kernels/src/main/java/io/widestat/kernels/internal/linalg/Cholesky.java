package io.widestat.kernels.internal.linalg;

import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.threads.Cancellation;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * The factorisation S = L L' of a scatter matrix.
 *
 * @param whitener the lower triangular L⁻¹, which maps data of scatter S to data of scatter I
 */
public record Cholesky(Matrix whitener) {
  /**
   * The least share of a variable's scatter that the earlier ones may leave unexplained. Below it,
   * rounding in the scatter leaves fewer than four digits of the remainder.
   */
  private static final double SMALLEST_PIVOT = 1e-12;

  /** Factors a symmetric matrix. Returns null unless it is positive definite. */
  public static @Nullable Cholesky of(Matrix scatter) {
    return Cancellation.around(scatter.rows() > 500, () -> Optional.ofNullable(factor(scatter)))
        .orElse(null);
  }

  private static @Nullable Cholesky factor(Matrix scatter) {
    int n = scatter.rows();
    double[] factor = scatter.values().clone();
    if (!new CholeskyDecompositionInner_DDRM(true).decompose(DMatrixRMaj.wrap(n, n, factor))) {
      return null;
    }
    for (int i = 0; i < n; i++) {
      double pivot = factor[i * n + i];
      if (!(pivot * pivot > SMALLEST_PIVOT * scatter.get(i, i))) {
        return null;
      }
    }
    TriangularSolver_DDRM.invertLower(factor, n);
    return new Cholesky(new Matrix(n, n, factor));
  }

  /** Returns S⁻¹. */
  public Matrix inverse(Multiplier multiplier) {
    return multiplier.transposedTimes(whitener, whitener);
  }

  public double logDeterminant() {
    double sum = 0;
    for (int i = 0; i < whitener.rows(); i++) {
      sum += Math.log(whitener.get(i, i));
    }
    return -2 * sum;
  }

  /** Returns the largest entry of |L⁻¹ − I|, which is 0 for data that are already white. */
  public double distanceFromIdentity() {
    double largest = 0;
    for (int i = 0; i < whitener.rows(); i++) {
      for (int j = 0; j <= i; j++) {
        largest = Math.max(largest, Math.abs(whitener.get(i, j) - (i == j ? 1 : 0)));
      }
    }
    return largest;
  }

  /** Returns the ratio of the extreme diagonal entries of L, a lower bound of its condition. */
  public double spread() {
    double smallest = Double.POSITIVE_INFINITY;
    double largest = 0;
    for (int i = 0; i < whitener.rows(); i++) {
      smallest = Math.min(smallest, whitener.get(i, i));
      largest = Math.max(largest, whitener.get(i, i));
    }
    return largest / smallest;
  }
}
