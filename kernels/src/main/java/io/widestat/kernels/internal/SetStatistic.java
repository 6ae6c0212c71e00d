package io.widestat.kernels.internal;

import io.widestat.kernels.Metric;
import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.space.SampleSpace;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A statistic of the labels that follows from one matrix of distances, so that a device can build
 * it from a set's features.
 */
public sealed interface SetStatistic {
  PairwiseFunction distances();

  /** Builds it from the distances of so many features. */
  Statistic of(Matrix distances, long features);

  /** A {@link QuadraticForm} in the distances. */
  record OfDistances(Metric metric, Matrix weights) implements SetStatistic {
    @Override
    public PairwiseFunction distances() {
      return new PairwiseFunction.Distance(metric);
    }

    @Override
    public Statistic of(Matrix distances, long features) {
      return new Statistic.Quadratic(new QuadraticForm(distances, weights));
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof OfDistances form
          && metric.equals(form.metric)
          && Arrays.equals(weights.values(), form.weights.values());
    }

    @Override
    public int hashCode() {
      return Arrays.hashCode(weights.values());
    }
  }

  /** A {@link DirectionProblem} in the Euclidean distances. */
  record OfDirection(
      DirectionProblem.Direction direction, DirectionProblem.Reduction reduction, double penalty)
      implements SetStatistic {
    @Override
    public PairwiseFunction distances() {
      return PairwiseFunction.euclidean();
    }

    @Override
    public Statistic of(Matrix distances, long features) {
      return new Statistic.Projected(
          new DirectionProblem(
              new SampleSpace(distances, features), direction, reduction, penalty));
    }
  }
}
