package io.widestat.engine.internal.study.values;

import io.widestat.host.internal.data.Midranks;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.numbers.core.DD;

/**
 * The weighted trimmed mean of M-values of a sample against a reference (Robinson and Oshlack 2010,
 * Genome Biology 11:R25). For a feature with counts x and r, neither 0, in libraries of X and R,
 *
 * <pre>M = log2((x/X) / (r/R)),   A = (log2(x/X) + log2(r/R)) / 2,
 * variance = (X − x)/(X x) + (R − r)/(R r).</pre>
 *
 * <p>The mean of M is weighted by the inverse variances, over the features that are in neither the
 * outer 30% of M nor the outer 5% of A, at either end. Tied features go in or out together.
 */
final class TrimmedMean {
  private static final double RATIO_TRIM = 0.3;
  private static final double ABUNDANCE_TRIM = 0.05;

  /** |s| is below 0.172, so later terms of the series for {@link #log2} are below 1e-20. */
  private static final int LAST_POWER = 25;

  private static final DD TWO_OVER_LOG_2 =
      DD.of(2).divide(DD.ofSum(0x1.62e42fefa39efp-1, 0x1.abc9e3b39803fp-56));

  private final double[] reference;
  private final double referenceSize;
  private final double[] referenceLogs;

  TrimmedMean(double[] reference, double referenceSize) {
    this.reference = reference;
    this.referenceSize = referenceSize;
    referenceLogs = Arrays.stream(reference).map(count -> log2(count / referenceSize)).toArray();
  }

  /** Returns log2 of the sample's factor: 0 if no feature is left to compare. */
  double of(double[] counts, double size) {
    int[] shared =
        IntStream.range(0, counts.length).filter(k -> counts[k] > 0 && reference[k] > 0).toArray();
    double[] ratios = new double[shared.length];
    double[] abundances = new double[shared.length];
    for (int j = 0; j < shared.length; j++) {
      int k = shared[j];
      ratios[j] = log2(counts[k] / size / (reference[k] / referenceSize));
      abundances[j] = (log2(counts[k] / size) + referenceLogs[k]) / 2;
    }
    double[] ratioRanks = Midranks.of(ratios, 0);
    double[] abundanceRanks = Midranks.of(abundances, 0);
    double sum = 0;
    double weights = 0;
    for (int j = 0; j < shared.length; j++) {
      if (inner(ratioRanks, j, RATIO_TRIM) && inner(abundanceRanks, j, ABUNDANCE_TRIM)) {
        double x = counts[shared[j]];
        double r = reference[shared[j]];
        double variance = (size - x) / size / x + (referenceSize - r) / referenceSize / r;
        sum += ratios[j] / variance;
        weights += 1 / variance;
      }
    }
    return Double.isFinite(sum / weights) ? sum / weights : 0;
  }

  private static boolean inner(double[] ranks, int j, double trim) {
    double outer = Math.floor(ranks.length * trim);
    return ranks[j] >= outer + 1 && ranks[j] <= ranks.length - outer;
  }

  /**
   * Small counts give many ratios that are equal but for rounding, and the last bit then decides
   * which are trimmed. So this logarithm is rounded as a C library's is, nearly always correctly,
   * which log(x) / log(2) is not. With x = 2^e m and s = (m − 1)/(m + 1), log m = 2 atanh s, whose
   * series needs more than double precision only in its first term.
   */
  private static double log2(double x) {
    int exponent = Math.getExponent(x * Math.sqrt(2));
    double m = Math.scalb(x, -exponent);
    DD s = DD.of(m - 1).divide(DD.ofSum(m, 1));
    double square = s.hi() * s.hi();
    double series = 0;
    for (int k = LAST_POWER; k > 1; k -= 2) {
      series = (series + 1.0 / k) * square;
    }
    return s.add(s.hi() * series).multiply(TWO_OVER_LOG_2).add(exponent).doubleValue();
  }
}
