package io.widestat.host.internal.methods.linear;

import io.widestat.host.internal.methods.Diagnostics;
import io.widestat.kernels.internal.Backend;
import io.widestat.kernels.internal.VectorForm;
import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.draws.CounterRandom;
import io.widestat.kernels.internal.linalg.Dense;
import io.widestat.kernels.internal.linalg.Subspace;
import io.widestat.kernels.internal.linalg.SymmetricEigen;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** The samples along the two leading eigenvectors of their adjusted inner products (Gower 1966). */
final class PrincipalCoordinates {
  /** Spare vectors speed up the subspace iteration, and take up large negative eigenvalues. */
  private static final int VECTORS = 10;

  private static final int ITERATIONS = 40;

  private PrincipalCoordinates() {}

  static Diagnostics.Ordination of(AdjustedGram gram, Backend backend) {
    VectorForm form = gram.form();
    int n = form.matrix().columns();
    UnaryOperator<Matrix> times =
        rows ->
            backend.multiply(
                form.factored() ? backend.timesTransposed(rows, form.matrix()) : rows,
                form.matrix());
    CounterRandom random = new CounterRandom(0, "ordination", 0);
    Matrix basis = new Matrix(VECTORS, n);
    Arrays.setAll(basis.values(), i -> random.nextDouble() - 0.5);
    for (int iteration = 0; iteration < ITERATIONS; iteration++) {
      Matrix image = times.apply(basis);
      basis =
          Subspace.zero(n)
              .plus(IntStream.range(0, image.rows()).mapToObj(image::row).toArray(double[][]::new))
              .basis();
    }
    SymmetricEigen ritz =
        SymmetricEigen.of(backend.timesTransposed(times.apply(basis), basis)).orElseThrow();
    Matrix axes = backend.multiply(ritz.vectors(), basis);
    List<Integer> order =
        IntStream.range(0, axes.rows())
            .boxed()
            .sorted(Comparator.comparingDouble(i -> -ritz.values()[i]))
            .toList();
    double[][] coordinates = new double[2][n];
    double[] shares = new double[2];
    for (int axis = 0; axis < Math.min(2, order.size()); axis++) {
      shares[axis] = Math.max(0, ritz.values()[order.get(axis)]) / gram.trace();
      coordinates[axis] = axes.row(order.get(axis));
      // An axis has no sign of its own, so it points to what is tested.
      double side = Dense.dot(coordinates[axis], gram.terms().tested().basis().row(0)) < 0 ? -1 : 1;
      Dense.scale(coordinates[axis], side * Math.sqrt(n * shares[axis]));
    }
    return new Diagnostics.Ordination(coordinates, shares);
  }
}
