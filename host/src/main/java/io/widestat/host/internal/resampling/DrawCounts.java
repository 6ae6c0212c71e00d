package io.widestat.host.internal.resampling;

import io.widestat.host.internal.distribution.ClopperPearson;
import io.widestat.kernels.internal.Tally;
import io.widestat.kernels.internal.draws.DrawSchedule;
import org.jspecify.annotations.Nullable;

/**
 * The draws that a test took, and those at least as large as the observed statistic.
 *
 * @param end why the draws ended
 * @param bounds the interval for the p-value, where the exceedances are not independent trials
 */
public record DrawCounts(long draws, long exceedances, End end, @Nullable Bounds bounds) {

  /** The ends of an interval. */
  public record Bounds(double lower, double upper) {}

  /** Counts draws that are each compared with the observed value alone. */
  public DrawCounts(long draws, long exceedances, End end) {
    this(draws, exceedances, end, null);
  }

  /** Returns the counts of a tally that took the draws of a schedule until it stopped. */
  public static DrawCounts of(Tally tally, DrawSchedule schedule) {
    boolean stopped = schedule.stopAt() > 0 && tally.exceedances() >= schedule.stopAt();
    return new DrawCounts(
        tally.draws(),
        tally.exceedances(),
        schedule.enumerated() ? End.ENUMERATED : stopped ? End.STOPPED : End.LIMIT);
  }

  /** Why the draws ended. */
  public enum End {
    /** Every arrangement was seen, the observed one among them. */
    ENUMERATED,
    /** The allowed number of random draws was reached. */
    LIMIT,
    /** The last draw was the H-th exceedance (Besag and Clifford 1991). */
    STOPPED,
    /** Too few of the first draws were exceedances, and the tail was estimated instead. */
    TAIL
  }

  public double pValue() {
    return end == End.LIMIT ? (1.0 + exceedances) / (1.0 + draws) : (double) exceedances / draws;
  }

  /** Returns a 95% interval for the p-value of all arrangements. */
  public double[] interval() {
    if (bounds != null) {
      return new double[] {bounds.lower(), bounds.upper()};
    }
    return end == End.ENUMERATED
        ? new double[] {pValue(), pValue()}
        : new double[] {lower(ClopperPearson.TAIL), upper(ClopperPearson.TAIL)};
  }

  /** Returns Clopper and Pearson's lower bound, which fails with this chance. */
  double lower(double chance) {
    return ClopperPearson.lower((double) exceedances, (double) (draws - exceedances), chance);
  }

  /**
   * Returns their upper bound. After a sequential stop the last draw is an exceedance by
   * construction, so it is left out.
   */
  double upper(double chance) {
    long hits = end == End.STOPPED ? exceedances - 1 : exceedances;
    return ClopperPearson.upper((double) hits, (double) (draws - exceedances), chance);
  }
}
