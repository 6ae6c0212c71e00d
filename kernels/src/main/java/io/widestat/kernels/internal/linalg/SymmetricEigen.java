package io.widestat.kernels.internal.linalg;

import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.threads.Cancellation;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

/**
 * The eigenvalues, in no particular order, and the eigenvectors of a symmetric matrix.
 *
 * @param vectors one per row
 */
public record SymmetricEigen(double[] values, Matrix vectors) {
  /** A decomposition of order n takes as long as this many times n³ operations of a product. */
  public static final double COST = 60;

  /** Returns the decomposition, or nothing if the QR algorithm does not converge. */
  public static Optional<SymmetricEigen> of(Matrix symmetric) {
    return decompose(symmetric, true);
  }

  /** Returns the eigenvalues alone, which is several times quicker. */
  public static Optional<double[]> eigenvalues(Matrix symmetric) {
    return decompose(symmetric, false).map(SymmetricEigen::values);
  }

  private static Optional<SymmetricEigen> decompose(Matrix symmetric, boolean vectors) {
    int n = symmetric.rows();
    var eigen = DecompositionFactory_DDRM.eig(n, vectors, true);
    DMatrixRMaj copy = DMatrixRMaj.wrap(n, n, symmetric.values().clone());
    if (n > 0 && !Cancellation.around(n > 300, () -> eigen.decompose(copy))) {
      return Optional.empty();
    }
    SymmetricEigen result = new SymmetricEigen(new double[n], new Matrix(vectors ? n : 0, n));
    for (int i = 0; i < n; i++) {
      result.values[i] = eigen.getEigenvalue(i).real;
      if (vectors) {
        System.arraycopy(eigen.getEigenVector(i).data, 0, result.vectors.values(), i * n, n);
      }
    }
    return Optional.of(result);
  }

  /** Returns rows × f(A), for the function f of the eigenvalues. */
  public Matrix apply(Matrix rows, DoubleUnaryOperator function, Multiplier multiplier) {
    Matrix coordinates = multiplier.timesTransposed(rows, vectors);
    double[] factors = Arrays.stream(values).map(function).toArray();
    double[] entries = coordinates.values();
    Arrays.setAll(entries, i -> entries[i] * factors[i % factors.length]);
    return multiplier.multiply(coordinates, vectors);
  }
}
