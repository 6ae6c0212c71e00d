package io.widestat.kernels.internal;

import io.widestat.kernels.internal.draws.DrawSchedule;
import io.widestat.kernels.internal.draws.Draws;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The statistics of one method, on sets of features that share their draws.
 *
 * @param method the name under which the source knows its values
 * @param keep how many of each statistic's first values are wanted
 * @param accurate whether draws will be compared with each other, and not only with the observed
 *     value
 * @param progress hears how many draws the statistics have taken on average; it cancels by throwing
 */
public record CountJob(
    String method,
    List<Statistic> statistics,
    Draws observed,
    DrawSchedule schedule,
    int keep,
    boolean accurate,
    @Nullable HandOver handOver,
    BatchSource source,
    LongConsumer progress) {
  /**
   * Lets something else take over a statistic after so many draws.
   *
   * @param takes is asked once for each statistic that is still drawing, with its place in the job
   */
  public record HandOver(long after, BiPredicate<Integer, Tally> takes) {}

  /** Returns a job that wants only the counts. */
  public static CountJob of(List<Statistic> statistics, Draws observed, DrawSchedule schedule) {
    return new CountJob(
        "", statistics, observed, schedule, 0, false, null, BatchSource.LOCAL, draws -> {});
  }

  /**
   * Returns the job of some of the statistics. Saved values and a hand-over go by the places of
   * all, so it has neither.
   */
  public CountJob only(int[] places, LongConsumer own) {
    return new CountJob(
        method,
        Arrays.stream(places).mapToObj(statistics::get).toList(),
        observed,
        schedule,
        keep,
        accurate,
        null,
        BatchSource.LOCAL,
        own);
  }
}
