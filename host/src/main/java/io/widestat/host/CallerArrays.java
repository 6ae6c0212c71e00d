package io.widestat.host;

import io.widestat.host.internal.data.Refusal;
import io.widestat.kernels.internal.arrays.Matrix;

/** Checks the arrays that the public classes are given. */
final class CallerArrays {
  private CallerArrays() {}

  /** Copies a caller's rows, which must be finite, of equal length and not empty. */
  static Matrix checked(String name, double[][] rows) {
    Matrix matrix = Matrix.of(rows);
    if (matrix.values().length == 0) {
      throw new Refusal(name + " is empty; give one row of values per observation");
    }
    for (int i = 0; i < matrix.rows(); i++) {
      for (int k = 0; k < matrix.columns(); k++) {
        if (!Double.isFinite(matrix.get(i, k))) {
          throw new Refusal(
              name + "[" + i + "][" + k + "] is " + matrix.get(i, k) + "; give finite values");
        }
      }
    }
    return matrix;
  }
}
