package io.widestat.kernels.internal.direction;

import io.widestat.kernels.internal.DirectionProblem.Reduction;
import io.widestat.kernels.internal.space.TwoGroupLabels;

/** Reduces the projections on a unit direction to one number. */
public final class Projections {
  /** The least denominator of t, as a share of its numerator: SVM projections pile up. */
  public static final double T_FLOOR = 1e-4;

  /** Projections on a fitted direction are tied within this share of s, 100 times their error. */
  public static final double FITTED_TIE = 1e-7;

  private Projections() {}

  /** Returns the statistic. For the AUC, projections no more than {@code tie} apart are tied. */
  public static double reduce(
      Reduction reduction, double[] projections, TwoGroupLabels split, double tie) {
    return switch (reduction) {
      case MD -> meanDifference(projections, split);
      case T -> t(meanDifference(projections, split), standardError(projections, split));
      case AUC -> auc(projections, split, tie, 0);
    };
  }

  static double meanDifference(double[] projections, TwoGroupLabels split) {
    double all = 0;
    double signed = 0;
    for (int i = 0; i < projections.length; i++) {
      all += projections[i];
      signed += split.sign(i) * projections[i];
    }
    return ((all + signed) / split.first() - (all - signed) / split.second()) / 2;
  }

  /** Returns Welch's denominator. */
  static double standardError(double[] projections, TwoGroupLabels split) {
    double[] means = new double[2];
    for (int i = 0; i < projections.length; i++) {
      means[split.label(i)] += projections[i];
    }
    double m = split.first();
    double n = split.second();
    means[0] /= m;
    means[1] /= n;
    double[] weights = {1 / (m * (m - 1)), 1 / (n * (n - 1))};
    double variance = 0;
    for (int i = 0; i < projections.length; i++) {
      double deviation = projections[i] - means[split.label(i)];
      variance += weights[split.label(i)] * deviation * deviation;
    }
    return Math.sqrt(variance);
  }

  static double t(double difference, double standardError) {
    return difference == 0
        ? 0
        : difference / Math.max(standardError, T_FLOOR * Math.abs(difference));
  }

  /** Returns the AUC after adding {@code shift} to the projections of the first group. */
  static double auc(double[] projections, TwoGroupLabels split, double tie, double shift) {
    double[] grouped = new double[projections.length];
    int[] next = {0, split.first()};
    for (int i = 0; i < projections.length; i++) {
      grouped[next[split.label(i)]++] = projections[i];
    }
    long halves = 0;
    for (int i = 0; i < split.first(); i++) {
      halves += halvesBelow(grouped, split.first(), grouped[i] + shift, tie);
    }
    return halves / (2.0 * split.first() * split.second());
  }

  private static long halvesBelow(double[] values, int from, double value, double tie) {
    long halves = (long) values.length - from;
    for (int j = from; j < values.length; j++) {
      // Sign bits in place of branches, which random labels would defeat.
      halves += Double.doubleToRawLongBits(values[j] + tie - value) >>> 63;
      halves -= Double.doubleToRawLongBits(value + tie - values[j]) >>> 63;
    }
    return halves;
  }
}
