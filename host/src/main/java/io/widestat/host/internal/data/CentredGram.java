package io.widestat.host.internal.data;

import io.widestat.kernels.internal.arrays.Matrix;
import java.util.function.ObjIntConsumer;

/**
 * The Gram matrix of the samples about their mean, by double centring of the squared Euclidean
 * distances. One pass then serves distance and Gram methods, and an offset costs no digits.
 *
 * @param matrix the inner products, with lengths measured in {@code unit}
 * @param unit a power of two near the largest distance, which keeps squares in range
 */
public record CentredGram(Matrix matrix, double unit) {
  /** Builds it from Euclidean distances. */
  public static CentredGram of(Matrix distances) {
    int n = distances.rows();
    double largest = 0;
    for (double distance : distances.values()) {
      largest = Math.max(largest, distance);
    }
    double unit = largest == 0 ? 1 : Math.scalb(1.0, Math.getExponent(largest));
    Matrix gram = new Matrix(n, n);
    double[] means = new double[n];
    double grand = 0;
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        double distance = distances.get(i, j) / unit;
        gram.set(i, j, distance * distance);
        means[i] += distance * distance;
      }
      means[i] /= n;
      grand += means[i] / n;
    }
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        gram.set(i, j, (means[i] + means[j] - grand - gram.get(i, j)) / 2);
      }
    }
    return new CentredGram(gram, unit);
  }

  /**
   * Returns RGR, exactly symmetric, for a projection R of the vector at a place in an array. It
   * spoils G.
   */
  public static Matrix adjusted(Matrix gram, ObjIntConsumer<double[]> projection) {
    int n = gram.rows();
    for (int i = 0; i < n; i++) {
      projection.accept(gram.values(), i * n);
    }
    Matrix result = gram.transposed();
    for (int i = 0; i < n; i++) {
      projection.accept(result.values(), i * n);
      for (int j = 0; j < i; j++) {
        result.set(j, i, result.get(i, j));
      }
    }
    return result;
  }
}
