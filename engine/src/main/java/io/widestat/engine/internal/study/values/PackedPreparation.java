package io.widestat.engine.internal.study.values;

import static io.widestat.kernels.internal.arrays.PackedGenotypes.MISSING;
import static io.widestat.kernels.internal.arrays.PackedGenotypes.PER_WORD;

import io.widestat.engine.internal.input.matrix.FeatureBuffer;
import io.widestat.engine.internal.input.matrix.FileSamples;
import io.widestat.engine.internal.request.StudyOptions.Missing;
import io.widestat.engine.internal.request.StudyOptions.Transform;
import io.widestat.engine.internal.study.design.SampleSelection;
import io.widestat.kernels.internal.arrays.PackedGenotypes;
import java.util.Arrays;
import java.util.List;

/**
 * {@link Preparation} for genotypes that stay packed: it selects the samples' codes, and imputes
 * and standardises a variant's four levels. Each value has the same bits as that class would give
 * it, which checkpoints rely on, so sums that round run over the samples in order here too.
 */
final class PackedPreparation {
  private final List<String> sampleIds;
  private final int[] columns;
  private final boolean drops;
  private final boolean standardizes;
  private final boolean everySample;
  private final int[] mask;
  private final double[] plainCounts = PackedGenotypes.counts(Double.NaN);

  /** The runs of samples that are neighbours in a word both before and after the selection. */
  private final int[] runStarts;

  private long read;
  private long dropped;
  private long filled;
  private String firstMissing = "";

  PackedPreparation(FileSamples samples, Preparation.Recipe recipe) {
    sampleIds = samples.ids();
    columns = recipe.selection().columns();
    drops = recipe.missing() == Missing.DROP;
    standardizes = !recipe.transforms().isEmpty();
    everySample = Arrays.equals(columns, SampleSelection.all(samples).columns());
    mask = GenotypeCounts.mask(columns, samples.count());
    int[] starts = new int[columns.length + 1];
    int runs = 0;
    for (int i = 0; i < columns.length; i++) {
      if (i % PER_WORD == 0 || columns[i] % PER_WORD == 0 || columns[i] != columns[i - 1] + 1) {
        starts[runs++] = i;
      }
    }
    starts[runs] = columns.length;
    runStarts = Arrays.copyOf(starts, runs + 1);
  }

  /**
   * Returns whether the recipe gives equal calls of a variant equal values, by steps known here.
   */
  static boolean suits(Preparation.Recipe recipe) {
    return recipe.pooled()
        && (recipe.transforms().isEmpty()
            || recipe.transforms().equals(List.of(Transform.STANDARDIZE)));
  }

  /** Returns whether a sample in use lacks a call. */
  boolean anyMissing(FeatureBuffer buffer) {
    for (int k = 0; k < buffer.count(); k++) {
      if (anyMissing(buffer.codes(k))) {
        return true;
      }
    }
    return false;
  }

  private boolean anyMissing(int[] codes) {
    int any = 0;
    for (int w = 0; w < mask.length; w++) {
      any |= codes[w] & (codes[w] >>> 1) & mask[w];
    }
    return any != 0;
  }

  void apply(FeatureBuffer buffer) {
    read += buffer.count();
    int kept = 0;
    for (int k = 0; k < buffer.count(); k++) {
      int[] stored = buffer.codes(k);
      boolean incomplete = anyMissing(stored);
      if (incomplete && dropped + filled == 0) {
        firstMissing = buffer.place(k, sampleIds.get(columns[first(select(stored), true)]));
      }
      GenotypeCounts counts =
          standardizes || (incomplete && !drops) ? GenotypeCounts.of(stored, mask) : null;
      if (incomplete && (drops || (counts != null && counts.called() == 0))) {
        dropped++;
        continue;
      }
      filled += incomplete ? 1 : 0;
      int[] codes = select(stored);
      buffer.pack(k, codes, counts == null ? plainCounts : levels(codes, counts));
      buffer.move(k, kept++);
    }
    buffer.truncate(kept);
  }

  private int[] select(int[] stored) {
    if (everySample) {
      return stored;
    }
    int[] codes = new int[PackedGenotypes.words(columns.length)];
    for (int r = 0; r + 1 < runStarts.length; r++) {
      int i = runStarts[r];
      int run = stored[columns[i] / PER_WORD] >>> (2 * (columns[i] % PER_WORD));
      int bits = -1 >>> (2 * (PER_WORD - (runStarts[r + 1] - i)));
      codes[i / PER_WORD] |= (run & bits) << (2 * (i % PER_WORD));
    }
    return codes;
  }

  /** Returns the first sample whose call is missing, or the first whose call is not. */
  private static int first(int[] codes, boolean missing) {
    int i = 0;
    while ((PackedGenotypes.code(codes, i) == MISSING) != missing) {
      i++;
    }
    return i;
  }

  private double[] levels(int[] codes, GenotypeCounts counts) {
    // The mean is taken about the first call, and these sums of whole numbers are exact.
    int base = PackedGenotypes.code(codes, first(codes, false));
    double mean = base + (double) (counts.alleles() - base * counts.called()) / counts.called();
    double[] levels = PackedGenotypes.counts(mean);
    if (standardizes) {
      standardize(codes, counts, levels);
    }
    return levels;
  }

  private void standardize(int[] codes, GenotypeCounts counts, double[] levels) {
    int n = columns.length;
    double mean = levels[MISSING];
    if (counts.missing() > 0) {
      double base = levels[PackedGenotypes.code(codes, 0)];
      mean = base + sum(codes, -base, 1 - base, 2 - base, mean - base) / n;
    }
    double largest = 0;
    for (int code = 0; code <= MISSING; code++) {
      levels[code] = counts.of(code) == 0 ? 0 : levels[code] / 2 - mean / 2;
      largest = Math.max(largest, Math.abs(levels[code]));
    }
    if (largest == 0) {
      return;
    }
    double[] squares = new double[levels.length];
    for (int code = 0; code <= MISSING; code++) {
      levels[code] /= largest;
      squares[code] = levels[code] * levels[code];
    }
    double scale = Math.sqrt(sum(codes, squares[0], squares[1], squares[2], squares[3]) / (n - 1));
    for (int code = 0; code <= MISSING; code++) {
      levels[code] /= scale;
    }
  }

  /** Adds a term for each sample's code, in the order of the samples. */
  private double sum(int[] codes, double zero, double one, double two, double missing) {
    double[] terms = {zero, one, two, missing};
    double sum = 0;
    int i = 0;
    for (; i + PER_WORD <= columns.length; i += PER_WORD) {
      int word = codes[i / PER_WORD];
      for (int s = 0; s < PER_WORD; s++) {
        sum += terms[(word >>> (2 * s)) & 3];
      }
    }
    for (; i < columns.length; i++) {
      sum += terms[PackedGenotypes.code(codes, i)];
    }
    return sum;
  }

  FeatureSummary summary() {
    return new FeatureSummary(read, dropped, filled, firstMissing);
  }
}
