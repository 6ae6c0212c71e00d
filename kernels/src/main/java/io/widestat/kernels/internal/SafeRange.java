package io.widestat.kernels.internal;

import io.widestat.kernels.internal.arrays.PackedGenotypes;
import io.widestat.kernels.internal.arrays.Slab;
import java.util.List;

/**
 * The sizes of values for which plain sums of terms, with no scaling, neither overflow nor lose
 * digits to underflow.
 *
 * <p>Two doubles that differ, differ by at least 2^−53 of the smaller nonzero size. So in double
 * precision every nonzero term is a normal number if no nonzero value lies below {@code smallest}.
 * Single precision is accurate only relative to the spread of the data, so there it is the largest
 * centred value that must reach {@code smallest}.
 */
public record SafeRange(Precision precision, double smallest, double largest) {
  /**
   * Returns the range that suits all the functions. It leaves room to add 2^60 terms in double
   * precision and 2^20 in single. For large exponents it holds no value but 0.
   */
  public static SafeRange of(List<PairwiseFunction> functions, Precision precision) {
    double power = 1;
    for (PairwiseFunction function : functions) {
      double p = function.exponent();
      power = Double.isFinite(p) ? Math.max(power, p) : power;
    }
    return precision == Precision.DOUBLE
        ? new SafeRange(precision, twoTo(53 - 1000 / power), twoTo(960 / power - 1))
        : new SafeRange(precision, twoTo(-60 / power), twoTo(100 / power - 1));
  }

  private static double twoTo(double exponent) {
    return Math.scalb(1.0, (int) exponent);
  }

  /**
   * Returns whether plain sums suit this function for data of everyday sizes. They do not for a
   * caller's own metric, nor for exponents above 12 (in single precision, 4).
   */
  public static boolean suits(PairwiseFunction function, Precision precision) {
    double p = function.exponent();
    return Double.isFinite(p)
        ? p <= (precision == Precision.DOUBLE ? 12 : 4)
        : Summand.of(function) != Summand.CUSTOM;
  }

  /**
   * Returns whether a slab lies in the range. In single precision this covers both the values as
   * they are (for Gram and reflected functions) and less any centre within each feature's range.
   */
  public boolean holds(Slab slab) {
    if (slab.compact() instanceof PackedGenotypes packed) {
      return holdsLevels(packed.levels());
    }
    if (precision == Precision.SINGLE) {
      return holdsSpread(slab);
    }
    if (slab.compact() == null) {
      return holdsEach(slab.values(), 0, slab.samples() * slab.features());
    }
    boolean holdsAnyFloat = smallest <= Float.MIN_VALUE && largest >= Float.MAX_VALUE;
    double[] feature = new double[slab.samples()];
    for (int k = 0; k < slab.features() && !holdsAnyFloat; k++) {
      slab.copyFeature(k, feature, 0);
      if (!holdsEach(feature, 0, feature.length)) {
        return false;
      }
    }
    return true;
  }

  /** Returns whether each value from {@code from} up to {@code to} is 0 or of a size in range. */
  public boolean holdsEach(double[] values, int from, int to) {
    // Zeros fall at random in sparse data, so nothing here branches: a fault sets the sign.
    long least = size(smallest);
    long most = size(largest);
    long faults = 0;
    for (int i = from; i < to; i++) {
      long size = size(values[i]);
      faults |= (most - size) | ((size - least) & -size);
    }
    return faults >= 0;
  }

  /** Returns the bits of an absolute value, which compare as the values do. */
  private static long size(double value) {
    return Double.doubleToRawLongBits(value) & Long.MAX_VALUE;
  }

  private boolean holdsSpread(Slab slab) {
    long least = size(smallest);
    long most = size(largest / 2);
    // The sign of each says whether some value, or its distance from its feature's first, is so.
    long tooLarge = 0;
    long nonzero = 0;
    long largeEnough = 0;
    long varies = 0;
    long variesEnough = 0;
    double[] feature = new double[slab.samples()];
    for (int k = 0; k < slab.features(); k++) {
      slab.copyFeature(k, feature, 0);
      for (double value : feature) {
        long size = size(value);
        long spread = size(value - feature[0]);
        tooLarge |= most - size;
        nonzero |= -size;
        largeEnough |= least - 1 - size;
        varies |= -spread;
        variesEnough |= least - 1 - spread;
      }
    }
    return nonzero >= 0 || (tooLarge >= 0 && (varies < 0 ? variesEnough : largeEnough) < 0);
  }

  /** Whichever codes occur, the values are in range if the levels and their differences are. */
  private boolean holdsLevels(double[][] levels) {
    for (double[] own : levels) {
      for (int a = 0; a < own.length; a++) {
        for (int b = 0; b <= a; b++) {
          double size = Math.abs(a == b ? own[a] : own[a] - own[b]);
          if (2 * size > largest || (size < smallest && size != 0)) {
            return false;
          }
        }
      }
    }
    return true;
  }
}
