package io.widestat.kernels.internal.draws;

/** Reflects each sample in the centre, or not. */
public record SignFlips(int samples) implements Randomisation.OfLabels {
  @Override
  public long arrangements() {
    return Math.min(TOO_MANY, 1L << Math.min(samples, Integer.SIZE));
  }

  /** All the samples can be reflected at once. */
  @Override
  public double symmetries() {
    return 2;
  }

  @Override
  public void arrangement(long index, byte[] labels, int start) {
    for (int i = 0; i < samples; i++) {
      labels[start + i] = (byte) ((index >>> i) & 1);
    }
  }

  @Override
  public void draw(CounterRandom random, byte[] labels, int start) {
    long bits = 0;
    for (int i = 0; i < samples; i++) {
      bits = i % Long.SIZE == 0 ? random.nextLong() : bits >>> 1;
      labels[start + i] = (byte) (bits & 1);
    }
  }
}
