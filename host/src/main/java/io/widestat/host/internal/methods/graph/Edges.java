package io.widestat.host.internal.methods.graph;

import io.widestat.host.internal.design.Hypothesis;
import io.widestat.host.internal.distribution.NormalApproximation;
import io.widestat.host.internal.methods.TailRegion;
import io.widestat.kernels.internal.QuadraticForm;
import io.widestat.kernels.internal.Statistic;
import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.draws.Labels;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * A sparse graph on the samples: edge e joins {@code from[e]} and {@code to[e]}, and may repeat.
 */
public record Edges(int[] from, int[] to) {
  /** Returns the edges between neighbours in an order. */
  public static Edges along(int[] order) {
    return new Edges(
        Arrays.copyOf(order, order.length - 1), Arrays.copyOfRange(order, 1, order.length));
  }

  public int count() {
    return from.length;
  }

  /** Returns the sum of the edges' lengths. */
  public double length(EdgeOrder costs) {
    double sum = 0;
    for (int e = 0; e < from.length; e++) {
      sum += costs.length(from[e], to[e]);
    }
    return sum;
  }

  /** Returns the statistic {@code base} minus the number of edges that join different groups. */
  public Statistic.Computed lessMixed(int base) {
    return new TailRegion.HiddenForm() {
      @Override
      public double[] evaluate(Labels labels) {
        double[] values = new double[labels.count()];
        for (int draw = 0; draw < values.length; draw++) {
          values[draw] = base - mixed(labels.values(), draw * labels.samples());
        }
        return values;
      }

      @Override
      public TailRegion region(Hypothesis hypothesis, double cutoff) {
        return new TailRegion(negatedMixed(hypothesis), cutoff - base, false);
      }
    };
  }

  private QuadraticForm negatedMixed(Hypothesis hypothesis) {
    Matrix adjacency = new Matrix(hypothesis.samples(), hypothesis.samples());
    for (int e = 0; e < from.length; e++) {
      adjacency.set(from[e], to[e], adjacency.get(from[e], to[e]) + 1);
      adjacency.set(to[e], from[e], adjacency.get(to[e], from[e]) + 1);
    }
    // One sample has two labels, its signs. A form counts each edge in both directions.
    int labels = Math.max(2, hypothesis.groups());
    Matrix weights = new Matrix(labels, labels);
    Arrays.setAll(weights.values(), k -> k / labels == k % labels ? 0 : -0.5);
    return new QuadraticForm(adjacency, weights);
  }

  private int mixed(byte[] labels, int start) {
    int mixed = 0;
    for (int e = 0; e < from.length; e++) {
      // Without a branch, which random labels would mispredict half the time.
      mixed += -(labels[start + from[e]] ^ labels[start + to[e]]) >>> 31;
    }
    return mixed;
  }

  /**
   * Returns the normal distribution with the mean and variance of {@link #lessMixed} over all
   * permutations. Two edges have two, three or four samples between them, and each case has its own
   * chance that both lie within groups.
   *
   * @param sizes of the groups, among the samples that the edges touch
   * @param step between the values that the count can take
   */
  public NormalApproximation normalApproximation(int base, int[] sizes, int step) {
    double n = 0;
    double pairs = 0;
    double triples = 0;
    double pairsOfPairs = 0;
    for (double size : sizes) {
      double own = size * (size - 1);
      n += size;
      triples += own * (size - 2);
      pairsOfPairs += own * (size - 2) * (size - 3) + 2 * own * pairs;
      pairs += own;
    }
    double onTwo = pairs / (n * (n - 1));
    double onThree = n < 3 ? 0 : triples / (n * (n - 1) * (n - 2));
    double onFour = n < 4 ? 0 : pairsOfPairs / (n * (n - 1) * (n - 2) * (n - 3));
    double edges = count();
    double parallel = sumOfSquaredCounts(IntStream.range(0, count()).mapToLong(this::pair));
    double adjacent =
        sumOfSquaredCounts(IntStream.concat(Arrays.stream(from), Arrays.stream(to)).asLongStream())
            - 2 * parallel;
    double mean = edges * onTwo;
    double square =
        parallel * onTwo + adjacent * onThree + (edges * edges - parallel - adjacent) * onFour;
    // What is left of a constant count's variance is rounding.
    double variance = square - mean * mean;
    return new NormalApproximation(
        base - edges + mean, variance > 1e-14 * square ? variance : 0, step);
  }

  private long pair(int e) {
    return ((long) Math.min(from[e], to[e]) << 32) | Math.max(from[e], to[e]);
  }

  private static double sumOfSquaredCounts(LongStream values) {
    long[] sorted = values.sorted().toArray();
    double sum = 0;
    int earlier = 0;
    for (int i = 0; i < sorted.length; i++) {
      earlier = i > 0 && sorted[i] == sorted[i - 1] ? earlier + 1 : 0;
      sum += 2.0 * earlier + 1;
    }
    return sum;
  }
}
