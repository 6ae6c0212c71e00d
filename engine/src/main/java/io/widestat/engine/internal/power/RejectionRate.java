package io.widestat.engine.internal.power;

import io.widestat.engine.internal.output.CellFormat;
import io.widestat.host.internal.distribution.ClopperPearson;

/**
 * A share of repetitions with its 95% Clopper–Pearson interval.
 *
 * <p>A mean of rejection probabilities varies less than a share with the same mean, so for the
 * randomised test the interval is on the wide side.
 */
public record RejectionRate(double estimate, double lower, double upper) {

  /** Returns the interval for people, with a dash between its ends. */
  public String interval(String dash) {
    return CellFormat.fixed(lower, 3) + dash + CellFormat.fixed(upper, 3);
  }

  static RejectionRate of(double rejections, int repetitions) {
    double rest = repetitions - rejections;
    return new RejectionRate(
        rejections / repetitions,
        ClopperPearson.lower(rejections, rest, ClopperPearson.TAIL),
        ClopperPearson.upper(rejections, rest, ClopperPearson.TAIL));
  }
}
