package io.widestat.engine.internal.study.values;

import java.io.Serializable;
import org.apache.commons.statistics.descriptive.Median;

/**
 * Keeps a feature that has enough reads in enough samples (Chen, Lun and Smyth 2016, F1000Research
 * 5:1438), with the defaults of edgeR's filterByExpr. It knows the size of the smallest group, and
 * not who is in it, so a permutation of the labels keeps the same features.
 *
 * @param leastCpm the counts per million that {@link #READS} make in the median library
 * @param leastSamples how many samples must reach that
 */
record ExpressionFilter(double[] librarySizes, double leastCpm, int leastSamples)
    implements Serializable {
  static final int READS = 10;
  private static final int TOTAL_READS = 15;

  /** Of a group's samples beyond so many, seven in ten suffice. */
  private static final int LARGE_GROUP = 10;

  static ExpressionFilter of(double[] librarySizes, int smallestGroup) {
    double median = Median.withDefaults().evaluate(librarySizes.clone());
    int beyond = Math.max(0, smallestGroup - LARGE_GROUP);
    return new ExpressionFilter(
        librarySizes, READS / median * 1e6, smallestGroup - beyond + (7 * beyond + 9) / 10);
  }

  /** A missing count is taken for no reads. */
  boolean keeps(double[] counts) {
    int expressed = 0;
    double total = 0;
    for (int i = 0; i < counts.length; i++) {
      if (counts[i] > 0) {
        total += counts[i];
        // Exactly ten reads in the median library pass or fail by rounding: here, as in edgeR.
        expressed += counts[i] * (1e6 / librarySizes[i]) >= leastCpm ? 1 : 0;
      }
    }
    return expressed >= leastSamples && total >= TOTAL_READS * (1 - 1e-15);
  }
}
