package io.widestat.kernels.internal;

/**
 * The direction fitted to one label vector. If the fit did not converge, the value is NaN and the
 * arrays mean nothing.
 *
 * @param projections of the samples about their mean, on the unit direction
 * @param coefficients the c_i, which sum to 0, for which Σ c_i x_i is the unit direction; all 0
 *     where the optimum is the zero vector
 */
public record DirectionFit(
    byte[] labels, double value, double[] projections, double[] coefficients) {
  /** Returns whether the optimum is a direction, and not the zero vector. */
  public boolean directed() {
    for (double coefficient : coefficients) {
      if (coefficient != 0) {
        return !Double.isNaN(value);
      }
    }
    return false;
  }
}
