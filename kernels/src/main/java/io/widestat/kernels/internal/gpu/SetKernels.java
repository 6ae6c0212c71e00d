package io.widestat.kernels.internal.gpu;

import io.widestat.kernels.internal.Tally;
import java.util.List;

/** The arrays and launches that turn the distances of sets into the values of one statistic. */
interface SetKernels {
  /**
   * The sets of one load.
   *
   * @param features the most members of a set
   * @param draws the most draws of a round
   * @param values the most sets × draws of a round
   */
  record LoadShape(int samples, int sets, int features, int draws, int values) {
    long pairs() {
      return (long) samples * (samples - 1) / 2;
    }
  }

  MemoryLayout layout();

  DeviceDraws batch();

  /** Returns where the distances go, set by set, in the order of sets.h. */
  Region distances();

  /** Returns the operations of the longest launch, for so many sets under one draw. */
  long work(int sets);

  /**
   * Prepares every set and evaluates it under the one draw that is loaded, with all sets listed.
   * NaN leaves a set to the host.
   */
  List<Tally.Observed> prepare(Workspace workspace, Region members);

  /** See {@link BatchKernels#evaluate}. */
  Region evaluate(Workspace workspace, int entries, int draws, int measured);
}
