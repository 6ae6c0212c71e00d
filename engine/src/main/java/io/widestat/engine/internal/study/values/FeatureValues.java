package io.widestat.engine.internal.study.values;

import io.widestat.engine.internal.input.matrix.FeatureBuffer;
import java.util.Arrays;

/**
 * One feature of the samples in use, while {@link Preparation} works on it. A step changes each of
 * the {@link #values} alike, and learns of the samples only through the methods here, so it serves
 * doubles and packed genotypes both.
 */
sealed interface FeatureValues permits FeatureValues.Dense, VariantValues {
  /** Returns the array that holds the values, with NaN for a missing one. */
  double[] values();

  /** Takes a feature of a block, and returns whether every sample has a finite value. */
  boolean load(FeatureBuffer block, int feature);

  /** Returns how many samples lack a value. */
  int missing();

  /** Returns the value of a sample in use. */
  double of(int sample);

  /** Adds over the samples, in their order, given a term for each of the values. */
  double sum(double[] terms);

  /** Returns the largest absolute value of a sample. */
  double largest();

  /** Puts the feature back, in the place of one that was loaded already. */
  void store(FeatureBuffer block, int from, int to);

  /**
   * A double for each sample.
   *
   * @param samples of the design, which for pairs are the first half of the values
   */
  record Dense(int[] columns, int samples, double[] values) implements FeatureValues {
    @Override
    public boolean load(FeatureBuffer block, int feature) {
      double[] stored = block.values();
      int start = feature * block.samples();
      boolean complete = true;
      for (int i = 0; i < columns.length; i++) {
        values[i] = stored[start + columns[i]];
        complete &= Double.isFinite(values[i]);
      }
      return complete;
    }

    @Override
    public int missing() {
      return (int) Arrays.stream(values).filter(Double::isNaN).count();
    }

    @Override
    public double of(int sample) {
      return values[sample];
    }

    @Override
    public double sum(double[] terms) {
      double sum = 0;
      for (int i = 0; i < samples; i++) {
        sum += terms[i];
      }
      return sum;
    }

    @Override
    public double largest() {
      double largest = 0;
      for (int i = 0; i < samples; i++) {
        largest = Math.max(largest, Math.abs(values[i]));
      }
      return largest;
    }

    @Override
    public void store(FeatureBuffer block, int from, int to) {
      System.arraycopy(values, 0, block.values(), to * samples, samples);
    }
  }
}
