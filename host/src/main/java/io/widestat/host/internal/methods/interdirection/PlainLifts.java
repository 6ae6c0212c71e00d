package io.widestat.host.internal.methods.interdirection;

import io.widestat.host.internal.data.Memory;
import io.widestat.host.internal.data.Midranks;
import io.widestat.host.internal.methods.Context;
import io.widestat.kernels.internal.Backend;
import io.widestat.kernels.internal.Statistic;
import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.draws.Labels;
import io.widestat.kernels.internal.linalg.Dense;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * S_A with the ranks of plain lift-interdirections: how many hyperplanes through p samples separate
 * x_i from −x_i. Reflecting a sample moves those hyperplanes, so S_A is no quadratic form in the
 * signs, and every draw counts and ranks afresh.
 */
final class PlainLifts implements Statistic.Computed {
  private final List<Simplex> simplices = new ArrayList<>();
  private final Matrix cosines;
  private final int dimension;
  private final Backend backend;

  /** The weight of each rank 1, 1.5, 2 and so on. */
  private final double[] weights;

  PlainLifts(
      WhitenedPoints points,
      HyperplaneSubsets subsets,
      Matrix cosines,
      ScoreFunction scores,
      Context context) {
    this.cosines = cosines;
    dimension = points.dimension();
    backend = context.backend();
    subsets.forEach(
        (first, round) -> {
          Simplex[] made = new Simplex[round.size()];
          context
              .workers()
              .forEach(made.length, h -> made[h] = new Simplex(points, round.get(h), backend));
          simplices.addAll(Arrays.asList(made));
        });
    int n = cosines.rows();
    weights =
        scores.weights(
            IntStream.range(0, 2 * n - 1).mapToDouble(k -> 1 + k / 2.0).toArray(), n, dimension);
  }

  /** Returns the cost per subset of so many draws, which come in batches of a few dozen. */
  static double cost(int samples, int dimension, long draws) {
    double perDraw =
        samples * (2.0 * dimension + 40) + Simplex.coordinatesCost(samples, dimension) / 64;
    return Simplex.cost(samples, dimension) + draws * perDraw;
  }

  static Optional<String> obstacle(HyperplaneSubsets subsets, String remedy) {
    double p = subsets.size();
    double bytes = subsets.count() * Double.BYTES * (p * p + p + 20);
    return subsets
        .obstacle(cost(subsets.samples(), subsets.size(), 1), remedy)
        .or(() -> Memory.shortage(bytes, "{@option lifts plain}"));
  }

  @Override
  public double[] evaluate(Labels labels) {
    int n = labels.samples();
    double[][] halves = halves(labels);
    Matrix signed = labels.signs();
    for (int draw = 0; draw < labels.count(); draw++) {
      double[] ranks = Midranks.of(halves[draw], 0);
      for (int i = 0; i < n; i++) {
        signed.values()[draw * n + i] *= weights[(int) (2 * ranks[i]) - 2];
      }
    }
    Matrix images = backend.multiply(signed, cosines);
    return labels.perDraw(draw -> Dense.dot(signed.row(draw), images.row(draw)));
  }

  /** Returns twice the count of each sample under each draw. */
  private double[][] halves(Labels labels) {
    double[][] halves = new double[labels.count()][labels.samples()];
    Matrix signs = new Matrix(labels.count(), dimension);
    Matrix sums = new Matrix(labels.count(), labels.samples());
    for (Simplex simplex : simplices) {
      for (int draw = 0; draw < labels.count(); draw++) {
        for (int k = 0; k < dimension; k++) {
          signs.set(draw, k, 1 - 2 * labels.get(draw, simplex.sample(k)));
        }
      }
      Simplex.Coordinates z = simplex.coordinates(backend);
      backend.multiply(signs, false, z.vectors(), true, sums);
      for (int draw = 0; draw < labels.count(); draw++) {
        double[] counts = halves[draw];
        for (int i = 0; i < counts.length; i++) {
          counts[i] += z.halves(i, sums.get(draw, i));
        }
      }
    }
    return halves;
  }
}
