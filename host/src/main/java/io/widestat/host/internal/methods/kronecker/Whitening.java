package io.widestat.host.internal.methods.kronecker;

import io.widestat.kernels.internal.Backend;
import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.linalg.Cholesky;
import io.widestat.kernels.internal.linalg.Dense;
import org.jspecify.annotations.Nullable;

/**
 * Slices Y_i = L X_i R' whose own fit is near Ω = I, Ψ = I. T² is the same in any such coordinates,
 * so this is both the start of the iteration and what keeps its matrices well conditioned.
 *
 * @param left L, lower triangular
 * @param right R, lower triangular
 */
record Whitening(Slices slices, Matrix left, Matrix right) {
  private static final int MOST_SWEEPS = 30;

  /** A start need only be nearer than one sign flip moves the fit. */
  private static final double NEAR_ENOUGH = 2e-3;

  /** Where no estimate exists, the sweeps stretch without end and would turn rounding into data. */
  private static final double LARGEST_STRETCH = 1e12;

  /**
   * Applies the flip-flop to the data themselves, which it overwrites. Null if they are singular.
   */
  static @Nullable Whitening of(Slices data, Backend backend) {
    int n = data.samples();
    Matrix left = equilibrate(data, true);
    Matrix right = equilibrate(data, false);
    Slices slices = data;
    double stretch = 1;
    for (int sweep = 0; sweep < MOST_SWEEPS; sweep++) {
      Matrix wide = slices.sideBySide();
      Cholesky omega = factor(backend.timesTransposed(wide, wide), n * data.columns());
      if (omega == null) {
        return null;
      }
      Matrix tall = data.with(backend.multiply(omega.whitener(), wide)).stacked();
      Cholesky psi = factor(backend.transposedTimes(tall, tall), n * data.rows());
      if (psi == null) {
        return null;
      }
      stretch *= omega.spread() * psi.spread();
      if (stretch > LARGEST_STRETCH) {
        return null;
      }
      slices = data.with(backend.timesTransposed(tall, psi.whitener()));
      left = backend.multiply(omega.whitener(), left);
      right = backend.multiply(psi.whitener(), right);
      if (psi.distanceFromIdentity() < NEAR_ENOUGH) {
        break;
      }
    }
    return new Whitening(slices, left, right);
  }

  private static @Nullable Cholesky factor(Matrix sum, int terms) {
    return Cholesky.of(Dense.scale(sum, 1.0 / terms));
  }

  /** Brings each row's or column's largest value near 1, exactly, so that squares stay in range. */
  private static Matrix equilibrate(Slices data, boolean byRow) {
    double[] values = data.values();
    int size = byRow ? data.rows() : data.columns();
    int stride = byRow ? data.samples() * data.columns() : 1;
    double[] largest = new double[size];
    for (int k = 0; k < values.length; k++) {
      int line = k / stride % size;
      largest[line] = Math.max(largest[line], Math.abs(values[k]));
    }
    Matrix scales = new Matrix(size, size);
    for (int line = 0; line < size; line++) {
      scales.set(line, line, Math.scalb(1.0, -Math.getExponent(largest[line])));
    }
    for (int k = 0; k < values.length; k++) {
      int line = k / stride % size;
      values[k] *= scales.get(line, line);
    }
    return scales;
  }

  /** Returns L M R'. */
  Matrix apply(Matrix mean, Backend backend) {
    return backend.timesTransposed(backend.multiply(left, mean), right);
  }
}
