package io.widestat.kernels.internal.direction;

import io.widestat.kernels.internal.linalg.Dense;
import io.widestat.kernels.internal.linalg.RowCombiner;
import io.widestat.kernels.internal.space.PrincipalAxes;
import io.widestat.kernels.internal.space.TwoGroupLabels;
import io.widestat.kernels.internal.threads.Cancellation;
import java.util.Arrays;

/**
 * Finishes the DWD fits on which ADMM is slow, such as those with a very large penalty. A step
 * minimises the damped quadratic model of the loss over the ball, and searches the line to that
 * point. It costs O(N r² + r³), and some ten steps are usual.
 *
 * <p>It stops on the optimality conditions: with α = −V'(u), y'α = 0, and Z'(yα) is 0 or, on the
 * sphere, a positive multiple of w.
 */
final class DwdNewton {
  private static final int MOST_STEPS = 1000;
  private static final double TOLERANCE = 1e-12;

  private final PrincipalAxes axes;
  private final RowCombiner rows;
  private final TwoGroupLabels split;
  private final DwdTuning tuning;
  private final double s;
  private final double[] margins;
  private final double[] forces;
  private final double[] curvatures;
  private final double[] pull;

  DwdNewton(
      PrincipalAxes axes, RowCombiner rows, TwoGroupLabels split, DwdTuning tuning, double s) {
    this.axes = axes;
    this.rows = rows;
    this.split = split;
    this.tuning = tuning;
    this.s = s;
    margins = new double[split.samples()];
    forces = new double[split.samples()];
    curvatures = new double[split.samples()];
    pull = new double[axes.rank()];
  }

  /** Moves w to the optimum, and returns whether it got there. */
  boolean minimise(double[] w, double intercept) {
    Dense.scale(w, 1 / Math.max(1, s * Math.sqrt(Dense.dot(w, w))));
    double b = intercept;
    double[] move = new double[w.length];
    double[] change = new double[margins.length];
    for (int step = 0; step < MOST_STEPS; step++) {
      Cancellation.poll();
      margins(w, b, margins);
      double residual = residual(w, b);
      if (residual <= TOLERANCE) {
        return true;
      }
      double shift = newtonStep(w, Math.min(residual, 1e-3), move);
      margins(move, shift, change);
      double length = search(change);
      Dense.add(w, length, move);
      b += length * shift;
    }
    return false;
  }

  private void margins(double[] w, double b, double[] out) {
    rows.combine(axes.byAxis(), w, out);
    for (int i = 0; i < out.length; i++) {
      out[i] = split.sign(i) * (out[i] + b);
    }
  }

  private double alpha(double margin) {
    double bounded = Math.max(margin, tuning.knee());
    return 1 / (bounded * bounded);
  }

  /** Updates the derivatives, and returns the optimality residual relative to its terms. */
  private double residual(double[] w, double b) {
    double length = Math.sqrt(Dense.dot(w, w));
    double imbalance = 0;
    double mass = 0;
    double moment = 0;
    for (int i = 0; i < margins.length; i++) {
      double alpha = alpha(margins[i]);
      forces[i] = split.sign(i) * alpha;
      curvatures[i] = margins[i] > tuning.knee() ? 2 * alpha / margins[i] : 0;
      double size = Math.sqrt(Dense.dot(axes.bySample()[i], axes.bySample()[i]));
      // The second term is what the rounding of a margin does to its α.
      double term = alpha + 1e-15 / TOLERANCE * curvatures[i] * (size * length + Math.abs(b));
      imbalance += forces[i];
      mass += term;
      moment += term * size;
    }
    rows.combine(axes.bySample(), forces, pull);
    double multiplier =
        length * s < 1 - TOLERANCE ? 0 : Math.max(0, Dense.dot(pull, w) / (length * length));
    double squares = 0;
    for (int k = 0; k < w.length; k++) {
      squares += (pull[k] - multiplier * w[k]) * (pull[k] - multiplier * w[k]);
    }
    return Math.max(Math.abs(imbalance) / mass, Math.sqrt(squares) / moment);
  }

  /** Writes the move of w to the model's minimum, and returns that of the intercept. */
  private double newtonStep(double[] w, double damping, double[] move) {
    int rank = w.length;
    double total = 0;
    double imbalance = 0;
    for (int i = 0; i < margins.length; i++) {
      // The damping keeps the model convex where the loss is linear.
      curvatures[i] += damping * Math.abs(forces[i]) / Math.max(margins[i], tuning.knee());
      total += curvatures[i];
      imbalance += forces[i];
    }
    // Centring at the weighted mean takes the intercept out of the model.
    double[] centre = new double[rank];
    rows.combine(axes.bySample(), curvatures, centre);
    Dense.scale(centre, 1 / total);
    double[][] weighted = new double[rank][];
    for (int k = 0; k < rank; k++) {
      weighted[k] = weighted(axes.byAxis()[k], centre[k]);
      pull[k] -= imbalance * centre[k];
    }
    double[][] vectors =
        PrincipalAxes.eigenvectors(
            Dense.product(weighted, Dense.transposed(weighted, margins.length), rank));
    double[][] rotated = Dense.product(vectors, weighted, margins.length);
    double[] diagonal = new double[rank];
    double[] gradient = new double[rank];
    double[] start = new double[rank];
    double[] target = new double[rank];
    for (int k = 0; k < rank; k++) {
      diagonal[k] = Dense.dot(rotated[k], rotated[k]);
      gradient[k] = Dense.dot(vectors[k], pull);
      start[k] = Dense.dot(vectors[k], w);
      target[k] = gradient[k] + diagonal[k] * start[k];
    }
    double nu = 0;
    for (double next; (next = TrustRegionSubproblem.improve(target, diagonal, nu, s)) > nu; ) {
      nu = next;
    }
    for (int k = 0; k < rank; k++) {
      target[k] = (gradient[k] - nu * start[k]) / (diagonal[k] + nu);
    }
    rows.combine(vectors, target, move);
    return imbalance / total - Dense.dot(centre, move);
  }

  private double[] weighted(double[] axis, double centre) {
    double[] weighted = new double[axis.length];
    Arrays.setAll(weighted, i -> (axis[i] - centre) * Math.sqrt(curvatures[i]));
    return weighted;
  }

  /** Returns the share of the move that minimises the loss, by bisection on its slope. */
  private double search(double[] change) {
    if (descends(change, 1)) {
      return 1;
    }
    double low = 0;
    double high = 1;
    for (int halving = 0; halving < 60; halving++) {
      double middle = (low + high) / 2;
      if (descends(change, middle)) {
        low = middle;
      } else {
        high = middle;
      }
    }
    // A slope that is not negative even at the start is rounding, which is no reason to hold back.
    return low == 0 ? 1 : high;
  }

  private boolean descends(double[] change, double share) {
    double gain = 0;
    for (int i = 0; i < change.length; i++) {
      gain += alpha(margins[i] + share * change[i]) * change[i];
    }
    return gain >= 0;
  }
}
