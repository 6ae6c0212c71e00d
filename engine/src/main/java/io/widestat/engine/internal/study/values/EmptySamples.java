package io.widestat.engine.internal.study.values;

import io.widestat.engine.internal.input.source.ReaderMessages;
import io.widestat.host.internal.data.Refusal;
import io.widestat.kernels.internal.arrays.Slab;
import java.util.BitSet;
import java.util.List;

/**
 * Finds the samples that have only zeros. Bray–Curtis puts them at 1 from all others, or at 0/0.
 */
public final class EmptySamples {
  private final BitSet empty = new BitSet();

  /** Starts a pass that watches so many samples. */
  public EmptySamples(int samples) {
    empty.set(0, samples);
  }

  public void add(Slab slab) {
    for (int k = 0; k < slab.features() && !empty.isEmpty(); k++) {
      for (int i = empty.nextSetBit(0); i >= 0; i = empty.nextSetBit(i + 1)) {
        empty.set(i, slab.get(i, k) == 0);
      }
    }
  }

  /** Refuses, after the whole pass, if there is such a sample. */
  public void refuse(String file, List<String> ids) {
    if (!empty.isEmpty()) {
      throw new Refusal(
          "%s: Bray-Curtis is undefined for a sample whose values are all 0 (%s); remove each such sample from the sheet or the data"
              .formatted(file, ReaderMessages.some(empty.stream().mapToObj(ids::get).toList())));
    }
  }
}
