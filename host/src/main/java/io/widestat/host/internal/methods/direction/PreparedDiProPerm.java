package io.widestat.host.internal.methods.direction;

import io.widestat.host.internal.methods.Context;
import io.widestat.host.internal.methods.Diagnostics;
import io.widestat.host.internal.methods.PreparedTest;
import io.widestat.host.internal.methods.Setting;
import io.widestat.kernels.internal.BatchEvaluator;
import io.widestat.kernels.internal.DirectionFit;
import io.widestat.kernels.internal.DirectionProblem;
import io.widestat.kernels.internal.DirectionProblem.Direction;
import io.widestat.kernels.internal.DirectionProblem.Reduction;
import io.widestat.kernels.internal.Statistic;
import io.widestat.kernels.internal.direction.DirectionSolver;
import java.util.Arrays;
import java.util.List;

/** A DiProPerm test on one set of features. */
record PreparedDiProPerm(DiProPerm method, Statistic statistic, Context context)
    implements PreparedTest {
  private static final int PERMUTED_FIGURES = 2;

  /**
   * A row of a screen needs no more than the counter found, so a set that a GPU built stays unbuilt
   * here.
   */
  private DirectionProblem problem() {
    return ((Statistic.Projected) statistic.built()).problem();
  }

  private DirectionFit observedFit() {
    return DirectionSolver.fit(problem(), context.hypothesis().observed().values());
  }

  @Override
  public void describe(Diagnostics diagnostics) {
    if (diagnostics.direction() == null) {
      diagnostics.warn(
          method.direction() == Direction.SVM && problem().space().diameter() > 0
              ? "the groups overlap so much that the SVM finds no direction, and all projections are 0; dwd-md finds one unless the means are equal"
              : "the groups have the same mean, so there is no direction and all projections are 0; energy or path-runs can see other differences");
    } else if (diagnostics.tiedShare() > 0.5) {
      diagnostics.warn(
          "most permutations tie with the observed value, so this statistic has no power here; use "
              + (method.reduction() == Reduction.MD
                  ? "more samples or features"
                  : Setting.word(method.direction()) + "-md"));
    }
    if (context.settings().get(DiProPerm.BALANCED)) {
      describeBalanced(diagnostics, observedFit().value());
    }
    if (diagnostics.depth() != Diagnostics.Depth.ROW) {
      DirectionFit fit = observedFit();
      diagnostics.detail("projections", projections(fit));
      diagnostics
          .projections()
          .add(new Diagnostics.ProjectionFigure(fit.labels(), projections(fit)));
    }
    for (int k = 0; k < PERMUTED_FIGURES && diagnostics.depth() == Diagnostics.Depth.FIGURES; k++) {
      DirectionFit permuted = DirectionSolver.fit(problem(), Relabellings.shuffled(context, k));
      if (!Double.isNaN(permuted.value())) {
        diagnostics
            .projections()
            .add(new Diagnostics.ProjectionFigure(permuted.labels(), projections(permuted)));
      }
    }
  }

  /** Returns the projections in the units of the data. */
  private double[] projections(DirectionFit fit) {
    double[] projections = new double[fit.projections().length];
    Arrays.setAll(projections, i -> fit.projections()[i] * problem().space().unit());
    return projections;
  }

  /** Balanced permutations are no group, so they give an effect size and never a p-value. */
  private void describeBalanced(Diagnostics diagnostics, double observed) {
    double[][] out = new double[1][Relabellings.BALANCED_DRAWS];
    try (BatchEvaluator evaluator = context.backend().directions(List.of(problem()))) {
      evaluator.evaluate(Relabellings.balanced(context), new int[] {0}, null, out);
    }
    double[] values = Arrays.stream(out[0]).filter(Double::isFinite).toArray();
    double mean = Arrays.stream(values).sum() / values.length;
    double squares = Arrays.stream(values).map(value -> (value - mean) * (value - mean)).sum();
    double deviation = Math.sqrt(squares / (values.length - 1));
    if (deviation > statistic().tolerance(observed)) {
      diagnostics.detail("balanced_z", (observed - mean) / deviation);
    } else {
      diagnostics.warn("the balanced permutations all give one value, so there is no balanced_z");
    }
  }
}
