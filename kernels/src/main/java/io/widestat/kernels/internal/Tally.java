package io.widestat.kernels.internal;

import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * What the draws of one statistic came to. One whose observed value is NaN has taken none.
 *
 * @param ties the exceedances that equal the observed value, up to its tolerance
 * @param failures the draws whose fit failed, which are exceedances too
 * @param kept the first draws' values, if they were wanted
 */
public record Tally(
    Observed observed,
    long draws,
    long exceedances,
    long ties,
    long failures,
    Moments moments,
    double[] kept) {
  /**
   * The statistic under the observed labels.
   *
   * @param tolerance gives the width of a tie at any value
   * @param unit of the values, in those of the data
   * @param direction the coefficients of the fitted direction in any positive scale, if there is
   *     one
   */
  public record Observed(
      double value, DoubleUnaryOperator tolerance, double unit, double @Nullable [] direction) {
    /** Returns how far a draw may lie from the observed value and still be tied with it. */
    public double tie() {
      return Double.isInfinite(value) ? 0 : tolerance.applyAsDouble(value);
    }

    /** Returns the value from which a draw is an exceedance. */
    public double cutoff() {
      return value - tie();
    }
  }

  /**
   * Sums over the finite draws that were measured. They are taken about the first one, and the
   * deviations are multiplied by {@code perUnit}, so that their squares stay in range.
   */
  public record Moments(long count, double origin, double perUnit, double sum, double squares) {}

  /**
   * Returns the observed value in standard deviations of the measured draws; NaN if they are equal.
   */
  public double z() {
    double mean = moments.sum / moments.count;
    double deviation =
        Math.sqrt((moments.squares - moments.count * mean * mean) / (moments.count - 1));
    return deviation > observed.tie() * moments.perUnit
        ? ((observed.value - moments.origin) * moments.perUnit - mean) / deviation
        : Double.NaN;
  }
}
