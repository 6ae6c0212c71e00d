package io.widestat.kernels.internal.direction;

import io.widestat.kernels.internal.DirectionProblem;
import io.widestat.kernels.internal.linalg.Dense;
import io.widestat.kernels.internal.space.PrincipalAxes;
import io.widestat.kernels.internal.space.SortedPairs;
import io.widestat.kernels.internal.space.TwoGroupLabels;

/**
 * Decides when the DWD iteration of one label vector may stop. Every CPU kernel stops by this code.
 *
 * <p>An iterate has projections p = Zw, an intercept b, margins u = y(p + b), proximal margins r
 * and targets t. With α = −V'(r) and β = ρy(t − D(p + b)) it is optimal exactly when u = r, α = β,
 * and w is on the sphere or ν = 0. A fit is <em>accurate</em> when all three residuals vanish.
 * Lengths of margins are weighted by D, and those of α and β by 1/D.
 *
 * <p>A <em>coarse</em> fit may stop when the duality gap proves its side of the cutoff. Scale the
 * heavier group's α down until y'α = 0; put a = α'u, τ = ‖Z‖ |α − β|/s and F = Σ V(u) + αu − 2√α,
 * for w scaled onto the sphere. Weak duality confines the optimum w* to a cap around Z'(yα), whose
 * part across w is at most τ, so the unit directions differ by at most (τ + √(τ² + 2aF))/a. Inside
 * the ball there is no cap, and {@link DwdCurvature} takes its place.
 */
public final class DwdCertificate {
  /** Covers the error of the accurate fit's direction, whose side is the one to match. */
  static final double ACCURATE_ERROR = 1e-7;

  private final DirectionProblem problem;
  private final PrincipalAxes axes;
  private final TwoGroupLabels split;
  private final double cutoff;
  private final DwdTuning tuning;
  private final double scale;
  private final double centroids;
  private double nextCheck;
  private double value = Double.NaN;

  /** The scalars of an iterate. Sums run over the samples, or over the axes. */
  public record Iterate(
      double intercept,
      double multiplier,
      double squaredLength,
      double squaredResidual,
      double squaredProjections) {}

  /** Starts a fit whose groups are not empty. The cutoff is NaN for full accuracy. */
  public DwdCertificate(
      DirectionProblem problem,
      PrincipalAxes axes,
      SortedPairs pairs,
      DwdTuning tuning,
      TwoGroupLabels split,
      double cutoff) {
    this.problem = problem;
    this.axes = axes;
    this.split = split;
    centroids = axes.squaredCentroidDistance(split);
    this.cutoff = cutoff;
    this.tuning = tuning;
    scale = Math.sqrt(pairs.scale(split));
    // An outlier counts in full in the statistic, but not in the residual.
    double damping = axes.weightedNorm() / axes.norm();
    nextCheck =
        Double.isNaN(cutoff)
            ? DwdTuning.ACCURATE
            : DwdTuning.coarse(problem.reduction()) * Math.max(0.03, damping * damping);
  }

  public TwoGroupLabels split() {
    return split;
  }

  /** Returns s, the root of the median squared distance between the groups. */
  public double scale() {
    return scale;
  }

  /** Returns the statistic, once the fit has stopped. */
  public double value() {
    return value;
  }

  /** Returns whether the optimum is the zero vector, as it is just when the centroids are equal. */
  public boolean endsAtOnce() {
    if (centroids > problem.space().equalCentroids() && scale > 0) {
      return false;
    }
    value = Projections.reduce(problem.reduction(), new double[split.samples()], split, 0);
    return true;
  }

  /** Returns whether |u − r|² is small enough for {@link #ends} to be worth its cost. */
  public boolean due(double squaredResidual, double squaredProjections) {
    return squaredResidual <= allowance(nextCheck, squaredProjections);
  }

  /** An outlier's projection must not excuse the residuals of the rest, so the size is capped. */
  private double allowance(double tolerance, double squaredProjections) {
    double knees = split.samples() * tuning.knee() * tuning.knee();
    return tolerance * tolerance * Math.min(squaredProjections, knees)
        + DwdTuning.ROUNDING * DwdTuning.ROUNDING * (squaredProjections + knees);
  }

  /** Returns whether the fit may stop here. An accurate fit leaves p on the unit direction. */
  public boolean ends(Iterate iterate, double[] r, double[] t, double[] p) {
    double length = Math.sqrt(iterate.squaredLength());
    double allowed = allowance(DwdTuning.ACCURATE, iterate.squaredProjections());
    if (iterate.squaredResidual() <= allowed) {
      double outside = length * scale - 1;
      boolean accurate =
          (iterate.multiplier() > 0 ? Math.abs(outside) : outside) <= 10 * DwdTuning.ACCURATE
              && dualResidual(iterate.intercept(), r, t, p) <= 4 * allowed;
      Dense.scale(p, 1 / length);
      value = reduce(p);
      return accurate;
    }
    // No direction parts the means by more than their distance, which decides under a strong
    // signal.
    if (problem.reduction() == DirectionProblem.Reduction.MD
        && Math.sqrt(centroids) * (1 + ACCURATE_ERROR) < cutoff) {
      value = Projections.meanDifference(p, split) / length;
      return true;
    }
    double distance =
        iterate.multiplier() > 0
            ? distance(iterate.intercept(), 1 / (length * scale), r, t, p)
            : Double.NaN;
    Dense.scale(p, 1 / length);
    value = reduce(p);
    if (distance < 1 && certain(p, distance)) {
      return true;
    }
    double shrink =
        distance < 1 || axes.rank() > DwdCurvature.MOST_RANK ? 1.0 / 3 : byCurvature(iterate, t, p);
    double now = Math.sqrt(iterate.squaredResidual() / allowance(1, iterate.squaredProjections()));
    // On the sphere the cap may close before the curvature tells anything.
    double least = iterate.multiplier() > 0 ? 0.2 : 1e-3;
    nextCheck = now * (shrink > least ? shrink : least);
    nextCheck = nextCheck > 1e-8 ? nextCheck : DwdTuning.ACCURATE;
    return shrink == 1;
  }

  /** Returns 1 if the loss's curvature proves the side, and else when to try again. */
  private double byCurvature(Iterate iterate, double[] t, double[] unit) {
    double distance = 0.4;
    while (!certain(unit, distance + ACCURATE_ERROR)) {
      distance /= 3;
      if (distance < ACCURATE_ERROR) {
        return 0;
      }
    }
    double length = Math.sqrt(iterate.squaredLength());
    double feasible = iterate.multiplier() > 0 ? 1 / scale : Math.min(length, 1 / scale);
    double b = iterate.intercept();
    double rho = 1 / tuning.step();
    double[] margins = new double[unit.length];
    double defect = 0;
    for (int i = 0; i < unit.length; i++) {
      margins[i] = split.sign(i) * (feasible * unit[i] + b);
      double bounded = Math.max(margins[i], tuning.knee());
      double eta = rho * force(i, t[i], length * unit[i] + b) - 1 / (bounded * bounded);
      defect += eta * eta * axes.slacks()[i];
    }
    return DwdCurvature.test(
        axes,
        margins,
        tuning.knee(),
        rho * iterate.multiplier() * length / feasible,
        Math.sqrt(defect),
        feasible * distance / (1 + distance / 2));
  }

  /** Returns the statistic of projections on a unit direction. */
  double reduce(double[] p) {
    return Projections.reduce(problem.reduction(), p, split, Projections.FITTED_TIE * scale);
  }

  /** Returns β/ρ. */
  private double force(int sample, double target, double fitted) {
    return split.sign(sample) * (target - axes.weights()[sample] * fitted);
  }

  /** Returns |α − β|²/ρ². */
  private double dualResidual(double b, double[] r, double[] t, double[] p) {
    double sum = 0;
    for (int i = 0; i < p.length; i++) {
      double margin = Math.max(r[i], tuning.knee());
      double residual = tuning.step() / (margin * margin) - force(i, t[i], p[i] + b);
      sum += residual * residual * axes.slacks()[i];
    }
    return sum;
  }

  /** Returns a bound on the distance from the unit direction to the optimal one, or NaN. */
  private double distance(double b, double stretch, double[] r, double[] t, double[] p) {
    double knee = tuning.knee();
    double rho = 1 / tuning.step();
    double loss = 0;
    double defect = 0;
    double mass = 0;
    double signedMass = 0;
    double roots = 0;
    double signedRoots = 0;
    double work = 0;
    double signedWork = 0;
    for (int i = 0; i < p.length; i++) {
      double y = split.sign(i);
      double u = y * (stretch * p[i] + b);
      // (x + knee + |x − knee|)/2 is the larger of the two, without a branch to mispredict.
      double inverse = 2 / (u + knee + Math.abs(u - knee));
      double root = 2 / (r[i] + knee + Math.abs(r[i] - knee));
      double alpha = root * root;
      double difference = alpha - rho * force(i, t[i], p[i] + b);
      loss += inverse * (2 - inverse * u);
      defect += difference * difference * axes.slacks()[i];
      mass += alpha;
      signedMass += y * alpha;
      roots += root;
      signedRoots += y * root;
      work += alpha * u;
      signedWork += y * alpha * u;
    }
    double heavier = Math.signum(signedMass);
    double cut = 2 * Math.abs(signedMass) / (mass + Math.abs(signedMass));
    double a = work - cut * (work + heavier * signedWork) / 2;
    double dual = 2 * roots - (1 - Math.sqrt(1 - cut)) * (roots + heavier * signedRoots);
    double gap = Math.max(0, loss + a - dual) + 1e-13 * (loss + dual);
    // No α exceeds C, so the heavier group's Σα² is at most C Σα.
    double moved = cut * Math.sqrt(tuning.penalty() * (mass + Math.abs(signedMass)) / 2);
    double tau = (axes.weightedNorm() * Math.sqrt(defect) + axes.norm() * moved) / scale;
    return a > gap ? (tau + Math.sqrt(tau * tau + 2 * a * gap)) / a + ACCURATE_ERROR : Double.NaN;
  }

  /** Returns whether all unit directions within this distance fall on one side of the cutoff. */
  private boolean certain(double[] p, double distance) {
    double toward = value < cutoff ? 1 : -1;
    double bound =
        switch (problem.reduction()) {
          case MD -> value + toward * differenceError(value, distance);
          case T -> {
            double difference = Projections.meanDifference(p, split);
            double fewer = Math.min(split.first(), split.second());
            double error = distance * axes.norm() / Math.sqrt(fewer * (fewer - 1));
            yield Projections.t(
                Math.max(0, difference + toward * differenceError(difference, distance)),
                Projections.standardError(p, split) - toward * error);
          }
          case AUC ->
              Projections.auc(
                  p,
                  split,
                  Projections.FITTED_TIE * scale,
                  toward * distance * problem.space().diameter());
        };
    return value < cutoff ? bound < cutoff : bound >= cutoff;
  }

  /** The direction moves by at most d across itself, and by d²/2 along itself. */
  private double differenceError(double difference, double distance) {
    double across = Math.sqrt(Math.max(0, centroids - difference * difference));
    return distance * (across + Math.abs(difference) * distance / 2);
  }
}
