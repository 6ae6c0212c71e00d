package io.widestat.kernels.internal.cpu.vector;

import static io.widestat.kernels.internal.cpu.plain.PairSums.PAIRS;

import io.widestat.kernels.internal.cpu.plain.PairSums;

/**
 * {@link PairSums} in single precision. The distances of wide data are nearly equal, and a float
 * would spend its digits on what they share. So each kind of entry is taken from the middle of its
 * range, and the middles are added back in double precision.
 *
 * @param entries the differences, in {@code unit}
 * @param unit a power of two that brings them into the range of a float
 * @param middles of the own terms under label 0, under label 1, and of the pairs
 * @param bound the most by which the roundings in single precision can change a value
 */
record FloatSums(float[] entries, double unit, double[] middles, double bound) {
  static FloatSums of(PairSums table, int samples) {
    double[] exact = table.entries();
    double[] low = new double[PAIRS + 1];
    double[] high = new double[PAIRS + 1];
    for (int i = 0; i < samples; i++) {
      for (int e = 0, row = PairSums.row(i); e < PAIRS + i; e++) {
        int kind = Math.min(e, PAIRS);
        boolean first = i == (kind == PAIRS ? 1 : 0);
        double entry = exact[row + e];
        if (first || entry < low[kind]) {
          low[kind] = entry;
        }
        if (first || entry > high[kind]) {
          high[kind] = entry;
        }
      }
    }
    double[] middles = new double[PAIRS + 1];
    for (int kind = 0; kind <= PAIRS; kind++) {
      middles[kind] = low[kind] / 2 + high[kind] / 2;
    }
    double own = Math.max(high[0] - low[0], high[1] - low[1]) / 2;
    double pair = (high[PAIRS] - low[PAIRS]) / 2;
    int exponent = Math.max(Double.MIN_EXPONENT, Math.getExponent(Math.max(own, pair)));
    double inverse = Math.scalb(1.0, -exponent);
    float[] entries = new float[exact.length];
    for (int i = 0; i < samples; i++) {
      for (int e = 0, row = PairSums.row(i); e < PAIRS + i; e++) {
        entries[row + e] = (float) ((exact[row + e] - middles[Math.min(e, PAIRS)]) * inverse);
      }
    }
    // Of m members' terms, each is rounded once when stored and at most m times when added. The
    // spare rounding covers underflow and second order.
    double m = Math.floor(samples / 2.0);
    double bound = (m + 2) * 0x1p-24 * (m * own + m * (m - 1) / 2 * pair);
    return new FloatSums(entries, Math.scalb(1.0, exponent), middles, bound);
  }

  /** Returns what the middles add to the value of a group. */
  double offset(int size, int label) {
    return size * middles[label] + size * (size - 1) / 2.0 * middles[PAIRS];
  }
}
