package io.widestat.engine.internal.power;

import io.widestat.host.internal.methods.NullDistribution;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that a power study found.
 *
 * @param rows by cell, and within a cell by method
 */
public record PowerResult(
    long seed,
    double alpha,
    int repetitions,
    String device,
    List<String> warnings,
    List<Row> rows) {
  /**
   * One method in one cell.
   *
   * @param untested the repetitions in which the statistic was undefined; they do not reject
   * @param power the share of repetitions with p ≤ alpha
   * @param randomised the power of the test that is randomised to a level of exactly alpha; null
   *     for a continuous distribution, and for draws that may stop early
   */
  public record Row(
      GridCell cell,
      String method,
      NullDistribution source,
      int rejections,
      int untested,
      RejectionRate power,
      @Nullable RejectionRate randomised) {}
}
