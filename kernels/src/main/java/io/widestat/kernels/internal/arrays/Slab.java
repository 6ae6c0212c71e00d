package io.widestat.kernels.internal.arrays;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A run of features for every sample, one feature after the other: sample i of feature k is {@code
 * values()[k * samples + i]}. Values are finite by the time they reach a kernel. The array may be
 * longer than the slab, so that a producer can reuse it.
 *
 * <p>A slab of {@link CompactValues} becomes doubles only when {@link #values} asks for them, at up
 * to 32 times the size. Code that may meet a whole study takes {@link #select} or {@link
 * #copyFeature} instead.
 */
public final class Slab implements Serializable {
  private static final long serialVersionUID = 1;

  private final int samples;
  private final int features;
  private final @Nullable CompactValues compact;
  private final transient @Nullable Supplier<double[]> space;
  private volatile double @Nullable [] values;

  public Slab(int samples, int features, double[] values) {
    if (samples < 1 || features < 0 || values.length < (long) samples * features) {
      throw new IllegalArgumentException(
          values.length
              + " values cannot fill "
              + features
              + " features of "
              + samples
              + " samples");
    }
    this.samples = samples;
    this.features = features;
    compact = null;
    space = null;
    this.values = values;
  }

  /** A slab that widens its values, if it is asked to, into an array that the producer reuses. */
  public Slab(CompactValues compact, @Nullable Supplier<double[]> space) {
    samples = compact.samples();
    features = compact.features();
    this.compact = compact;
    this.space = space;
  }

  public static Slab of(CompactValues compact) {
    return new Slab(compact, null);
  }

  /** Copies a table with one row per sample. */
  public static Slab ofSamples(double[]... samples) {
    Matrix byFeature = Matrix.of(samples).transposed();
    return new Slab(samples.length, byFeature.rows(), byFeature.values());
  }

  public int samples() {
    return samples;
  }

  public int features() {
    return features;
  }

  public double[] values() {
    double[] known = values;
    return known != null ? known : widen();
  }

  private synchronized double[] widen() {
    double[] wide = values;
    if (wide == null) {
      wide = space != null ? space.get() : new double[Math.multiplyExact(samples, features)];
      for (int k = 0; k < features; k++) {
        copyFeature(k, wide, k * samples);
      }
      values = wide;
    }
    return wide;
  }

  /** Returns the values as they are stored, or null if they are doubles. */
  public @Nullable CompactValues compact() {
    return compact;
  }

  /** Throws unless the slab has as many samples as the fold that it is added to. */
  public void requireSamples(int expected) {
    if (samples != expected) {
      throw new IllegalArgumentException(
          "a slab of " + samples + " samples cannot join a fold of " + expected);
    }
  }

  public double get(int sample, int feature) {
    return values()[feature * samples + sample];
  }

  /** Writes one feature from a place in an array on, and widens no other. */
  public void copyFeature(int feature, double[] into, int at) {
    if (compact != null) {
      compact.widen(feature, into, at);
    } else {
      System.arraycopy(values(), feature * samples, into, at, samples);
    }
  }

  /** Returns these features, stored as they are here, in a slab that the caller may keep. */
  public Slab select(int[] chosen) {
    if (compact != null) {
      return of(compact.select(chosen));
    }
    double[] copy = new double[Math.multiplyExact(samples, chosen.length)];
    for (int k = 0; k < chosen.length; k++) {
      copyFeature(chosen[k], copy, k * samples);
    }
    return new Slab(samples, chosen.length, copy);
  }

  /** Returns {@link #select} of the features from {@code from} up to {@code to}. */
  public Slab copyOfRange(int from, int to) {
    int[] chosen = new int[to - from];
    for (int k = 0; k < chosen.length; k++) {
      chosen[k] = from + k;
    }
    return select(chosen);
  }

  /** Returns about the memory that one feature takes as it is stored. */
  public long bytesPerFeature() {
    return compact != null ? compact.bytesPerFeature() : (long) Double.BYTES * samples;
  }

  /** Returns a copy with one row per sample. */
  public Matrix bySample() {
    return new Matrix(features, samples, Arrays.copyOf(values(), features * samples)).transposed();
  }
}
