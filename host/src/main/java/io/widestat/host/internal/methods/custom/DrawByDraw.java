package io.widestat.host.internal.methods.custom;

import io.widestat.kernels.internal.Statistic;
import io.widestat.kernels.internal.draws.Labels;
import java.util.Arrays;
import java.util.function.ToDoubleFunction;

/** A statistic that takes one label vector at a time, with ties judged relatively. */
record DrawByDraw(double relativeTolerance, ToDoubleFunction<byte[]> function)
    implements Statistic.Computed {
  @Override
  public double[] evaluate(Labels labels) {
    double[] values = new double[labels.count()];
    Arrays.setAll(values, draw -> function.applyAsDouble(labels.slice(draw, draw + 1).values()));
    return values;
  }

  @Override
  public double tolerance(double observed) {
    return relativeTolerance * Math.abs(observed);
  }
}
