package io.widestat.host.internal.distribution;

import io.widestat.kernels.internal.threads.Cancellation;
import java.util.Arrays;

/**
 * The distribution of max(T, Σa − T), where T adds each positive whole score a with a chance of one
 * half. Equal scores give the sign test, and the scores 1 to n Wilcoxon's signed-rank test.
 */
public final class ScoreSumDistribution {
  /** Counts run from 1 to 2^n. From this start they stay within the range of a double. */
  private static final double ONE_WAY = 0x1p-1000;

  private static final int MOST_SCORES = 2_000;
  private static final int LARGEST_TOTAL = MOST_SCORES * (MOST_SCORES + 1) / 2;

  private ScoreSumDistribution() {}

  /** Returns whether so many scores with this sum are within the limit. */
  public static boolean covers(int count, double total) {
    return total == count || (count <= MOST_SCORES && total <= LARGEST_TOTAL);
  }

  /** Returns the distribution for these scores. */
  public static DiscreteDistribution of(int[] scores) {
    int total = Arrays.stream(scores).sum();
    if (total == scores.length) {
      LogFactorials factorials = new LogFactorials(total);
      return DiscreteDistribution.folded(total, t -> factorials.choose(total, t));
    }
    double[] counts = new double[total / 2 + 1];
    counts[0] = ONE_WAY;
    int reach = 0;
    for (int score : scores) {
      Cancellation.poll();
      reach = Math.min(total / 2, reach + score);
      for (int t = reach; t >= score; t--) {
        counts[t] += counts[t - score];
      }
    }
    // Logarithms near 0 keep the most digits.
    double scale = Math.scalb(1.0, 1000 - Math.min(scores.length, 1000));
    return DiscreteDistribution.folded(total, t -> Math.log(counts[t] * scale));
  }
}
