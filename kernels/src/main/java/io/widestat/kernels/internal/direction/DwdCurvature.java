package io.widestat.kernels.internal.direction;

import io.widestat.kernels.internal.space.PrincipalAxes;
import io.widestat.kernels.internal.threads.Cancellation;

/**
 * Proves that a DWD iterate is near the optimum from the curvature of the loss, for fits that the
 * ball does not hold. These are common with few features.
 *
 * <p>Let a feasible (w, b) have margins u, and let β satisfy y'β = 0 and Z'(yβ) = λw. Put η = β +
 * V'(u), and let d be the optimum's margins less u. Since V' is monotone, Σ h_i d_i² + λ|Δw|²/2 ≤
 * |η| |d| wherever |d| ≤ R, for h_i the least V'' within R/√D_i of u_i. So if that quadratic form
 * exceeds (|η|/R) |d|², which one Cholesky factorisation shows, then |d| is below R. The length of
 * d is weighted by the axes' D, and that of η by 1/D.
 */
final class DwdCurvature {
  /** At higher ranks the factorisation costs more than the iterations that it saves. */
  static final int MOST_RANK = 24;

  /** The form's least eigenvalue is seldom above this share of the mean curvature. */
  private static final double HOPEFUL = 1.0 / 30;

  /** A larger R, in knees, would leave too few samples surely beyond the knee. */
  private static final double LARGEST_REACH = 0.1;

  private DwdCurvature() {}

  /**
   * Returns 1 if |w − w*| is proved to be at most {@code error}, and otherwise a guess of the
   * factor by which η must still shrink.
   *
   * @param defect |η|
   */
  static double test(
      PrincipalAxes axes,
      double[] margins,
      double knee,
      double lambda,
      double defect,
      double error) {
    double least = Double.POSITIVE_INFINITY;
    for (double eigenvalue : axes.eigenvalues()) {
      least = Math.min(least, eigenvalue);
    }
    double reach = Math.min(LARGEST_REACH * knee, error * Math.sqrt(least));
    double[] curvatures = new double[margins.length];
    double total = 0;
    for (int i = 0; i < margins.length; i++) {
      double own = reach * Math.sqrt(axes.slacks()[i]);
      double far = margins[i] + own;
      curvatures[i] = margins[i] - own > knee ? 2 / (far * far * far) : 0;
      total += curvatures[i];
    }
    // The hundredth more covers the rounding of the factorisation.
    double needed = 1.01 * defect / reach;
    double hope = HOPEFUL * total / margins.length / needed;
    if (!(hope >= 1)) {
      return hope / 2;
    }
    int rank = axes.rank();
    double[][] form = new double[rank + 1][rank + 1];
    for (int k = 0; k < rank; k++) {
      form[k][k] = lambda / 2 - needed * axes.eigenvalues()[k];
    }
    form[rank][rank] = total - needed * axes.totalWeight();
    for (int i = 0; i < margins.length; i++) {
      if (curvatures[i] > 0) {
        if (i % 64 == 63) {
          Cancellation.poll();
        }
        addSample(axes.bySample()[i], curvatures[i], form);
      }
    }
    return positiveDefinite(form) ? 1 : 0.1;
  }

  /** Adds to the lower triangle, whose last row is the intercept's. */
  private static void addSample(double[] z, double curvature, double[][] form) {
    for (int k = 0; k < z.length; k++) {
      double weight = curvature * z[k];
      double[] row = form[k];
      for (int j = 0; j <= k; j++) {
        row[j] += weight * z[j];
      }
      form[z.length][k] += weight;
    }
  }

  /** Overwrites the lower triangle with its Cholesky factor, whose diagonal is kept inverted. */
  private static boolean positiveDefinite(double[][] form) {
    for (int k = 0; k < form.length; k++) {
      for (int j = 0; j < k; j++) {
        form[k][j] = reduced(form[k], form[j], j) * form[j][j];
      }
      double pivot = reduced(form[k], form[k], k);
      if (!(pivot > 0)) {
        return false;
      }
      form[k][k] = 1 / Math.sqrt(pivot);
    }
    return true;
  }

  private static double reduced(double[] row, double[] other, int column) {
    double entry = row[column];
    for (int j = 0; j < column; j++) {
      entry -= row[j] * other[j];
    }
    return entry;
  }
}
