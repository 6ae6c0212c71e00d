package io.widestat.kernels.internal.direction;

import io.widestat.kernels.internal.DirectionProblem;
import io.widestat.kernels.internal.DirectionProblem.Direction;
import io.widestat.kernels.internal.DirectionProblem.Reduction;
import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.draws.Labels;
import io.widestat.kernels.internal.space.SampleSpace;
import java.util.SplittableRandom;

/** Seeded samples of the kinds that trouble direction solvers. */
public enum SampleShapes {
  NORMAL,
  /** A few features hold nearly all the variance, as in raw expression values. */
  SKEWED,
  /** Small counts: duplicates, collinear samples and tied distances. */
  COUNTS,
  /** Mostly zeros, so that the median distance between the groups is often 0. */
  SPARSE,
  CAUCHY,
  /** One sample lies ten thousand times as far out as the others. */
  OUTLIER;

  public double[][] samples(int count, int features, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double[][] samples = new double[count][features];
    for (int i = 0; i < count; i++) {
      for (int k = 0; k < features; k++) {
        double z = random.nextGaussian();
        samples[i][k] =
            switch (this) {
              case NORMAL -> z;
              case SKEWED -> 1000 + Math.exp(z - 8.0 * k / features);
              case COUNTS -> random.nextInt(3);
              case SPARSE -> random.nextDouble() * features < 0.3 ? 1 : 0;
              case CAUCHY -> z / random.nextGaussian();
              case OUTLIER -> i == 1 ? 1e4 * z : z;
            };
      }
    }
    return samples;
  }

  /** Returns a problem on distances by direct sums. */
  public static DirectionProblem problem(
      double[][] samples, Direction direction, Reduction reduction, double penalty) {
    Matrix distances = new Matrix(samples.length, samples.length);
    for (int i = 0; i < samples.length; i++) {
      for (int j = 0; j < samples.length; j++) {
        distances.set(i, j, Math.sqrt(squaredDistance(samples[i], samples[j])));
      }
    }
    return new DirectionProblem(
        new SampleSpace(distances, samples[0].length), direction, reduction, penalty);
  }

  static double squaredDistance(double[] a, double[] b) {
    double sum = 0;
    for (int k = 0; k < a.length; k++) {
      sum += (a[k] - b[k]) * (a[k] - b[k]);
    }
    return sum;
  }

  /** Returns random label vectors that give {@code second} samples the label 1. */
  public static Labels labels(int samples, int second, int count, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    byte[] values = new byte[samples * count];
    for (int draw = 0; draw < count; draw++) {
      for (int i = 0, left = second; i < samples; i++) {
        if (random.nextInt(samples - i) < left) {
          values[draw * samples + i] = 1;
          left--;
        }
      }
    }
    return new Labels(samples, count, 0, values);
  }
}
