package io.widestat.host.internal.methods.interdirection;

import io.widestat.kernels.internal.Backend;
import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.linalg.Polar;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.SingularOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.SingularValueDecomposition_F64;

/**
 * The 2^p hyperplanes through p samples s_k x_k, for all signs s. Each target y gets a vector z
 * such that the hyperplane s separates y from −y when |s'z| exceeds a threshold, and counts a half
 * at equality.
 *
 * <p>For independent samples z = X⁻¹y and the threshold is 1. Samples of rank p − 1 with Xλ = 0
 * span one hyperplane through the origin unless s'λ = 0, so z = λ for a target off it, else 0, and
 * the threshold is 0. Samples of lower rank span nothing, and z = 0.
 */
final class Simplex {
  private final WhitenedPoints points;
  private final int[] subset;

  /** The inverse of the directions; for dependent samples, the one row that is their normal. */
  private final Matrix map;

  /** λ for the directions; empty for independent samples. */
  private final double[] dependence;

  /** The vectors z, one row per target, and for each the range of |s'z| that counts as equality. */
  record Coordinates(Matrix vectors, double[] lows, double[] highs) {
    /** Returns twice what a hyperplane with this s'z counts for a target. It does not branch. */
    int halves(int target, double sum) {
      double size = Math.abs(sum);
      long above = Double.doubleToRawLongBits(highs[target] - size) >>> 63;
      long below = Double.doubleToRawLongBits(size - lows[target]) >>> 63;
      return (int) (1 + above - below);
    }
  }

  Simplex(WhitenedPoints points, int[] subset, Backend backend) {
    this.points = points;
    this.subset = subset;
    int p = subset.length;
    Span span = new Span(points.samples(), subset);
    if (span.independent()) {
      map = span.inverse(backend);
      dependence = new double[0];
      return;
    }
    map = new Matrix(1, p);
    dependence = new double[p];
    SingularValueDecomposition_F64<DMatrixRMaj> svd =
        DecompositionFactory_DDRM.svd(true, true, false);
    if (svd.decompose(span.columns())) {
      DMatrixRMaj left = svd.getU(null, false);
      DMatrixRMaj values = svd.getW(null);
      DMatrixRMaj right = svd.getV(null, false);
      SingularOps_DDRM.descendingOrder(left, false, values, right, false);
      if (p == 1 || values.get(p - 2, p - 2) > WhitenedPoints.TOLERANCE) {
        Arrays.setAll(map.values(), a -> left.get(a, p - 1));
        Arrays.setAll(dependence, k -> right.get(k, p - 1));
      }
    }
  }

  /** Returns the cost of making one and finding its coordinates. */
  static double cost(double targets, double dimension) {
    return 2 * Span.cost(dimension) + coordinatesCost(targets, dimension);
  }

  static double coordinatesCost(double targets, double dimension) {
    return targets * dimension * (2 * dimension + 30);
  }

  int sample(int k) {
    return subset[k];
  }

  Coordinates coordinates(Backend backend) {
    int p = subset.length;
    Polar targets = points.targets();
    int n = targets.count();
    boolean independent = dependence.length == 0;
    double threshold = independent ? 1 : 0;
    double[] perLength = new double[p];
    for (int k = 0; k < p; k++) {
      double length = points.samples().lengths()[subset[k]];
      perLength[k] = length == 0 ? 1 : 1 / length;
    }
    Matrix mapped = backend.timesTransposed(targets.directions(), map);
    Matrix vectors = independent ? mapped : spread(mapped);
    double[] z = vectors.values();
    double[] lows = new double[n];
    double[] highs = new double[n];
    boolean[] spanning = points.among(subset);
    for (int i = 0; i < n; i++) {
      double length = spanning[i] ? 0 : targets.lengths()[i];
      double reach = 0;
      for (int k = 0; k < p; k++) {
        // A 0 that rounding has blurred must not grow with the ratio of two lengths.
        double value = Math.abs(z[i * p + k]) > WhitenedPoints.TOLERANCE ? z[i * p + k] : 0;
        z[i * p + k] = value * length * perLength[k];
        reach += Math.abs(z[i * p + k]);
      }
      if (spanning[i]) {
        z[i * p] = threshold;
      }
      lows[i] = threshold - WhitenedPoints.TOLERANCE * reach;
      highs[i] = threshold + WhitenedPoints.TOLERANCE * reach;
    }
    return new Coordinates(vectors, lows, highs);
  }

  private Matrix spread(Matrix heights) {
    int p = subset.length;
    Matrix vectors = new Matrix(heights.rows(), p);
    for (int i = 0; i < heights.rows(); i++) {
      if (Math.abs(heights.get(i, 0)) > WhitenedPoints.TOLERANCE) {
        System.arraycopy(dependence, 0, vectors.values(), i * p, p);
      }
    }
    return vectors;
  }
}
