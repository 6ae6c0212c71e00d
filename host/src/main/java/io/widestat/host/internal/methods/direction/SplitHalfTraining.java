package io.widestat.host.internal.methods.direction;

import io.widestat.host.internal.data.Data;
import io.widestat.host.internal.design.Hypothesis;
import io.widestat.host.internal.methods.Context;
import io.widestat.kernels.internal.DirectionFit;
import io.widestat.kernels.internal.DirectionProblem;
import io.widestat.kernels.internal.DirectionProblem.Reduction;
import io.widestat.kernels.internal.PairwiseFunction;
import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.direction.DirectionSolver;
import io.widestat.kernels.internal.direction.Projections;
import io.widestat.kernels.internal.draws.CounterRandom;
import io.widestat.kernels.internal.space.SampleSpace;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Trains a direction on half of each group, and orders the other samples along it. Thread-safe. */
final class SplitHalfTraining {
  /**
   * The outcome of one split.
   *
   * @param ascending the labels of the tested samples, from the smallest projection
   * @param coefficients of the unit direction over all samples, in a scale common to all splits
   */
  record Outcome(byte[] ascending, double[] coefficients) {}

  private final Matrix distances;
  private final SampleSpace whole;
  private final long features;
  private final Context context;

  SplitHalfTraining(Data data, Context context) {
    distances = data.matrix(PairwiseFunction.euclidean());
    features = data.features();
    whole = new SampleSpace(distances, features);
    this.context = context;
  }

  /** Returns a split's outcome under any labels of the design's sizes; null if the fit fails. */
  @Nullable Outcome split(byte[] labels, int index) {
    Hypothesis hypothesis = context.hypothesis();
    CounterRandom random = context.random("split", index);
    int[] left = {SplitMethod.tested(hypothesis, 0), SplitMethod.tested(hypothesis, 1)};
    int[] tested = new int[left[0] + left[1]];
    int[] trained = new int[labels.length - tested.length];
    int testing = 0;
    int training = 0;
    for (int sample : random.permutation(labels.length)) {
      if (left[labels[sample]]-- > 0) {
        tested[testing++] = sample;
      } else {
        trained[training++] = sample;
      }
    }
    // The order above tells of the labels where the groups differ in size, so ties need another.
    int[] shuffle = random.permutation(tested.length);
    Arrays.setAll(shuffle, k -> tested[shuffle[k]]);
    return test(labels, trained, shuffle);
  }

  private @Nullable Outcome test(byte[] labels, int[] trained, int[] tested) {
    Matrix among = new Matrix(trained.length, trained.length);
    byte[] known = new byte[trained.length];
    for (int a = 0; a < trained.length; a++) {
      known[a] = labels[trained[a]];
      for (int b = 0; b < trained.length; b++) {
        among.set(a, b, distances.get(trained[a], trained[b]));
      }
    }
    SampleSpace space = new SampleSpace(among, features);
    DirectionProblem.Direction direction = SplitMethod.direction(context.settings());
    double penalty = DirectionSettings.penalty(direction, context.settings());
    DirectionFit fit =
        DirectionSolver.fit(new DirectionProblem(space, direction, Reduction.MD, penalty), known);
    if (Double.isNaN(fit.value())) {
      return null;
    }
    double[] coefficients = new double[labels.length];
    double[] projections = new double[tested.length];
    double shrink = space.unit() / whole.unit();
    for (int a = 0; a < trained.length && fit.directed(); a++) {
      double coefficient = fit.coefficients()[a] / shrink;
      coefficients[trained[a]] = coefficient;
      // The coefficients sum to 0, so x'Σ c_a x_a is −Σ c_a |x − x_a|²/2 plus a constant.
      for (int k = 0; k < tested.length; k++) {
        double distance = distances.get(trained[a], tested[k]) / whole.unit();
        projections[k] -= coefficient * distance * distance / 2;
      }
    }
    int[] order = ascending(projections, Projections.FITTED_TIE * space.typicalLength() * shrink);
    byte[] ascending = new byte[tested.length];
    for (int k = 0; k < order.length; k++) {
      ascending[k] = labels[tested[order[k]]];
    }
    return new Outcome(ascending, coefficients);
  }

  /** Sorts positions by value. Runs of values within {@code tie} of the next keep their order. */
  private static int[] ascending(double[] values, double tie) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    int[] runs = new int[values.length];
    for (int k = 1; k < runs.length; k++) {
      runs[k] = sorted[k] - sorted[k - 1] > tie ? k : runs[k - 1];
    }
    int[] filled = new int[values.length];
    int[] order = new int[values.length];
    for (int k = 0; k < values.length; k++) {
      int run = runs[Arrays.binarySearch(sorted, values[k])];
      order[run + filled[run]++] = k;
    }
    return order;
  }
}
