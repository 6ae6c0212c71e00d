package io.widestat.host.internal.methods.mean;

import io.widestat.kernels.internal.Statistic;
import io.widestat.kernels.internal.draws.Labels;
import java.util.function.Function;

/**
 * A statistic without units whose variance estimate is made again in every draw.
 *
 * @param values of a batch of draws
 */
record Studentised(Function<Labels, double[]> values) implements Statistic.Computed {
  @Override
  public double[] evaluate(Labels labels) {
    return values.apply(labels);
  }

  /** The residuals of a huge effect lose digits in proportion to it. */
  @Override
  public double tolerance(double observed) {
    double size = Math.abs(observed);
    return 1e-10 + size * Math.min(0.5, 1e-10 + 1e-13 * size);
  }
}
