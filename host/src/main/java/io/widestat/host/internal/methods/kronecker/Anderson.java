package io.widestat.host.internal.methods.kronecker;

import io.widestat.kernels.internal.Backend;
import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.linalg.Cholesky;
import io.widestat.kernels.internal.linalg.Dense;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Speeds up an iteration x → g(x) by the combination of its last steps that leaves the least
 * residual. Walker and Ni (2011), SIAM J. Numer. Anal. 49, 1715–1735.
 */
final class Anderson {
  private static final int DEPTH = 5;

  private final List<double[]> imageSteps = new ArrayList<>();
  private final List<double[]> residualSteps = new ArrayList<>();

  /** Row i holds the inner products of residual step i with the steps up to it. */
  private final List<double[]> gram = new ArrayList<>();

  private double[] lastImage = {};
  private double[] lastResidual = {};

  /** Returns the next x, given g(x) and g(x) − x. It keeps both arrays. */
  double[] next(double[] image, double[] residual, Backend backend) {
    if (lastImage.length > 0) {
      remember(difference(image, lastImage), difference(residual, lastResidual));
    }
    lastImage = image;
    lastResidual = residual;
    while (!gram.isEmpty()) {
      int size = gram.size();
      Matrix normal = new Matrix(size, size);
      Matrix target = new Matrix(size, 1);
      for (int i = 0; i < size; i++) {
        for (int j = 0; j < size; j++) {
          normal.set(i, j, gram.get(Math.max(i, j))[Math.min(i, j)]);
        }
        target.set(i, 0, Dense.dot(residualSteps.get(i), residual));
      }
      Cholesky factor = Cholesky.of(normal);
      if (factor != null) {
        return combine(image, backend.multiply(factor.inverse(backend), target).values());
      }
      dropOldest();
    }
    return image;
  }

  private double[] combine(double[] image, double[] weights) {
    double[] next = image.clone();
    for (int i = 0; i < weights.length; i++) {
      Dense.add(next, -weights[i], imageSteps.get(i));
    }
    return next;
  }

  private void remember(double[] imageStep, double[] residualStep) {
    if (gram.size() == DEPTH) {
      dropOldest();
    }
    imageSteps.add(imageStep);
    residualSteps.add(residualStep);
    double[] products = new double[residualSteps.size()];
    Arrays.setAll(products, i -> Dense.dot(residualSteps.get(i), residualStep));
    gram.add(products);
  }

  private void dropOldest() {
    imageSteps.remove(0);
    residualSteps.remove(0);
    gram.remove(0);
    gram.replaceAll(row -> Arrays.copyOfRange(row, 1, row.length));
  }

  static double[] difference(double[] a, double[] b) {
    double[] difference = new double[a.length];
    for (int k = 0; k < a.length; k++) {
      difference[k] = a[k] - b[k];
    }
    return difference;
  }
}
