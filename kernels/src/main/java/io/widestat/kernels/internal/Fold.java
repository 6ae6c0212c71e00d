package io.widestat.kernels.internal;

import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.arrays.Slab;
import java.util.List;

/** One pass over the features, which sums slabs into sample-by-sample matrices. For one thread. */
public interface Fold extends AutoCloseable {
  /** Starts a fold; {@code backend::fold} is one. */
  @FunctionalInterface
  interface Starter {
    Fold start(int samples, List<PairwiseFunction> functions);
  }

  /** Adds a slab of any width. The slab is not changed, and is free for reuse on return. */
  void add(Slab slab);

  /**
   * Ends the pass and returns one exactly symmetric matrix per function, in their order. In double
   * precision each distance is within 1e-9 of the direct sum, relatively, and nothing overflows or
   * underflows on the way to a distance that a double can hold.
   */
  List<Matrix> finish();

  @Override
  default void close() {}
}
