package io.widestat.kernels.internal.space;

import io.widestat.kernels.internal.threads.Cancellation;
import java.nio.LongBuffer;
import java.util.Arrays;

/**
 * Finds the median squared distance between two groups without sorting for each label vector.
 *
 * <p>The pairs are sorted once. A bit matrix marks the nearer half of them, so population counts
 * give the number of mixed pairs in that half, and the median is a short walk from the middle.
 */
public final class SortedPairs {
  /** A squared distance, with the two samples in place of its last 2 × {@link #bits} bits. */
  private final long[] keys;

  private final int bits;
  private final int words;
  private final long[] nearer;

  SortedPairs(SampleSpace space) {
    int n = space.samples();
    bits = 32 - Integer.numberOfLeadingZeros(n - 1);
    words = (n + 63) / 64;
    keys = new long[n * (n - 1) / 2];
    for (int i = 1; i < n; i++) {
      addKeys(space, i);
    }
    long[] unsorted = keys;
    Cancellation.around(
        n > 2000,
        () -> {
          Arrays.sort(unsorted);
          return unsorted;
        });
    nearer = new long[n * words];
    for (int pair = 0; pair < keys.length / 2; pair++) {
      int i = one(pair);
      int j = other(pair);
      nearer[i * words + (j >>> 6)] |= 1L << j;
      nearer[j * words + (i >>> 6)] |= 1L << i;
    }
  }

  private void addKeys(SampleSpace space, int i) {
    for (int j = 0; j < i; j++) {
      long distance = Double.doubleToRawLongBits(space.squaredDistance(i, j));
      keys[i * (i - 1) / 2 + j] = (distance & (-1L << (2 * bits))) | ((long) i << bits) | j;
    }
  }

  /** Writes the keys and then the bit matrix, for a device. */
  public void copyTo(LongBuffer target) {
    target.put(keys).put(nearer);
  }

  private int one(int pair) {
    return (int) (keys[pair] >>> bits) & ((1 << bits) - 1);
  }

  private int other(int pair) {
    return (int) keys[pair] & ((1 << bits) - 1);
  }

  private double squaredDistance(int pair) {
    return Double.longBitsToDouble(keys[pair] & (-1L << (2 * bits)));
  }

  private int mixed(TwoGroupLabels split, int pair) {
    return split.label(one(pair)) ^ split.label(other(pair));
  }

  /**
   * Returns s²: the median squared distance between the groups or, should that be 0, the mean of
   * the positive ones; 0 if there are none. Neither group is empty.
   */
  public double scale(TwoGroupLabels split) {
    int count = split.first() * split.second();
    int wanted = (count + 1) / 2;
    int pair = keys.length / 2;
    int before = mixedInNearerHalf(split);
    while (before >= wanted) {
      before -= mixed(split, --pair);
    }
    while (before < wanted) {
      before += mixed(split, pair++);
    }
    double lower = squaredDistance(pair - 1);
    while (before <= count / 2) {
      before += mixed(split, pair++);
    }
    double median = (lower + squaredDistance(pair - 1)) / 2;
    return median > 0 ? median : positiveMean(split);
  }

  private int mixedInNearerHalf(TwoGroupLabels split) {
    int[] members = split.smallerGroup();
    long[] inside = new long[words];
    for (int i : members) {
      inside[i >>> 6] |= 1L << i;
    }
    int count = 0;
    for (int word = 0; word < words; word++) {
      long outside = ~inside[word];
      for (int i : members) {
        count += Long.bitCount(nearer[i * words + word] & outside);
      }
    }
    return count;
  }

  private double positiveMean(TwoGroupLabels split) {
    double sum = 0;
    int count = 0;
    for (int pair = keys.length - 1; pair >= 0 && squaredDistance(pair) > 0; pair--) {
      sum += mixed(split, pair) * squaredDistance(pair);
      count += mixed(split, pair);
    }
    return count == 0 ? 0 : sum / count;
  }
}
