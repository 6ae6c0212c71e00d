package io.widestat.host.internal.data;

import io.widestat.kernels.internal.arrays.Slab;
import java.util.OptionalLong;
import java.util.function.Consumer;

/** The features of a study, as a stream of slabs of finite values. */
public interface FeatureSource {
  int samples();

  /** Returns the number of features, if it is known before a pass. Missing values may lower it. */
  OptionalLong features();

  /** Makes one pass. A slab is valid only during its call, and must not be changed. */
  void read(Consumer<Slab> sink);
}
