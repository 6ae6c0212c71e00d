package io.widestat.kernels.internal.direction;

import io.widestat.kernels.internal.DirectionFit;
import io.widestat.kernels.internal.DirectionProblem;
import io.widestat.kernels.internal.draws.Labels;
import io.widestat.kernels.internal.linalg.Dense;
import io.widestat.kernels.internal.linalg.RowCombiner;
import io.widestat.kernels.internal.space.TwoGroupLabels;

/**
 * Fits the direction of a problem to one label vector after another: the definition that every
 * backend must meet. It owns its working arrays, so it is for one thread.
 */
public abstract sealed class DirectionSolver permits CentroidSolver, DwdSolver, SvmSolver {
  final DirectionProblem problem;
  final RowCombiner rows;

  /** The projections on the last unit direction, about any origin. */
  final double[] projections;

  DirectionSolver(DirectionProblem problem, RowCombiner rows) {
    this.problem = problem;
    this.rows = rows;
    projections = new double[problem.space().samples()];
  }

  public static DirectionSolver of(DirectionProblem problem, RowCombiner rows) {
    return switch (problem.direction()) {
      case CENTROID -> new CentroidSolver(problem, rows);
      case DWD -> new DwdSolver(problem, rows);
      case SVM -> new SvmSolver(problem, rows);
    };
  }

  /**
   * Returns the statistic, or NaN if the fit does not converge or a group is empty.
   *
   * @param cutoff NaN for full accuracy; otherwise the value may be coarse once it is certain to be
   *     on the same side of the cutoff as the accurate one
   */
  public final double value(TwoGroupLabels split, double cutoff) {
    return split.first() == 0 || split.second() == 0 ? Double.NaN : solve(split, cutoff);
  }

  /** Returns the accurate fit of one label vector, which the problem may have kept. */
  public static DirectionFit fit(DirectionProblem problem, byte[] labels) {
    DirectionFit kept = problem.remembered(labels);
    return kept != null ? kept : of(problem, RowCombiner.PLAIN).fit(labels);
  }

  /** Returns the accurate fit. */
  public final DirectionFit fit(byte[] labels) {
    double value = value(new TwoGroupLabels(Labels.of(labels), 0), Double.NaN);
    double[] centred = projections.clone();
    Dense.subtract(centred, Dense.sum(centred) / centred.length);
    return new DirectionFit(labels, value, centred, coefficients());
  }

  /** Fills {@link #projections} and returns their reduction. */
  abstract double solve(TwoGroupLabels split, double cutoff);

  /** Returns the coefficients of the last unit direction. */
  abstract double[] coefficients();
}
