package io.widestat.engine.internal.study.values;

import java.io.Serializable;

/**
 * The features of a pass, or of some parts of one.
 *
 * @param firstMissing the place of the first missing value, or nothing
 * @param rare the variants that --maf left out
 * @param oftenMissing the variants that --max-missing left out
 * @param unexpressed the features that the filter of tmm left out
 */
public record FeatureSummary(
    long read,
    long dropped,
    long filled,
    String firstMissing,
    long rare,
    long oftenMissing,
    long unexpressed)
    implements Serializable {
  public FeatureSummary(long read, long dropped, long filled, String firstMissing) {
    this(read, dropped, filled, firstMissing, 0, 0, 0);
  }

  /** Returns the summary of this part and the next. */
  public FeatureSummary plus(FeatureSummary next) {
    return new FeatureSummary(
        read + next.read,
        dropped + next.dropped,
        filled + next.filled,
        firstMissing.isEmpty() ? next.firstMissing : firstMissing,
        rare + next.rare,
        oftenMissing + next.oftenMissing,
        unexpressed + next.unexpressed);
  }

  public long kept() {
    return read - dropped - rare - oftenMissing - unexpressed;
  }
}
