package io.widestat.kernels.internal;

import java.util.List;

/**
 * The one operation of every test by draws: statistics and a schedule of draws go in, and counts
 * come out. Every device finds the same counts. Thread-safe.
 */
public interface DrawCounter extends AutoCloseable {
  /** Draws until every statistic has stopped. A tally depends on no other statistic of the job. */
  List<Tally> count(CountJob job);

  /**
   * Returns whether the device builds this matrix itself for a set of the features that it was
   * given. The host can then leave it to a {@link Statistic.OfSet}.
   */
  default boolean builds(PairwiseFunction function, int[] members) {
    return false;
  }

  /**
   * Returns how many statistics fill the device in a job like this one, or 1 if their number does
   * not matter.
   */
  default int width(CountJob sample) {
    return 1;
  }

  @Override
  default void close() {}
}
