package io.widestat.kernels.internal.direction;

import io.widestat.kernels.internal.DirectionProblem;
import io.widestat.kernels.internal.linalg.Dense;
import io.widestat.kernels.internal.linalg.RowCombiner;
import io.widestat.kernels.internal.space.TwoGroupLabels;
import java.util.Arrays;

/** The direction of δ = x̄ − ȳ. The products x_i'δ are the Gram matrix's mean difference. */
final class CentroidSolver extends DirectionSolver {
  private final double[][] gram;
  private final double[] total;
  private final double[][] chosen;
  private final double[] weights;
  private final double[] contrast;
  private double scale;

  CentroidSolver(DirectionProblem problem, RowCombiner rows) {
    super(problem, rows);
    gram = problem.space().gram();
    int n = gram.length;
    total = new double[n];
    chosen = new double[n][];
    weights = new double[n];
    contrast = new double[n];
    Arrays.fill(weights, 1);
    rows.combine(gram, weights, total);
  }

  @Override
  double solve(TwoGroupLabels split, double cutoff) {
    // The larger group's sum is the total less the smaller group's.
    int smaller = split.smaller();
    double[] shares = {1.0 / split.first(), -1.0 / split.second()};
    int count = 0;
    for (int i = 0; i < gram.length; i++) {
      contrast[i] = shares[split.label(i)];
      projections[i] = shares[1 - smaller] * total[i];
      chosen[count] = gram[i];
      count += 1 - (split.label(i) ^ smaller);
    }
    Arrays.fill(weights, 0, count, shares[smaller] - shares[1 - smaller]);
    rows.add(chosen, weights, count, projections);
    double squared = Dense.dot(contrast, projections);
    scale = squared > problem.space().equalCentroids() ? 1 / Math.sqrt(squared) : 0;
    Dense.scale(projections, scale);
    return Projections.reduce(
        problem.reduction(), projections, split, problem.space().centroidTie());
  }

  @Override
  double[] coefficients() {
    double[] coefficients = contrast.clone();
    Dense.scale(coefficients, scale);
    return coefficients;
  }
}
