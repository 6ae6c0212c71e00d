package io.widestat.engine.internal.study.values;

import java.util.stream.DoubleStream;

/**
 * Subtracts numbers as they were written. In binary, 0.3 − 0.2 is smaller than 0.2 − 0.1, and 5.1 −
 * 5.0 − 0.1 is negative. Such errors follow the sign of a value, so on tied data a sign or rank
 * test would take them for a shift.
 */
final class Decimals {
  /** The powers of ten that a double holds exactly. */
  private static final double[] POWERS = DoubleStream.iterate(1, x -> 10 * x).limit(23).toArray();

  /** A grid of at most 2^−45 of the largest term is far coarser than the rounding errors. */
  private static final int GRID_BITS = 44;

  private static final double DIGITS_PER_BIT = Math.log10(2);

  private Decimals() {}

  /**
   * Returns a − b − c. A result that misses a decimal of some twelve digits by no more than the
   * rounding of its terms becomes that decimal. Negating all terms negates the result.
   */
  static double difference(double a, double b, double c) {
    double difference = a - b - c;
    double size = Math.max(Math.abs(a), Math.max(Math.abs(b), Math.abs(c)));
    int bits = GRID_BITS - Math.getExponent(size);
    if (bits < 0) {
      return difference;
    }
    double scale = POWERS[Math.min(POWERS.length - 1, (int) (bits * DIGITS_PER_BIT))];
    double decimal = Math.rint(difference * scale) / scale;
    // Adding 0 turns −0 into 0.
    return Math.abs(decimal - difference) <= 3 * Math.ulp(size) + Math.ulp(difference)
        ? decimal + 0.0
        : difference;
  }
}
