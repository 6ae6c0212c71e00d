package io.widestat.host.internal.methods.sign;

import io.widestat.host.internal.data.Midranks;
import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.arrays.Slab;
import io.widestat.kernels.internal.linalg.Dense;
import io.widestat.kernels.internal.linalg.Polar;
import io.widestat.kernels.internal.threads.Workers;
import java.util.Arrays;

/** The vectors u_i that replace the samples. Reflecting a sample reflects its own vector alone. */
enum ScoreVectors {
  /** U(x_i) = x_i / |x_i|, with U(0) = 0. */
  SPATIAL_SIGN,
  /** Σ_j U(x_i − x_j) + U(x_i + x_j), over all j. */
  SPATIAL_RANK,
  /** The sign of each coordinate. */
  PURI_SEN_SIGN,
  /** The sign of each coordinate, times the midrank of its size among all n. */
  PURI_SEN_RANK;

  /**
   * Values whose sizes agree to this share are equal or mirror images. Data that were centred in
   * binary miss that by errors that follow their signs, which ranks would take for a shift.
   */
  private static final double TIE = 1e-10;

  /** Returns one row per sample. */
  Matrix of(Slab values, Workers workers) {
    return switch (this) {
      case SPATIAL_SIGN -> Polar.of(values.bySample()).directions();
      case SPATIAL_RANK -> spatialRanks(values.bySample(), workers);
      case PURI_SEN_SIGN, PURI_SEN_RANK -> byCoordinate(values);
    };
  }

  double cost(double samples, double dimension) {
    return this == SPATIAL_RANK
        ? samples * samples * (100 * dimension + 500)
        : 1000 * samples * dimension;
  }

  private Matrix byCoordinate(Slab values) {
    int n = values.samples();
    Matrix scores = new Matrix(n, values.features());
    for (int k = 0; k < values.features(); k++) {
      double[] sizes = Arrays.stream(values.values(), k * n, (k + 1) * n).map(Math::abs).toArray();
      double[] ranks = this == PURI_SEN_RANK ? Midranks.of(sizes, TIE) : null;
      for (int i = 0; i < n; i++) {
        scores.set(i, k, Math.signum(values.get(i, k)) * (ranks == null ? 1 : ranks[i]));
      }
    }
    return scores;
  }

  private static Matrix spatialRanks(Matrix samples, Workers workers) {
    int p = samples.columns();
    // Halved, no sum of two values overflows.
    double[][] points = Dense.scale(samples, 0.5).toArrays();
    Matrix ranks = new Matrix(points.length, p);
    workers.forEach(
        points.length,
        i -> {
          double[] point = points[i];
          double[] rank = new double[p];
          double[] difference = new double[p];
          double[] sum = new double[p];
          for (double[] other : points) {
            for (int k = 0; k < p; k++) {
              difference[k] = net(point[k], -other[k]);
              sum[k] = net(point[k], other[k]);
            }
            Polar.normalise(difference, 0, p);
            Polar.normalise(sum, 0, p);
            for (int k = 0; k < p; k++) {
              rank[k] += difference[k] + sum[k];
            }
          }
          System.arraycopy(rank, 0, ranks.values(), i * p, p);
        });
    return ranks;
  }

  /** Returns a + b, or 0 if that is only rounding. */
  private static double net(double a, double b) {
    double sum = a + b;
    return Math.abs(sum) > TIE * Math.abs(a) ? sum : 0;
  }
}
