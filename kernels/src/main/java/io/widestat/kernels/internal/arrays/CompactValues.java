package io.widestat.kernels.internal.arrays;

import java.io.Serializable;

/** Features that are stored in fewer bits than the doubles that they stand for exactly. */
public sealed interface CompactValues extends Serializable permits PackedGenotypes, FloatValues {
  int samples();

  int features();

  /** Writes one feature as doubles, from a place in an array on. */
  void widen(int feature, double[] into, int at);

  /** Returns these features, in storage that no producer reuses. */
  CompactValues select(int[] features);

  /** Returns about the memory that one feature takes. */
  long bytesPerFeature();
}
