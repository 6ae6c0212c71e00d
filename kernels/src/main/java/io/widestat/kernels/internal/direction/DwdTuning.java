package io.widestat.kernels.internal.direction;

import io.widestat.kernels.internal.DirectionProblem;

/**
 * The constants of the DWD iteration for one penalty and one pair of group sizes. Margins are in
 * units of s, so C is the penalty itself and the direction lies in a ball of radius 1/s.
 *
 * @param knee 1/√C, the margin below which the loss is linear
 * @param step 1/ρ, for the weight ρ of the augmented Lagrangian
 * @param firstMargin the starting margin of the first group
 * @param secondMargin the starting margin of the second group
 */
public record DwdTuning(
    double penalty, double knee, double step, double firstMargin, double secondMargin) {
  /** The over-relaxation. */
  public static final double RELAXATION = 1.6;

  /** The starting multiplier ν of the ball, in units of s². */
  public static final double START_MULTIPLIER = 0.3;

  /** The relative residual of an accurate fit, whose direction is then good to about 1e-9. */
  public static final double ACCURATE = 1e-10;

  /** A residual up to this share of the projections' own size is rounding. */
  public static final double ROUNDING = 1e-14;

  /**
   * The iterations after which a fit goes to the CPU's Newton method, whose steps cost far more.
   */
  public static final int ITERATIONS = 1000;

  /** Returns the constants for groups of m and n samples. */
  public static DwdTuning of(double penalty, int m, int n) {
    double knee = 1 / Math.sqrt(penalty);
    // ρ should match the loss's curvature at typical margins. That is at most 2 C^1.5, and falls
    // where a larger penalty no longer binds or a large group is pushed far past the knee.
    double balance = 4.0 * m * n / ((double) (m + n) * (m + n));
    double rho = penalty * Math.min(1 / knee, 10) * balance / 3;
    // These margins are optimal for the zero direction.
    double ratio = Math.sqrt((double) m / n);
    return new DwdTuning(
        penalty, knee, 1 / rho, knee * Math.max(1, ratio), knee * Math.max(1, 1 / ratio));
  }

  /** Returns the relative residual at which a value is good to about 1e-3, and may stop early. */
  public static double coarse(DirectionProblem.Reduction reduction) {
    return reduction == DirectionProblem.Reduction.MD ? 3e-3 : 1e-3;
  }

  /** Returns the starting margin r of a label. */
  public double margin(int label) {
    return label == 0 ? firstMargin : secondMargin;
  }

  /** Returns the starting r − v of a sample of weight 1. */
  public double lead(int label) {
    return step / (margin(label) * margin(label));
  }

  /** Returns the proximal point at v for a weight of 1/slack, by a Newton step from the last. */
  public double proximal(double v, double last, double slack) {
    double own = step * slack;
    double q = last > v ? last : v;
    q = q > knee ? q : knee;
    double curved = (q * q * (q + q - v) + own) / (q * (3 * q - (v + v)));
    double linear = v + penalty * own;
    return curved < linear ? curved : linear;
  }
}
