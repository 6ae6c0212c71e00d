package io.widestat.kernels.internal.arrays;

/** Features in single precision, laid out as a {@link Slab} is. The array may be longer. */
public record FloatValues(int samples, int features, float[] values) implements CompactValues {
  @Override
  public void widen(int feature, double[] into, int at) {
    for (int i = 0; i < samples; i++) {
      into[at + i] = values[feature * samples + i];
    }
  }

  @Override
  public FloatValues select(int[] chosen) {
    float[] copy = new float[Math.multiplyExact(samples, chosen.length)];
    for (int k = 0; k < chosen.length; k++) {
      System.arraycopy(values, chosen[k] * samples, copy, k * samples, samples);
    }
    return new FloatValues(samples, chosen.length, copy);
  }

  @Override
  public long bytesPerFeature() {
    return (long) Float.BYTES * samples;
  }
}
