package io.widestat.kernels.internal.direction;

import io.widestat.kernels.internal.DirectionProblem;
import io.widestat.kernels.internal.QuadraticForm;
import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.draws.Labels;
import io.widestat.kernels.internal.linalg.Dense;
import io.widestat.kernels.internal.space.SampleSpace;
import io.widestat.kernels.internal.space.TwoGroupLabels;

/**
 * The distance between the groups' means, which no mean difference along a unit direction can
 * exceed. Under a strong signal it lies below the observed value for most permutations, which then
 * need no fit.
 *
 * <p>For the k samples S of the smaller group it is N/(k(N − k)) times the root of Σ_{S×S} G −
 * 2(k/N) Σ_S G1 + (k/N)² 1'G1.
 */
public final class CentroidBound {
  /** Covers the rounding of those sums, as a share of the squared diameter. */
  private static final double ROUNDING = 1e-11;

  private final double[][] gram;
  private final double[] rowSums;
  private final double total;
  private final double slack;

  public CentroidBound(SampleSpace space) {
    gram = space.gram();
    rowSums = new double[gram.length];
    for (int i = 0; i < gram.length; i++) {
      rowSums[i] = Dense.sum(gram[i]);
    }
    total = Dense.sum(rowSums);
    slack = slack(space);
  }

  /**
   * Returns whether the bound holds for a problem's statistic, and costs less than the statistic.
   */
  public static boolean suits(DirectionProblem problem) {
    return problem.reduction() == DirectionProblem.Reduction.MD
        && problem.direction() != DirectionProblem.Direction.CENTROID;
  }

  /**
   * Returns a value that the fit of this draw cannot exceed; NaN or infinity if a group is empty.
   */
  public double of(Labels labels, int draw) {
    int[] members = new TwoGroupLabels(labels, draw).smallerGroup();
    int k = members.length;
    double share = (double) k / gram.length;
    double sum = share * share * total;
    for (int a = 0; a < k; a++) {
      double[] row = gram[members[a]];
      sum += 2 * (pairs(row, members, a) - share * rowSums[members[a]]) + row[members[a]];
    }
    return of(sum, weight(k, gram.length), slack);
  }

  /** Returns the sum under the root as a form in the labels: Σ_{S×S} of the centred Gram matrix. */
  public QuadraticForm form() {
    int n = gram.length;
    double[] means = rowSums.clone();
    Dense.scale(means, 1.0 / n);
    double grand = total / n / n;
    double[] centred = new double[n * n];
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        centred[i * n + j] = gram[i][j] - (means[i] + means[j]) + grand;
      }
    }
    return new QuadraticForm(
        new Matrix(n, n, centred), new Matrix(2, 2, new double[] {0, 0, 0, 1}));
  }

  /** Returns the factor that turns {@link #form} into the squared distance, for a group's size. */
  public static double weight(int size, int samples) {
    double factor = samples / ((double) size * (samples - size));
    return factor * factor;
  }

  /** Returns what covers the rounding of a squared distance of the means. */
  public static double slack(SampleSpace space) {
    return ROUNDING * space.diameter() * space.diameter();
  }

  /** Returns the bound at a value of {@link #form}; NaN or infinity if a group is empty. */
  public static double of(double form, double weight, double slack) {
    return Math.sqrt(form * weight + slack) * (1 + DwdCertificate.ACCURATE_ERROR);
  }

  private static double pairs(double[] row, int[] members, int count) {
    double sum = 0;
    for (int b = 0; b < count; b++) {
      sum += row[members[b]];
    }
    return sum;
  }
}
