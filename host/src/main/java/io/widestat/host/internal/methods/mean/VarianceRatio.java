package io.widestat.host.internal.methods.mean;

import io.widestat.host.internal.distribution.LogTails;
import io.widestat.host.internal.distribution.TailProbability;
import io.widestat.host.internal.methods.Diagnostics;
import io.widestat.host.internal.methods.NullDistribution;
import io.widestat.host.internal.methods.PreparedTest;
import io.widestat.kernels.internal.Statistic;

/**
 * A test that reports ν × between / within, for sums of squares whose total no draw changes. The
 * ratio rises with the first, so the draws compute nothing else.
 *
 * @param statistic the between sum of squares
 * @param between its observed value
 * @param within the observed residual sum of squares, computed from the residuals
 * @param distribution of the observed ratio
 */
record VarianceRatio(
    Statistic statistic, double between, double within, int degrees, FApproximation distribution)
    implements PreparedTest {
  /** The ratio times {@code factor} follows the F distribution. */
  record FApproximation(double factor, double numerator, double denominator) {}

  @Override
  public double reported(double value) {
    double change = Math.abs(value - between) <= statistic.tolerance(between) ? 0 : value - between;
    return degrees * Math.max(0, between + change) / Math.max(0, within - change);
  }

  @Override
  public TailProbability tail(NullDistribution kind, double observed) {
    double f = distribution.factor * reported(observed);
    boolean defined = Double.isFinite(f) && Double.isFinite(distribution.denominator);
    return TailProbability.continuous(
        defined ? LogTails.f(f, distribution.numerator, distribution.denominator) : Double.NaN);
  }

  @Override
  public void describe(Diagnostics diagnostics) {
    if (diagnostics.source() == NullDistribution.ASYMPTOTIC) {
      diagnostics.detail("numerator_df", (long) distribution.numerator);
      diagnostics.detail("denominator_df", (long) distribution.denominator);
    }
  }
}
