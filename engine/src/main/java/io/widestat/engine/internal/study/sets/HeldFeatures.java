package io.widestat.engine.internal.study.sets;

import io.widestat.host.internal.data.Memory;
import io.widestat.host.internal.data.Refusal;
import io.widestat.kernels.internal.arrays.PackedGenotypes;
import io.widestat.kernels.internal.arrays.Slab;
import java.util.ArrayList;
import java.util.List;

/** The features that sets use, gathered from the slabs of a pass. Packed genotypes stay packed. */
final class HeldFeatures {
  private static final int CHUNK_VALUES = 1 << 15;

  /** What a variant's id, its place and its memberships take. */
  private static final int VARIANT_BYTES = 160;

  private final String data;
  private final int samples;
  private final int chunkFeatures;
  private final List<double[]> chunks = new ArrayList<>();
  private final List<int[]> codes = new ArrayList<>();
  private final List<double[]> levels = new ArrayList<>();
  private int count;

  HeldFeatures(String data, int samples) {
    this.data = data;
    this.samples = samples;
    chunkFeatures = Math.max(1, CHUNK_VALUES / samples);
  }

  /**
   * Keeps a feature. The slabs of a pass are all packed, or none is.
   *
   * @param expected how many features a refusal should ask memory for, at least
   */
  void add(Slab slab, int feature, long expected) {
    if (slab.compact() instanceof PackedGenotypes genotypes) {
      if (count % 4096 == 0) {
        require((double) genotypes.bytesPerFeature() + VARIANT_BYTES, count + 1L, expected);
      }
      codes.add(genotypes.codes()[feature]);
      levels.add(genotypes.levels()[feature]);
    } else {
      if (count % chunkFeatures == 0) {
        reserveChunk(expected);
      }
      slab.copyFeature(feature, chunks.get(chunks.size() - 1), count % chunkFeatures * samples);
    }
    count++;
    if (!codes.isEmpty() && codes.size() != count) {
      throw new IllegalStateException("only some slabs of " + data + " are packed");
    }
  }

  private void reserveChunk(long expected) {
    long held = count + (long) chunkFeatures;
    if (held * samples > Integer.MAX_VALUE - 8) {
      throw new Refusal(
          "the sets use more than 2^31 values of "
              + data
              + ", which is the limit; screen them in several runs");
    }
    // The values are held twice while they are joined.
    require(2.0 * Double.BYTES * samples, held, expected);
    chunks.add(new double[chunkFeatures * samples]);
  }

  private static void require(double bytesEach, long held, long expected) {
    if (bytesEach * held > Memory.budget()) {
      Memory.require(
          bytesEach * Math.max(held, expected), "holding the features that the sets use");
    }
  }

  /** Returns some of the features, by the order in which they were added. */
  Slab select(int[] features) {
    if (!codes.isEmpty()) {
      return Slab.of(
          new PackedGenotypes(samples, codes.toArray(int[][]::new), levels.toArray(double[][]::new))
              .select(features));
    }
    double[] values = new double[features.length * samples];
    for (int k = 0; k < features.length; k++) {
      System.arraycopy(
          chunks.get(features[k] / chunkFeatures),
          features[k] % chunkFeatures * samples,
          values,
          k * samples,
          samples);
    }
    return new Slab(samples, features.length, values);
  }
}
