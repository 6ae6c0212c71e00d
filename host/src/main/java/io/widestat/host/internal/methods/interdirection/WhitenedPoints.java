package io.widestat.host.internal.methods.interdirection;

import io.widestat.host.internal.data.Refusal;
import io.widestat.kernels.internal.Backend;
import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.linalg.Cholesky;
import io.widestat.kernels.internal.linalg.Polar;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The samples that span hyperplanes and the targets that are placed against them, in coordinates
 * where the samples' directions are spread evenly. No count depends on the coordinates, and in
 * these one tolerance serves all data. Nothing here depends on the signs of the samples but their
 * directions.
 *
 * @param sampleTwins for each sample, the first sample that equals it or its reflection
 * @param targetTwins likewise for each target, or the number of samples if there is none
 */
public record WhitenedPoints(Polar samples, Polar targets, int[] sampleTwins, int[] targetTwins) {
  /** A direction that is nearer than this to a hyperplane lies on it. */
  static final double TOLERANCE = 1e-10;

  /** Keeps the ratio of any two lengths within the range of a double. */
  private static final int LARGEST_EXPONENT = 450;

  /**
   * Takes one row per point. It changes neither matrix.
   *
   * @throws Refusal if the samples do not span their space; the message has no remedy
   */
  public static WhitenedPoints of(Matrix samples, Matrix targets, Backend backend) {
    int[] exponents = typicalExponents(samples);
    Polar scaled = scaled(samples, exponents);
    Cholesky factor = Cholesky.of(scaled.scatter(backend));
    if (factor == null || !whitens(factor, scaled, backend)) {
      throw new Refusal(
          "the samples lie in or very near a subspace: a feature is 0 throughout or a combination of others, or too few samples differ");
    }
    Map<List<Double>, Integer> firsts = new HashMap<>();
    int[] sampleTwins = new int[samples.rows()];
    Arrays.setAll(sampleTwins, i -> firsts.computeIfAbsent(unsigned(samples.row(i)), key -> i));
    int[] targetTwins = new int[targets.rows()];
    Arrays.setAll(targetTwins, i -> firsts.getOrDefault(unsigned(targets.row(i)), samples.rows()));
    return new WhitenedPoints(
        scaled.map(factor.whitener(), backend),
        scaled(targets, exponents).map(factor.whitener(), backend),
        sampleTwins,
        targetTwins);
  }

  /** Rounding can let a singular scatter pass for a positive definite one, but not this check. */
  private static boolean whitens(Cholesky factor, Polar points, Backend backend) {
    Matrix white = backend.timesTransposed(points.directions(), factor.whitener());
    Cholesky again = Cholesky.of(backend.transposedTimes(white, white));
    return again != null && again.distanceFromIdentity() < 0.5;
  }

  /** The median is the scale, or one outlier would flatten the other samples onto a hyperplane. */
  private static int[] typicalExponents(Matrix samples) {
    int[] exponents = new int[samples.columns()];
    Matrix features = samples.transposed();
    for (int k = 0; k < exponents.length; k++) {
      int[] sorted =
          Arrays.stream(features.row(k))
              .filter(x -> x != 0)
              .mapToInt(Math::getExponent)
              .sorted()
              .toArray();
      exponents[k] = sorted.length == 0 ? 0 : sorted[sorted.length / 2];
    }
    return exponents;
  }

  private static Polar scaled(Matrix points, int[] exponents) {
    Matrix scaled = new Matrix(points.rows(), points.columns());
    double[] factors = new double[points.rows()];
    for (int i = 0; i < points.rows(); i++) {
      int largest = 2 * Double.MIN_EXPONENT;
      for (int k = 0; k < exponents.length; k++) {
        if (points.get(i, k) != 0) {
          largest = Math.max(largest, Math.getExponent(points.get(i, k)) - exponents[k]);
        }
      }
      for (int k = 0; k < exponents.length; k++) {
        scaled.set(i, k, Math.scalb(points.get(i, k), -exponents[k] - largest));
      }
      factors[i] =
          Math.scalb(1.0, Math.max(-LARGEST_EXPONENT, Math.min(LARGEST_EXPONENT, largest)));
    }
    return Polar.of(scaled).stretched(factors);
  }

  private static List<Double> unsigned(double[] point) {
    double sign = Math.signum(Arrays.stream(point).filter(x -> x != 0).findFirst().orElse(1));
    // Adding 0 turns −0 into 0, which equals() tells apart.
    return Arrays.stream(point).map(x -> sign * x + 0.0).boxed().toList();
  }

  int dimension() {
    return samples.dimension();
  }

  /** Returns which targets are, up to their sign, among the chosen samples. */
  boolean[] among(int[] subset) {
    boolean[] chosen = new boolean[samples.count() + 1];
    for (int sample : subset) {
      chosen[sampleTwins[sample]] = true;
    }
    boolean[] among = new boolean[targets.count()];
    for (int i = 0; i < among.length; i++) {
      among[i] = chosen[targetTwins[i]];
    }
    return among;
  }
}
