package io.widestat.kernels.internal;

import io.widestat.kernels.Metric;
import io.widestat.kernels.internal.arrays.Matrix;

/** A statistic of the labels that a device can build for a set from its members alone. */
public sealed interface SetStatistic {
  /** A {@link QuadraticForm} in the set's distances. */
  record OfDistances(Metric metric, Matrix weights) implements SetStatistic {}

  /** A {@link DirectionProblem} in the set's Euclidean distances. */
  record OfDirection(
      DirectionProblem.Direction direction, DirectionProblem.Reduction reduction, double penalty)
      implements SetStatistic {}
}
