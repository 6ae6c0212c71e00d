package io.widestat.kernels.internal.linalg;

import io.widestat.kernels.internal.arrays.Matrix;

/** Products of matrices, as every backend offers them. */
public interface Multiplier {
  /** Overwrites c with op(a) op(b), where op transposes if asked. c shares no array with a or b. */
  void multiply(Matrix a, boolean transposeA, Matrix b, boolean transposeB, Matrix c);

  /** Returns the product a b. */
  default Matrix multiply(Matrix a, Matrix b) {
    Matrix c = new Matrix(a.rows(), b.columns());
    multiply(a, false, b, false, c);
    return c;
  }

  /** Returns a'b. */
  default Matrix transposedTimes(Matrix a, Matrix b) {
    Matrix c = new Matrix(a.columns(), b.columns());
    multiply(a, true, b, false, c);
    return c;
  }

  /** Returns ab', the inner products of the rows of a with those of b. */
  default Matrix timesTransposed(Matrix a, Matrix b) {
    Matrix c = new Matrix(a.rows(), b.rows());
    multiply(a, false, b, true, c);
    return c;
  }
}
