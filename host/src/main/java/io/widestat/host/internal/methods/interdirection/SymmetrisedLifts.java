package io.widestat.host.internal.methods.interdirection;

import io.widestat.kernels.internal.Backend;
import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.draws.CounterRandom;
import io.widestat.kernels.internal.threads.Workers;
import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLongArray;

/**
 * The symmetrised lift-interdirection of y: how many hyperplanes through p samples, each reflected
 * or not, separate y from −y. Oja and Paindaveine (2005), J. Statist. Plann. Inference 135,
 * 300–323.
 *
 * <p>The count over all s of |s'z| > 1 is the same for |z| as for z. Sampled reflections are
 * applied to |z| too, so that for every seed no count depends on the signs of the samples.
 *
 * @param wanted the reflections of each subset; if only so many differ, all are counted
 */
record SymmetrisedLifts(HyperplaneSubsets subsets, int wanted) {
  /** Two lists of 2^20 sums. */
  private static final int LARGEST_EXACT_DIMENSION = 40;

  private static final int SUBSETS_PER_TASK = 16;

  /** The hyperplanes s and −s count alike, so 2^(p − 1) of them differ. */
  boolean exact() {
    return wanted == HyperplaneSubsets.ALL || Math.scalb(1.0, subsets.size() - 1) <= wanted;
  }

  double reflections() {
    return exact() ? Math.scalb(1.0, subsets.size()) : wanted;
  }

  /** Returns the cost per subset. */
  double cost(int targets) {
    int p = subsets.size();
    double perTarget = exact() ? 600 * Math.pow(2, p / 2.0) : wanted * (2.0 * p + 40);
    return Simplex.cost(targets, p) + targets * perTarget;
  }

  Optional<String> obstacle(int targets, String remedy) {
    if (exact() && subsets.size() > LARGEST_EXACT_DIMENSION) {
      return Optional.of(
          "all reflections can be counted in at most %s dimensions, and there are %s; %s"
              .formatted(LARGEST_EXACT_DIMENSION, subsets.size(), remedy));
    }
    return subsets.obstacle(cost(targets), remedy);
  }

  /** Returns each target's count, out of {@link #reflections} for each subset. */
  double[] counts(WhitenedPoints points, Backend backend, Workers workers) {
    AtomicLongArray totals = new AtomicLongArray(points.targets().count());
    subsets.forEach(
        (first, round) ->
            workers.forRanges(
                round.size(),
                SUBSETS_PER_TASK,
                (from, to) -> {
                  long[] halves = new long[totals.length()];
                  for (int h = from; h < to; h++) {
                    Simplex.Coordinates z =
                        new Simplex(points, round.get(h), backend).coordinates(backend);
                    double[] values = z.vectors().values();
                    Arrays.setAll(values, k -> Math.abs(values[k]));
                    if (exact()) {
                      addAll(z, halves);
                    } else {
                      addSampled(z, first + h, halves, backend);
                    }
                  }
                  for (int i = 0; i < halves.length; i++) {
                    totals.addAndGet(i, halves[i]);
                  }
                }));
    double[] counts = new double[totals.length()];
    Arrays.setAll(counts, i -> totals.get(i) / 2.0);
    return counts;
  }

  private void addAll(Simplex.Coordinates z, long[] halves) {
    SignedSums sums = new SignedSums(subsets.size());
    long total = 1L << subsets.size();
    for (int i = 0; i < halves.length; i++) {
      sums.load(z.vectors().values(), i * subsets.size());
      // The sums are symmetric about 0, so each tail is counted twice.
      long separating = 2 * sums.countAbove(z.highs()[i]);
      long missing = z.lows()[i] > 0 ? total - 2 * sums.countAbove(Math.nextDown(z.lows()[i])) : 0;
      halves[i] += total + separating - missing;
    }
  }

  private void addSampled(Simplex.Coordinates z, int subset, long[] halves, Backend backend) {
    CounterRandom random = new CounterRandom(subsets.seed(), "reflections", subset);
    // In pieces, so that the memory does not grow with the number of reflections.
    int piece = 256;
    for (int done = 0; done < wanted; done += piece) {
      Matrix signs = new Matrix(subsets.size(), Math.min(piece, wanted - done));
      long bits = 0;
      for (int k = 0; k < signs.values().length; k++) {
        bits = k % Long.SIZE == 0 ? random.nextLong() : bits >>> 1;
        signs.values()[k] = 1 - 2 * (int) (bits & 1);
      }
      Matrix sums = backend.multiply(z.vectors(), signs);
      for (int i = 0; i < halves.length; i++) {
        int count = 0;
        for (int r = 0; r < sums.columns(); r++) {
          count += z.halves(i, sums.get(i, r));
        }
        halves[i] += count;
      }
    }
  }
}
