package io.widestat.engine.internal.study.values;

import static io.widestat.kernels.internal.arrays.PackedGenotypes.MISSING;
import static io.widestat.kernels.internal.arrays.PackedGenotypes.PER_WORD;

import io.widestat.engine.internal.input.matrix.FeatureBuffer;
import io.widestat.kernels.internal.arrays.PackedGenotypes;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A variant that stays packed: its values are those of the four codes. */
final class VariantValues implements FeatureValues {
  private final int[] columns;
  private final boolean everySample;
  private final int[] mask;

  /** The runs of samples that are neighbours in a word both before and after the selection. */
  private final int[] runStarts;

  private final double[] levels = new double[MISSING + 1];
  private int[] stored = {};
  private int @Nullable [] selected;
  private @Nullable GenotypeCounts counts;

  /** Starts for these columns, of so many samples in the file. */
  VariantValues(int[] columns, int samples) {
    this.columns = columns;
    everySample = Arrays.equals(columns, IntStream.range(0, samples).toArray());
    mask = GenotypeCounts.mask(columns, samples);
    IntPredicate continues =
        i -> i % PER_WORD > 0 && columns[i] % PER_WORD > 0 && columns[i] == columns[i - 1] + 1;
    runStarts =
        IntStream.rangeClosed(0, columns.length)
            .filter(i -> i == columns.length || !continues.test(i))
            .toArray();
  }

  @Override
  public double[] values() {
    return levels;
  }

  @Override
  public boolean load(FeatureBuffer block, int feature) {
    stored = block.codes(feature);
    selected = everySample ? stored : null;
    counts = null;
    System.arraycopy(PackedGenotypes.counts(Double.NaN), 0, levels, 0, levels.length);
    int gaps = 0;
    for (int w = 0; w < mask.length; w++) {
      gaps |= stored[w] & (stored[w] >>> 1) & mask[w];
    }
    return gaps == 0;
  }

  @Override
  public int missing() {
    return counts().missing();
  }

  private GenotypeCounts counts() {
    if (counts == null) {
      counts = GenotypeCounts.of(stored, mask);
    }
    return counts;
  }

  private int[] selected() {
    if (selected == null) {
      selected = new int[PackedGenotypes.words(columns.length)];
      for (int r = 0; r + 1 < runStarts.length; r++) {
        int i = runStarts[r];
        int run = stored[columns[i] / PER_WORD] >>> (2 * (columns[i] % PER_WORD));
        int bits = -1 >>> (2 * (PER_WORD - (runStarts[r + 1] - i)));
        selected[i / PER_WORD] |= (run & bits) << (2 * (i % PER_WORD));
      }
    }
    return selected;
  }

  @Override
  public double of(int sample) {
    return levels[PackedGenotypes.code(stored, columns[sample])];
  }

  /** Gives the bits that doubles would, which checkpoints rely on. */
  @Override
  public double sum(double[] terms) {
    double sum = 0;
    boolean exact = true;
    for (int code = 0; code <= MISSING; code++) {
      sum += counts().of(code) * terms[code];
      // No term exceeds 1, so multiples of 2^−30 add up without rounding, and so in any order.
      exact &= terms[code] * 0x1p30 == Math.rint(terms[code] * 0x1p30);
    }
    return exact ? sum : sumInOrder(selected(), terms);
  }

  private double sumInOrder(int[] codes, double[] terms) {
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

  /** Also clears the value of each code that no sample has, which scaling could make huge. */
  @Override
  public double largest() {
    double largest = 0;
    for (int code = 0; code <= MISSING; code++) {
      levels[code] = counts().of(code) == 0 ? 0 : levels[code];
      largest = Math.max(largest, Math.abs(levels[code]));
    }
    return largest;
  }

  @Override
  public void store(FeatureBuffer block, int from, int to) {
    block.pack(from, selected(), levels.clone());
  }
}
