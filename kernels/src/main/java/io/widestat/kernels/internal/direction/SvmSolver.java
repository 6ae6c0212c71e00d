package io.widestat.kernels.internal.direction;

import io.widestat.kernels.internal.DirectionProblem;
import io.widestat.kernels.internal.linalg.Dense;
import io.widestat.kernels.internal.linalg.RowCombiner;
import io.widestat.kernels.internal.space.Coordinates;
import io.widestat.kernels.internal.space.SortedPairs;
import io.widestat.kernels.internal.space.TwoGroupLabels;
import io.widestat.kernels.internal.threads.Cancellation;
import java.util.Arrays;

/**
 * The linear support vector machine (Cortes and Vapnik 1995): minimise |w|²/2 + C Σ max(0, 1 − y_i
 * (w'x_i + b)), with C = penalty / s².
 *
 * <p>An active-set method on the dual, w = Σ c_i x_i with Σ c_i = 0 and 0 ≤ y_i c_i ≤ C. The free
 * samples lie on their margins, so they share one value of g_i = w'x_i − y_i. The worst violator
 * moves, with the free samples making room for it, until it is free too or a bound stops it. The
 * method is finite and exact, where first-order methods take thousands of iterations at this C.
 *
 * <p>It stops when the Karush–Kuhn–Tucker conditions hold for g computed afresh from c.
 */
final class SvmSolver extends DirectionSolver {
  /** The largest violation that is accepted, on margins of 1. */
  private static final double TOLERANCE = 1e-9;

  /** The rounding of a sum, relative to its terms, with room for what the updates gather. */
  private static final double ROUNDING = 4e-16;

  private static final int MOST_RESTARTS = 6;

  private final Coordinates coordinates;
  private final SortedPairs pairs;
  private final AffineBasis free;
  private final double[] lengths;
  private final double[] c;
  private final double[] g;
  private final double[] lower;
  private final double[] upper;

  /** +1 where c is at its lower bound, −1 where it is at its upper, and 0 where it is free. */
  private final double[] room;

  private final double[] weights;
  private final double[] w;
  private final double tolerance;
  private double scale;

  SvmSolver(DirectionProblem problem, RowCombiner rows) {
    super(problem, rows);
    coordinates = problem.space().coordinates();
    pairs = problem.space().pairs();
    lengths = problem.space().lengths();
    int n = lengths.length;
    int rank = coordinates.byAxis().length;
    free = new AffineBasis(coordinates.gram(), rank, rows);
    c = new double[n];
    g = new double[n];
    lower = new double[n];
    upper = new double[n];
    room = new double[n];
    weights = new double[rank + 2];
    w = new double[rank];
    tolerance = TOLERANCE * Math.min(1, problem.penalty());
  }

  @Override
  double solve(TwoGroupLabels split, double cutoff) {
    double squaredScale = pairs.scale(split);
    start(split, squaredScale > 0 ? problem.penalty() / squaredScale : 1);
    for (int restart = 0; restart < MOST_RESTARTS; restart++) {
      pivot();
      double noise = refresh(split);
      if (optimal(noise)) {
        double length = Math.sqrt(Dense.dot(w, w));
        double s = Math.sqrt(squaredScale);
        scale = length * s > 100 * (tolerance + noise * s) ? 1 / length : 0;
        Dense.scale(projections, scale);
        return Projections.reduce(
            problem.reduction(), projections, split, Projections.FITTED_TIE * s);
      }
      rebuild();
    }
    return Double.NaN;
  }

  private void start(TwoGroupLabels split, double bound) {
    for (int i = 0; i < c.length; i++) {
      double y = split.sign(i);
      c[i] = 0;
      g[i] = -y;
      lower[i] = (y - 1) / 2 * bound;
      upper[i] = (y + 1) / 2 * bound;
      room[i] = y;
    }
    free.reset(problem.space().medoid());
    room[problem.space().medoid()] = 0;
  }

  /** Moves violators until none is left. The limit only ends a cycle of steps of length 0. */
  private void pivot() {
    for (int step = 0; step < 100 + 20 * c.length; step++) {
      if (step % 64 == 0) {
        Cancellation.poll();
      }
      double level = g[free.member(0)];
      double worst = tolerance / 2;
      int violator = -1;
      for (int i = 0; i < c.length; i++) {
        double violation = room[i] * (level - g[i]);
        if (violation > worst) {
          worst = violation;
          violator = i;
        }
      }
      if (violator < 0) {
        return;
      }
      enter(violator, room[violator]);
    }
  }

  /** Moves one coefficient up (+1) or down (−1) until its sample is free or it meets its bound. */
  private void enter(int sample, double way) {
    while (true) {
      double curvature = free.project(sample, weights);
      double violation = Math.max(0, way * (g[free.member(0)] - g[sample]));
      double step = way > 0 ? upper[sample] - c[sample] : c[sample] - lower[sample];
      boolean frees = violation < step * curvature;
      step = frees ? violation / curvature : step;
      int blocker = blocker(way, step);
      if (blocker >= 0) {
        step = distanceToBound(blocker, way) / Math.abs(weights[blocker]);
      }
      move(sample, way * step, curvature > 0);
      if (blocker < 0) {
        if (frees) {
          room[sample] = 0;
          free.add(sample, curvature);
        } else {
          bind(sample, way);
        }
        return;
      }
      bind(free.member(blocker), -way * weights[blocker]);
      if (free.size() == 1) {
        room[sample] = 0;
        free.reset(sample);
        return;
      }
      free.remove(blocker);
    }
  }

  /** Returns the position of the free sample that first meets a bound within the step, or −1. */
  private int blocker(double way, double longest) {
    double step = longest;
    int blocker = -1;
    for (int position = 0; position < free.size(); position++) {
      double speed = Math.abs(weights[position]);
      double distance = distanceToBound(position, way);
      if (distance < step * speed && speed > 1e-13) {
        step = distance / speed;
        blocker = position;
      }
    }
    return blocker;
  }

  private double distanceToBound(int position, double way) {
    int i = free.member(position);
    double[] bounds = way * weights[position] > 0 ? lower : upper;
    return Math.abs(bounds[i] - c[i]);
  }

  private void move(int sample, double step, boolean leavesHull) {
    c[sample] += step;
    for (int position = 0; position < free.size(); position++) {
      c[free.member(position)] -= step * weights[position];
    }
    if (leavesHull) {
      Dense.add(g, step, free.normal());
    }
  }

  private void bind(int sample, double way) {
    c[sample] = way > 0 ? upper[sample] : lower[sample];
    room[sample] = way > 0 ? -1 : 1;
  }

  /** Computes w, the projections and g from c, and returns the rounding error of w. */
  private double refresh(TwoGroupLabels split) {
    rows.combine(coordinates.bySample(), c, w);
    rows.combine(coordinates.byAxis(), w, projections);
    double terms = 0;
    for (int i = 0; i < c.length; i++) {
      g[i] = projections[i] - split.sign(i);
      terms += Math.abs(c[i]) * lengths[i];
    }
    return ROUNDING * terms;
  }

  /** Returns whether some intercept satisfies every sample's condition. */
  private boolean optimal(double noise) {
    double floor = Double.NEGATIVE_INFINITY;
    double ceiling = Double.POSITIVE_INFINITY;
    for (int i = 0; i < c.length; i++) {
      double slack = tolerance / 2 + noise * lengths[i];
      floor = room[i] <= 0 && g[i] - slack > floor ? g[i] - slack : floor;
      ceiling = room[i] >= 0 && g[i] + slack < ceiling ? g[i] + slack : ceiling;
    }
    return floor <= ceiling && Double.isFinite(noise);
  }

  /** Factors the free samples anew, from the most central, and puts them back on their margins. */
  private void rebuild() {
    int[] members = new int[free.size()];
    Arrays.setAll(members, free::member);
    int central = members[0];
    for (int member : members) {
      central = lengths[member] < lengths[central] ? member : central;
    }
    free.reset(central);
    for (int member : members) {
      if (member != central) {
        enter(member, g[free.member(0)] > g[member] ? 1 : -1);
      }
    }
  }

  @Override
  double[] coefficients() {
    double[] coefficients = c.clone();
    Dense.scale(coefficients, scale);
    return coefficients;
  }
}
