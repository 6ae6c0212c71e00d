package io.widestat.kernels.internal.cpu.vector;

import io.widestat.kernels.internal.DirectionProblem;
import io.widestat.kernels.internal.direction.DirectionSolver;
import io.widestat.kernels.internal.direction.DwdCertificate;
import io.widestat.kernels.internal.direction.DwdTuning;
import io.widestat.kernels.internal.draws.Labels;
import io.widestat.kernels.internal.space.PrincipalAxes;
import io.widestat.kernels.internal.space.SortedPairs;
import io.widestat.kernels.internal.space.TwoGroupLabels;
import io.widestat.kernels.internal.threads.Cancellation;
import org.jspecify.annotations.Nullable;

/**
 * Feeds the draws of one problem through a {@link DwdPanel}. A lane whose fit ends takes the next
 * draw at once, so a slow fit holds up no other. For one thread.
 */
final class DwdLanes {
  private static final int WIDTH = DwdPanel.WIDTH;

  private final DirectionProblem problem;
  private final PrincipalAxes axes;
  private final SortedPairs pairs;
  private final DwdPanel panel;
  private final @Nullable DwdCertificate[] fits = new DwdCertificate[WIDTH];
  private final int[] draws = new int[WIDTH];
  private final int[] iterations = new int[WIDTH];
  private final double[] r;
  private final double[] t;
  private final double[] p;
  private DwdTuning tuning;
  private int tunedFor = 1;

  DwdLanes(DirectionProblem problem) {
    this.problem = problem;
    int samples = problem.space().samples();
    pairs = problem.space().pairs();
    tuning = DwdTuning.of(problem.penalty(), samples - tunedFor, tunedFor);
    axes = problem.space().dampedAxes();
    panel = new DwdPanel(axes, problem.penalty(), tuning.knee());
    r = new double[samples];
    t = new double[samples];
    p = new double[samples];
  }

  /** Writes the values of the draws from {@code from} up to, but without, {@code to}. */
  void run(Labels labels, int from, int to, double cutoff, double[] out) {
    int next = from;
    int running = 0;
    while (next < to || running > 0) {
      Cancellation.poll();
      for (int lane = 0; lane < WIDTH && next < to; lane++) {
        if (fits[lane] == null) {
          running += start(lane, labels, next++, cutoff, out) ? 1 : 0;
        }
      }
      panel.iterate();
      running -= collect(cutoff, out);
    }
  }

  /** Returns whether the draw needs the lane. If it does not, its value is written. */
  private boolean start(int lane, Labels labels, int draw, double cutoff, double[] out) {
    TwoGroupLabels split = new TwoGroupLabels(labels, draw);
    if (split.first() == 0 || split.second() == 0) {
      out[draw] = Double.NaN;
      return false;
    }
    if (split.second() != tunedFor) {
      tunedFor = split.second();
      tuning = DwdTuning.of(problem.penalty(), split.first(), split.second());
    }
    DwdCertificate fit = new DwdCertificate(problem, axes, pairs, tuning, split, cutoff);
    if (fit.endsAtOnce()) {
      out[draw] = fit.value();
      return false;
    }
    fits[lane] = fit;
    draws[lane] = draw;
    iterations[lane] = 0;
    panel.step[lane] = tuning.step();
    panel.scale[lane] = fit.scale();
    panel.multiplier[lane] = DwdTuning.START_MULTIPLIER * fit.scale() * fit.scale();
    double[] signs = {1, -1};
    double[] margins = {tuning.margin(0), tuning.margin(1)};
    double[] leads = {tuning.lead(0), tuning.lead(1)};
    for (int i = 0; i < r.length; i++) {
      int label = split.label(i);
      panel.y[i * WIDTH + lane] = signs[label];
      panel.r[i * WIDTH + lane] = margins[label];
      panel.v[i * WIDTH + lane] = margins[label] - leads[label] * axes.slacks()[i];
    }
    return true;
  }

  /** Frees the lanes whose fits have ended, and returns their number. */
  private int collect(double cutoff, double[] out) {
    int ended = 0;
    for (int lane = 0; lane < WIDTH; lane++) {
      DwdCertificate fit = fits[lane];
      if (fit == null) {
        continue;
      }
      if (fit.due(panel.squaredResidual[lane], panel.squaredProjections[lane]) && ends(lane, fit)) {
        out[draws[lane]] = fit.value();
      } else if (++iterations[lane] == DwdTuning.ITERATIONS) {
        out[draws[lane]] = DirectionSolver.of(problem, FusedRows.SCALAR).value(fit.split(), cutoff);
      } else {
        continue;
      }
      fits[lane] = null;
      ended++;
    }
    return ended;
  }

  private boolean ends(int lane, DwdCertificate fit) {
    for (int i = 0; i < r.length; i++) {
      r[i] = panel.r[i * WIDTH + lane];
      t[i] = panel.t[i * WIDTH + lane];
      p[i] = panel.p[i * WIDTH + lane];
    }
    return fit.ends(
        new DwdCertificate.Iterate(
            panel.intercept[lane],
            panel.multiplier[lane],
            panel.squaredLength[lane],
            panel.squaredResidual[lane],
            panel.squaredProjections[lane]),
        r,
        t,
        p);
  }
}
