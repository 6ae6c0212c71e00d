package io.widestat.host.internal.methods.sign;

import io.widestat.host.internal.data.Midranks;
import io.widestat.host.internal.data.Refusal;
import io.widestat.host.internal.methods.Context;
import io.widestat.host.internal.methods.Settings;
import io.widestat.host.internal.methods.interdirection.Ranking;
import io.widestat.host.internal.methods.interdirection.ScoreFunction;
import io.widestat.host.internal.methods.interdirection.WhitenedPoints;
import io.widestat.kernels.internal.Backend;
import io.widestat.kernels.internal.Statistic;
import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.linalg.Cholesky;
import io.widestat.kernels.internal.linalg.Dense;
import io.widestat.kernels.internal.linalg.Polar;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;

/**
 * Ranks by the distance under Tyler's shape matrix about the centre: the V for which the directions
 * of V^(−1/2) x_i have a scatter proportional to I. Tyler (1987), Ann. Statist. 15, 234–251. With
 * interdirections it gives the test of Hallin and Paindaveine (2002), Ann. Statist. 30, 1103–1133.
 */
final class TylerRanking implements Ranking {
  private static final int MOST_ITERATIONS = 5000;
  private static final int TYPICAL_ITERATIONS = 50;
  private static final double TOLERANCE = 1e-12;

  /** Distances that only the iteration's error tells apart are tied. */
  private static final double TIE_TOLERANCE = 1e-8;

  /** Where V does not exist, some lengths outgrow the others until rounding passes for data. */
  private static final double LARGEST_STRETCH = 1e8;

  @Override
  public double cost(int samples, int dimension, long draws, Settings settings) {
    return TYPICAL_ITERATIONS * (4.0 * samples + 10.0 * dimension) * dimension * dimension;
  }

  @Override
  public Statistic statistic(
      WhitenedPoints points, Matrix cosines, ScoreFunction scores, Context context) {
    double[] distances = distances(points.samples(), context.backend());
    return scores.statistic(
        cosines, Midranks.of(distances, TIE_TOLERANCE), points.samples().dimension());
  }

  private static double[] distances(Polar samples, Backend backend) {
    // Samples at the centre have no direction, and take no part in V.
    double[] present = Arrays.stream(samples.lengths()).map(Math::signum).toArray();
    double share = samples.dimension() / Arrays.stream(present).sum();
    Polar points = new Polar(samples.directions(), present);
    for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      Cholesky factor = Cholesky.of(Dense.scale(points.scatter(backend), share));
      DoubleSummaryStatistics stretch =
          Arrays.stream(points.lengths()).filter(x -> x > 0).summaryStatistics();
      if (factor == null || stretch.getMax() > LARGEST_STRETCH * stretch.getMin()) {
        break;
      }
      if (factor.distanceFromIdentity() < TOLERANCE) {
        return points.stretched(samples.lengths()).lengths();
      }
      points = points.map(factor.whitener(), backend);
    }
    throw new Refusal(
        "Tyler's shape matrix is singular or did not converge, as when many samples lie in one subspace; use interdirection-rank or spatial-rank");
  }
}
