package io.widestat.host.internal.resampling;

import io.widestat.host.internal.distribution.ClopperPearson;
import io.widestat.kernels.internal.Tally;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/**
 * Every draw's own p-value, as a count: of the draws and the observed labels, how many are at least
 * as extreme. The observed labels are treated as one more draw, so that any function of these
 * counts, such as their minimum over methods or sets, gives a valid permutation test.
 *
 * @param observed the count of the observed labels
 * @param draws the count of each draw
 * @param enumerated whether the observed labels are themselves among the draws
 */
public record DrawRanks(int observed, int[] draws, boolean enumerated) {
  private static final int RADIX_BITS = 11;

  /** Ranks a tally that kept all its draws. A failed fit ranks as the most extreme. */
  public static DrawRanks of(Tally tally, boolean enumerated) {
    double[] values = Arrays.copyOf(tally.kept(), tally.kept().length + (enumerated ? 0 : 1));
    if (!enumerated) {
      values[values.length - 1] = tally.observed().value();
    }
    for (int i = 0; i < values.length; i++) {
      values[i] = Double.isNaN(values[i]) ? Double.POSITIVE_INFINITY : values[i];
    }
    int[] order = ascending(values);
    int[] counts = new int[values.length];
    DoubleUnaryOperator tolerance = tally.observed().tolerance();
    int below = 0;
    for (int place : order) {
      double value = values[place];
      double cutoff = Double.isInfinite(value) ? value : value - tolerance.applyAsDouble(value);
      while (values[order[below]] < cutoff) {
        below++;
      }
      counts[place] = values.length - below;
    }
    int observed = (int) tally.exceedances() + (enumerated ? 0 : 1);
    return new DrawRanks(observed, Arrays.copyOf(counts, tally.kept().length), enumerated);
  }

  /** Sorts places by radix, in linear time: a screen ranks every draw of every set. */
  private static int[] ascending(double[] values) {
    int n = values.length;
    long[] keys = new long[n];
    int[] order = new int[n];
    for (int i = 0; i < n; i++) {
      long bits = Double.doubleToLongBits(values[i]);
      keys[i] = bits ^ ((bits >> 63) | Long.MIN_VALUE);
      order[i] = i;
    }
    long[] nextKeys = new long[n];
    int[] nextOrder = new int[n];
    int mask = (1 << RADIX_BITS) - 1;
    for (int shift = 0; shift < Long.SIZE; shift += RADIX_BITS) {
      int[] starts = new int[mask + 2];
      for (long key : keys) {
        starts[((int) (key >>> shift) & mask) + 1]++;
      }
      for (int digit = 0; digit <= mask; digit++) {
        starts[digit + 1] += starts[digit];
      }
      for (int i = 0; i < n; i++) {
        int to = starts[(int) (keys[i] >>> shift) & mask]++;
        nextKeys[to] = keys[i];
        nextOrder[to] = order[i];
      }
      long[] spareKeys = keys;
      keys = nextKeys;
      nextKeys = spareKeys;
      int[] spareOrder = order;
      order = nextOrder;
      nextOrder = spareOrder;
    }
    return order;
  }

  /** Returns the number of labellings that were ranked: the denominator of a p-value. */
  public int total() {
    return draws.length + (enumerated ? 0 : 1);
  }

  /** Returns the smaller count of the two, draw by draw. */
  public DrawRanks min(DrawRanks other) {
    int[] smaller = new int[draws.length];
    for (int i = 0; i < smaller.length; i++) {
      smaller[i] = Math.min(draws[i], other.draws[i]);
    }
    return new DrawRanks(Math.min(observed, other.observed), smaller, enumerated);
  }

  /** Returns, for every count c up to the total, the labellings whose count is at most c. */
  public int[] cumulative() {
    int[] atMost = new int[total() + 1];
    atMost[observed] += enumerated ? 0 : 1;
    for (int count : draws) {
      atMost[count]++;
    }
    for (int c = 1; c < atMost.length; c++) {
      atMost[c] += atMost[c - 1];
    }
    return atMost;
  }

  /** Ranks the counts themselves, which turns a minimum of p-values into a p-value again. */
  public DrawRanks calibrated() {
    int[] atMost = cumulative();
    int[] counts = new int[draws.length];
    Arrays.setAll(counts, i -> atMost[draws[i]]);
    return new DrawRanks(atMost[observed], counts, enumerated);
  }

  /** Returns the draws and exceedances of the observed labels. */
  public DrawCounts count() {
    return new DrawCounts(
        draws.length,
        observed - (enumerated ? 0 : 1),
        enumerated ? DrawCounts.End.ENUMERATED : DrawCounts.End.LIMIT);
  }

  /**
   * Returns the count of the {@link #calibrated} minimum over so many tests. The minimum is itself
   * estimated from the draws, and calibration multiplies its error, so the binomial interval of the
   * calibrated count is too short. It is widened to hold the calibrated interval of the minimum,
   * any of whose tests may have been lucky.
   */
  public DrawCounts calibratedCount(int tests) {
    DrawCounts calibrated = calibrated().count();
    if (enumerated) {
      return calibrated;
    }
    int[] atMost = cumulative();
    double total = total();
    double lower = atMost[(int) Math.floor(total * count().lower(ClopperPearson.TAIL))] / total;
    double upper =
        atMost[(int) Math.ceil(total * count().upper(ClopperPearson.TAIL / tests))] / total;
    double[] binomial = calibrated.interval();
    return new DrawCounts(
        calibrated.draws(),
        calibrated.exceedances(),
        calibrated.end(),
        new DrawCounts.Bounds(Math.min(lower, binomial[0]), Math.max(upper, binomial[1])));
  }
}
