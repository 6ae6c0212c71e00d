package io.widestat.host.internal.methods.interdirection;

import io.widestat.kernels.internal.Backend;
import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.linalg.Dense;
import io.widestat.kernels.internal.linalg.Polar;
import io.widestat.kernels.internal.threads.Cancellation;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.decomposition.lu.LUDecompositionAlt_DDRM;

/**
 * The factorisation P X = L U of some samples' directions, as columns. Reflecting a sample reflects
 * a column of U and leaves P and L as they are, to the last bit.
 */
final class Span {
  private final int dimension;
  private final int points;
  private final DMatrixRMaj columns;
  private final LUDecompositionAlt_DDRM factors = new LUDecompositionAlt_DDRM();

  /** Factors at least one and at most p samples. */
  Span(Polar samples, int[] subset) {
    if (samples.dimension() > 32) {
      Cancellation.poll();
    }
    dimension = samples.dimension();
    points = subset.length;
    columns = new DMatrixRMaj(dimension, points);
    for (int k = 0; k < points; k++) {
      for (int a = 0; a < dimension; a++) {
        columns.data[a * points + k] = samples.directions().get(subset[k], a);
      }
    }
    factors.decompose(columns);
  }

  DMatrixRMaj columns() {
    return columns;
  }

  boolean independent() {
    for (int k = 0; k < points; k++) {
      if (!(Math.abs(factors.getLU().get(k, k)) > WhitenedPoints.TOLERANCE)) {
        return false;
      }
    }
    return true;
  }

  /** Returns a unit vector orthogonal to p − 1 independent samples: the solution of L'Pd = 0. */
  double[] normal() {
    double[] lu = factors.getLU().data;
    double[] solved = new double[dimension];
    double[] normal = new double[dimension];
    solved[points] = 1;
    for (int a = points; a >= 0; a--) {
      for (int k = 0; k < a; k++) {
        solved[k] -= lu[a * points + k] * solved[a];
      }
      normal[factors.getPivot()[a]] = solved[a];
    }
    Polar.normalise(normal, 0, dimension);
    return normal;
  }

  /** Returns X⁻¹ = U⁻¹ L⁻¹ P for p independent samples. */
  Matrix inverse(Backend backend) {
    int p = dimension;
    Matrix lower = Dense.identity(p);
    Matrix upperTransposed = new Matrix(p, p);
    double[] lu = factors.getLU().data;
    for (int a = 0; a < p; a++) {
      System.arraycopy(lu, a * p, lower.values(), a * p, a);
      for (int k = a; k < p; k++) {
        upperTransposed.set(k, a, lu[a * p + k]);
      }
    }
    TriangularSolver_DDRM.invertLower(lower.values(), p);
    TriangularSolver_DDRM.invertLower(upperTransposed.values(), p);
    Matrix permuted = new Matrix(p, p);
    int[] pivot = factors.getPivot();
    for (int a = 0; a < p; a++) {
      for (int k = 0; k <= a; k++) {
        permuted.set(a, pivot[k], lower.get(a, k));
      }
    }
    return backend.transposedTimes(upperTransposed, permuted);
  }

  /** Returns the cost of factoring, in operations of a matrix product, which are much faster. */
  static double cost(double dimension) {
    return 10 * Math.pow(dimension, 3) + 10_000;
  }
}
