package io.widestat.kernels.internal.linalg;

import io.widestat.kernels.internal.arrays.Matrix;
import java.io.Serializable;
import java.util.Arrays;

/**
 * A subspace, by an orthonormal basis.
 *
 * @param basis one vector per row
 */
public record Subspace(Matrix basis) implements Serializable {
  /** A vector that keeps less than this share of its length lies in the subspace, as in R's lm. */
  private static final double DEPENDENT = 1e-7;

  /** Returns the subspace that holds only the zero vector of this length. */
  public static Subspace zero(int length) {
    return new Subspace(new Matrix(0, length));
  }

  public int dimension() {
    return basis.rows();
  }

  /** Returns the span of this subspace and some vectors. Dependent ones add nothing. */
  public Subspace plus(double[]... vectors) {
    int n = basis.columns();
    int rows = dimension();
    double[] all = Arrays.copyOf(basis.values(), (rows + vectors.length) * n);
    for (double[] vector : vectors) {
      System.arraycopy(vector, 0, all, rows * n, n);
      rows += orthonormalise(all, rows * n, new Matrix(0, n), rows) ? 1 : 0;
    }
    return new Subspace(new Matrix(rows, n, Arrays.copyOf(all, rows * n)));
  }

  /** Returns the part of this subspace that {@link #plus} has added to a smaller one. */
  public Subspace beyond(Subspace smaller) {
    double[] rest =
        Arrays.copyOfRange(basis.values(), smaller.basis.values().length, basis.values().length);
    return new Subspace(new Matrix(dimension() - smaller.dimension(), basis.columns(), rest));
  }

  /** Returns the squared length of one coordinate axis's projection. */
  public double leverage(int coordinate) {
    double sum = 0;
    for (int row = 0; row < dimension(); row++) {
      sum += basis.get(row, coordinate) * basis.get(row, coordinate);
    }
    return sum;
  }

  /**
   * Replaces the vector at {@code from} by its residual, and returns the squared length of its
   * projection.
   */
  public double residualise(double[] values, int from) {
    return subtractProjections(values, from, basis.values(), 0, dimension(), basis.columns());
  }

  /** Replaces each row by its residual. */
  public void residualise(Matrix rows) {
    for (int i = 0; i < rows.rows(); i++) {
      residualise(rows.values(), i * rows.columns());
    }
  }

  /**
   * Replaces the rows by an orthonormal basis of their residuals, and returns whether they were
   * independent. If they were not, the rows mean nothing.
   */
  public boolean orthonormaliseResiduals(Matrix rows) {
    for (int i = 0; i < rows.rows(); i++) {
      if (!orthonormalise(rows.values(), i * rows.columns(), basis, i)) {
        return false;
      }
    }
    return true;
  }

  /** One step of Gram–Schmidt, against the rows of {@code others} and those just before it. */
  private static boolean orthonormalise(double[] values, int from, Matrix others, int earlier) {
    int n = others.columns();
    Polar.normalise(values, from, n);
    // Where much of the vector cancels, a second round restores orthogonality (Kahan and Parlett).
    for (int round = 0; round < 2; round++) {
      subtractProjections(values, from, others.values(), 0, others.rows(), n);
      subtractProjections(values, from, values, from - earlier * n, earlier, n);
      double kept = Polar.normalise(values, from, n);
      if (kept < DEPENDENT || kept > 0.5) {
        return kept > 0.5;
      }
    }
    return true;
  }

  private static double subtractProjections(
      double[] values, int from, double[] rows, int start, int count, int n) {
    double squares = 0;
    int at = start;
    for (; at + 3 * n <= start + count * n; at += 3 * n) {
      squares += subtractThree(values, from, rows, at, n);
    }
    for (; at < start + count * n; at += n) {
      double weight = Dense.dot(values, from, rows, at, n);
      for (int i = 0; i < n; i++) {
        values[from + i] -= weight * rows[at + i];
      }
      squares += weight * weight;
    }
    return squares;
  }

  /** Orthogonal rows can share the passes over a vector, whose loads and stores are the cost. */
  private static double subtractThree(double[] values, int from, double[] rows, int at, int n) {
    double a = 0;
    double b = 0;
    double c = 0;
    for (int i = 0; i < n; i++) {
      double value = values[from + i];
      a += value * rows[at + i];
      b += value * rows[at + n + i];
      c += value * rows[at + 2 * n + i];
    }
    for (int i = 0; i < n; i++) {
      values[from + i] -= a * rows[at + i] + b * rows[at + n + i] + c * rows[at + 2 * n + i];
    }
    return a * a + b * b + c * c;
  }
}
