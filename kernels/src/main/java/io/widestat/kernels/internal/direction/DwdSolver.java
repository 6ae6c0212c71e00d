package io.widestat.kernels.internal.direction;

import io.widestat.kernels.internal.DirectionProblem;
import io.widestat.kernels.internal.linalg.Dense;
import io.widestat.kernels.internal.linalg.RowCombiner;
import io.widestat.kernels.internal.space.PrincipalAxes;
import io.widestat.kernels.internal.space.SortedPairs;
import io.widestat.kernels.internal.space.TwoGroupLabels;
import io.widestat.kernels.internal.threads.Cancellation;
import java.util.Arrays;

/**
 * Distance-weighted discrimination (Marron, Todd and Ahn 2007): minimise Σ V(y_i (w'x_i + b)) over
 * |w| ≤ 1, with V(u) = 1/u for u ≥ 1/√C and 2√C − Cu below.
 *
 * <p>Over-relaxed ADMM in its Douglas–Rachford form, with the margins split off. Along the
 * principal axes Z the least-squares step is diagonal, so an iteration is two products:
 *
 * <pre>
 * r = the proximal point of V/(ρD) at v     t = D y (2r − v)
 * w = Z't / (Λ + ν)                         b = Σt / ΣD
 * v = v + 1.6 (y (Zw + b) − r)
 * </pre>
 *
 * The weights D damp outliers; they change the path, and not the optimum. The cubic for r and the
 * equation |w| = 1/s for ν each get one Newton step per iteration, from their last solutions.
 * Faster kernels repeat this arithmetic in the same order.
 */
final class DwdSolver extends DirectionSolver {
  private final PrincipalAxes axes;
  private final SortedPairs pairs;
  private final double[] v;
  private final double[] r;
  private final double[] t;
  private final double[] pull;
  private final double[] w;
  private double squaredResidual;
  private double squaredProjections;

  DwdSolver(DirectionProblem problem, RowCombiner rows) {
    super(problem, rows);
    axes = problem.space().dampedAxes();
    pairs = problem.space().pairs();
    v = new double[projections.length];
    r = new double[projections.length];
    t = new double[projections.length];
    pull = new double[axes.rank()];
    w = new double[axes.rank()];
  }

  @Override
  double solve(TwoGroupLabels split, double cutoff) {
    DwdTuning tuning = DwdTuning.of(problem.penalty(), split.first(), split.second());
    DwdCertificate certificate = new DwdCertificate(problem, axes, pairs, tuning, split, cutoff);
    if (certificate.endsAtOnce()) {
      Arrays.fill(w, 0);
      Arrays.fill(projections, 0);
      return certificate.value();
    }
    double s = certificate.scale();
    start(tuning, split);
    double nu = DwdTuning.START_MULTIPLIER * s * s;
    double b = 0;
    for (int iteration = 0; iteration < DwdTuning.ITERATIONS; iteration++) {
      Cancellation.poll();
      b = reflect(tuning, split);
      rows.combine(axes.bySample(), t, pull);

      nu = TrustRegionSubproblem.improve(pull, axes.eigenvalues(), nu, s);
      double squaredLength = TrustRegionSubproblem.solve(pull, axes.eigenvalues(), nu, w);
      rows.combine(axes.byAxis(), w, projections);
      advance(split, b);
      if (certificate.due(squaredResidual, squaredProjections)
          && certificate.ends(
              new DwdCertificate.Iterate(b, nu, squaredLength, squaredResidual, squaredProjections),
              r,
              t,
              projections)) {
        return certificate.value();
      }
    }
    if (!new DwdNewton(axes, rows, split, tuning, s).minimise(w, b)) {
      return Double.NaN;
    }
    rows.combine(axes.byAxis(), w, projections);
    Dense.scale(projections, 1 / Math.sqrt(Dense.dot(w, w)));
    return certificate.reduce(projections);
  }

  private void start(DwdTuning tuning, TwoGroupLabels split) {
    double[] margins = {tuning.margin(0), tuning.margin(1)};
    double[] leads = {tuning.lead(0), tuning.lead(1)};
    for (int i = 0; i < v.length; i++) {
      r[i] = margins[split.label(i)];
      v[i] = r[i] - leads[split.label(i)] * axes.slacks()[i];
    }
  }

  /** Updates r and t, and returns the intercept. */
  private double reflect(DwdTuning tuning, TwoGroupLabels split) {
    double sum = 0;
    for (int i = 0; i < v.length; i++) {
      r[i] = tuning.proximal(v[i], r[i], axes.slacks()[i]);
      t[i] = split.sign(i) * (r[i] + r[i] - v[i]) * axes.weights()[i];
      sum += t[i];
    }
    return sum / axes.totalWeight();
  }

  private void advance(TwoGroupLabels split, double b) {
    double residuals = 0;
    double squares = 0;
    for (int i = 0; i < v.length; i++) {
      double residual = split.sign(i) * (projections[i] + b) - r[i];
      v[i] += DwdTuning.RELAXATION * residual;
      residuals += residual * residual * axes.weights()[i];
      squares += projections[i] * projections[i] * axes.weights()[i];
    }
    squaredResidual = residuals;
    squaredProjections = squares;
  }

  @Override
  double[] coefficients() {
    // Z'DZ = Λ, so c = D Z w / Λ gives Z'c = w.
    double length = Math.sqrt(Dense.dot(w, w));
    double[] weights = new double[w.length];
    for (int k = 0; k < w.length && length > 0; k++) {
      weights[k] = w[k] / (length * axes.eigenvalues()[k]);
    }
    double[] coefficients = new double[v.length];
    rows.combine(axes.byAxis(), weights, coefficients);
    Arrays.setAll(coefficients, i -> coefficients[i] * axes.weights()[i]);
    return coefficients;
  }
}
