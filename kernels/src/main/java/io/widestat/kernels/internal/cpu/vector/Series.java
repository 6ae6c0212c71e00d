package io.widestat.kernels.internal.cpu.vector;

/**
 * Base-2 logarithms and exponentials from series and the bits of a double, good to 1e-12. The
 * Vector API's own give other bits once compiled than before, so a run could not be repeated.
 * {@link Tiles} does the same operations on vectors.
 */
final class Series {
  static final int FRACTION_BITS = 52;
  static final long FRACTION = (1L << FRACTION_BITS) - 1;
  static final long ONE = Double.doubleToRawLongBits(1);
  static final long ROOT_HALF = Double.doubleToRawLongBits(Math.sqrt(0.5));

  /** Adding this rounds a number to an integer n, and leaves n + 1023 in the sum's last bits. */
  static final double ROUNDER = 0x1.8p52 + 1023;

  static final long ROUNDER_BITS = Double.doubleToRawLongBits(0x1.8p52);
  static final double MINUS_LOG2_E = -1 / StrictMath.log(2);

  /** Beyond this, exp(−t) is lost beside 1. */
  static final double SATURATED = 40;

  /** log2(m) / s in powers of s², for s = (m − 1)/(m + 1) and m between √½ and √2. */
  static final double[] LOG = new double[7];

  /** (2^f − 1) / f in powers of f, for |f| ≤ ½. */
  static final double[] EXP = new double[10];

  static {
    double ln2 = StrictMath.log(2);
    for (int i = 0; i < LOG.length; i++) {
      LOG[i] = 2 / ((2 * i + 1) * ln2);
    }
    for (int i = 0; i < EXP.length; i++) {
      EXP[i] = (i == 0 ? 1 : EXP[i - 1]) * ln2 / (i + 1);
    }
  }

  private Series() {}

  /**
   * Returns what stands in for t = 0 in t × t^(p − 1): a number below every other safe difference,
   * whose power is still in range.
   */
  static double floor(double p) {
    return Math.scalb(1.0, (int) (-1000 / p) - 1);
  }

  /** For a positive normal t. */
  static double log2(double t) {
    long shifted = Double.doubleToRawLongBits(t) + (ONE - ROOT_HALF);
    double whole = Double.longBitsToDouble((shifted >>> FRACTION_BITS) | ROUNDER_BITS) - ROUNDER;
    double m = Double.longBitsToDouble((shifted & FRACTION) + ROOT_HALF);
    double s = (m - 1) / (m + 1);
    return Math.fma(polynomial(LOG, s * s), s, whole);
  }

  /** For |y| ≤ 1022. */
  static double exp2(double y) {
    double rounded = y + ROUNDER;
    double f = y - (rounded - ROUNDER);
    return Math.fma(polynomial(EXP, f), f, 1) * twoTo(rounded);
  }

  /** Returns 1 − exp(−t) as (1 − 2^n) − 2^n (2^f − 1), which keeps the digits of a tiny t. */
  static double oneMinusExp(double t) {
    double y = (t < SATURATED ? t : SATURATED) * MINUS_LOG2_E;
    double rounded = y + ROUNDER;
    double f = y - (rounded - ROUNDER);
    double scale = twoTo(rounded);
    return (1 - scale) - polynomial(EXP, f) * f * scale;
  }

  /** Returns log(1 + e); the quotient makes up for the rounding of 1 + e (Goldberg 1991). */
  static double log1p(double e) {
    double u = 1 + e;
    return u == 1 ? e : Math.log(u) * (e / (u - 1));
  }

  private static double twoTo(double rounded) {
    return Double.longBitsToDouble(Double.doubleToRawLongBits(rounded) << FRACTION_BITS);
  }

  /** Horner's rule on the even and the odd powers apart, which halves the wait for a result. */
  private static double polynomial(double[] coefficients, double x) {
    double square = x * x;
    double even = 0;
    double odd = 0;
    for (int i = coefficients.length - 1; i >= 0; i--) {
      if (i % 2 == 0) {
        even = Math.fma(even, square, coefficients[i]);
      } else {
        odd = Math.fma(odd, square, coefficients[i]);
      }
    }
    return Math.fma(odd, x, even);
  }
}
