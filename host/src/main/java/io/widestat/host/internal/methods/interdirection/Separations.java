package io.widestat.host.internal.methods.interdirection;

import io.widestat.host.internal.data.Memory;
import io.widestat.kernels.internal.Backend;
import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.threads.Workers;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleUnaryOperator;

/**
 * The interdirections C_ij = Σ_q (1 − S_q(y_i) S_q(y_j)) / 2, where S_q is the side of the
 * hyperplane through the origin and the p − 1 samples q. Randles (1989), J. Amer. Statist. Assoc.
 * 84, 1045–1050.
 *
 * @param agreement Σ_q S_q(y_i) S_q(y_j), with the number of hyperplanes on the diagonal
 * @param degenerate the hyperplanes whose samples are dependent, so that every side is 0
 */
public record Separations(Matrix agreement, int hyperplanes, int degenerate) {
  /** Returns the cost per hyperplane. */
  static double cost(double targets, double dimension) {
    return Span.cost(dimension) + targets * (2 * dimension + 100) + targets * targets / 4;
  }

  /** Refuses what would take too long or cannot fit. */
  static Optional<String> obstacle(HyperplaneSubsets subsets, int targets, String remedy) {
    if (targets > Memory.MAX_SAMPLES) {
      return Optional.of(
          "there are %s points, and the limit is %s; use fewer, or a method such as spatial-sign"
              .formatted(targets, Memory.MAX_SAMPLES));
    }
    double bytes = 3.0 * Double.BYTES * targets * targets;
    return subsets
        .obstacle(cost(targets, subsets.size() + 1), remedy)
        .or(() -> Memory.shortage(bytes, "counting for all pairs of " + targets + " points"));
  }

  static Separations of(
      WhitenedPoints points, HyperplaneSubsets subsets, Backend backend, Workers workers) {
    int n = points.targets().count();
    Matrix agreement = new Matrix(n, n);
    AtomicInteger degenerate = new AtomicInteger();
    subsets.forEach(
        (first, round) -> {
          Sides sides = new Sides(n, (round.size() + Long.SIZE - 1) / Long.SIZE);
          workers.forRanges(
              round.size(),
              Long.SIZE,
              (from, to) ->
                  degenerate.addAndGet(
                      sides.fill(from / Long.SIZE, points, round.subList(from, to), backend)));
          workers.forEach(n, i -> sides.addAgreement(i, agreement));
        });
    int hyperplanes = (int) subsets.count();
    for (int i = 0; i < n; i++) {
      agreement.set(i, i, hyperplanes);
      for (int j = 0; j < i; j++) {
        agreement.set(j, i, agreement.get(i, j));
      }
    }
    return new Separations(agreement, hyperplanes, degenerate.get());
  }

  /** Returns the counts C_ij. */
  Matrix counts() {
    return mapped(sum -> (hyperplanes - sum) / 2);
  }

  /** Returns cos(π C_ij / H), as a sine, which is exactly odd under the reflection of a sample. */
  Matrix cosines() {
    return mapped(sum -> Math.copySign(Math.sin(Math.PI / 2 * Math.abs(sum) / hyperplanes), sum));
  }

  private Matrix mapped(DoubleUnaryOperator function) {
    Matrix result = new Matrix(agreement.rows(), agreement.columns());
    Arrays.setAll(result.values(), k -> function.applyAsDouble(agreement.values()[k]));
    return result;
  }

  /** The sides of each target, two bits per hyperplane, so that 64 products take two bit counts. */
  private static final class Sides {
    private final int words;
    private final long[] off;
    private final long[] negative;

    Sides(int targets, int words) {
      this.words = words;
      off = new long[targets * words];
      negative = new long[targets * words];
    }

    /** Fills one word of each target, and returns how many of its hyperplanes are degenerate. */
    int fill(int word, WhitenedPoints points, List<int[]> subsets, Backend backend) {
      int p = points.dimension();
      int degenerate = 0;
      Matrix normals = new Matrix(subsets.size(), p);
      for (int h = 0; h < subsets.size(); h++) {
        if (p == 1) {
          normals.set(h, 0, 1);
          continue;
        }
        Span span = new Span(points.samples(), subsets.get(h));
        if (span.independent()) {
          System.arraycopy(span.normal(), 0, normals.values(), h * p, p);
        } else {
          degenerate++;
        }
      }
      Matrix heights = backend.timesTransposed(normals, points.targets().directions());
      for (int h = 0; h < subsets.size(); h++) {
        boolean[] spanning = points.among(subsets.get(h));
        for (int i = 0; i < spanning.length; i++) {
          double height = heights.get(h, i);
          off[i * words + word] |=
              !spanning[i] && Math.abs(height) > WhitenedPoints.TOLERANCE ? 1L << h : 0;
          negative[i * words + word] |= Double.doubleToRawLongBits(height) >>> 63 << h;
        }
      }
      return degenerate;
    }

    void addAgreement(int i, Matrix agreement) {
      for (int j = 0; j < i; j++) {
        int sum = 0;
        for (int word = 0; word < words; word++) {
          long both = off[i * words + word] & off[j * words + word];
          long apart = both & (negative[i * words + word] ^ negative[j * words + word]);
          sum += Long.bitCount(both) - 2 * Long.bitCount(apart);
        }
        agreement.set(i, j, agreement.get(i, j) + sum);
      }
    }
  }
}
