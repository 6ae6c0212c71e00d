package io.widestat.kernels.internal.arrays;

import java.util.Arrays;

/**
 * Variants at two bits a sample. A code is the count of an allele, or {@link #MISSING}, and each
 * variant says what value its four codes stand for, so imputed and standardised genotypes stay
 * packed. The arrays are never changed once they are here, and may be shared and kept.
 *
 * @param codes for each variant, {@link #words} words with the first sample in the lowest bits, and
 *     zeros after the last
 * @param levels for each variant, the value of each code; NaN only for a code that does not occur
 */
public record PackedGenotypes(int samples, int[][] codes, double[][] levels)
    implements CompactValues {
  /** The code of a missing call. */
  public static final int MISSING = 3;

  /** The samples of one word. */
  public static final int PER_WORD = Integer.SIZE / 2;

  /** The lower bit of each code. */
  public static final int LOW_BITS = 0x55555555;

  public PackedGenotypes {
    if (codes.length != levels.length) {
      throw new IllegalArgumentException(
          codes.length + " variants cannot have the levels of " + levels.length);
    }
  }

  /** Returns the words of one variant. */
  public static int words(int samples) {
    return (samples + PER_WORD - 1) / PER_WORD;
  }

  /** Returns the levels of allele counts, in which a missing call has the given value. */
  public static double[] counts(double missing) {
    return new double[] {0, 1, 2, missing};
  }

  public static int code(int[] variant, int sample) {
    return (variant[sample / PER_WORD] >>> (2 * (sample % PER_WORD))) & 3;
  }

  /**
   * Writes the values of some samples of a variant, from a place in an array on.
   *
   * @param first the first of them, which starts a word
   */
  public static void widen(
      int[] variant, double[] levels, int first, int count, double[] into, int at) {
    int i = 0;
    for (; i + PER_WORD <= count; i += PER_WORD) {
      int word = variant[(first + i) / PER_WORD];
      for (int s = 0; s < PER_WORD; s++) {
        into[at + i + s] = levels[(word >>> (2 * s)) & 3];
      }
    }
    for (; i < count; i++) {
      into[at + i] = levels[code(variant, first + i)];
    }
  }

  /**
   * Returns whether every call stands for its count, and any missing one for a value among them.
   */
  public boolean areCounts() {
    for (double[] own : levels) {
      if (own[0] != 0 || own[1] != 1 || own[2] != 2 || own[MISSING] < 0 || own[MISSING] > 2) {
        return false;
      }
    }
    return true;
  }

  public long missingCalls() {
    long count = 0;
    for (int k = 0; k < codes.length; k++) {
      count += Double.isNaN(levels[k][MISSING]) ? 0 : missingCalls(codes[k]);
    }
    return count;
  }

  private static int missingCalls(int[] variant) {
    int count = 0;
    for (int word : variant) {
      count += Integer.bitCount(word & (word >>> 1) & LOW_BITS);
    }
    return count;
  }

  @Override
  public int features() {
    return codes.length;
  }

  @Override
  public void widen(int feature, double[] into, int at) {
    widen(codes[feature], levels[feature], 0, samples, into, at);
  }

  @Override
  public PackedGenotypes select(int[] features) {
    int[][] chosen = new int[features.length][];
    double[][] theirs = new double[features.length][];
    Arrays.setAll(chosen, k -> codes[features[k]]);
    Arrays.setAll(theirs, k -> levels[features[k]]);
    return new PackedGenotypes(samples, chosen, theirs);
  }

  @Override
  public long bytesPerFeature() {
    // The levels, two array headers and two references.
    return (long) Integer.BYTES * words(samples) + 4 * Double.BYTES + 40;
  }
}
