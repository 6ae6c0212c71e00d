package io.widestat.engine.internal.study.values;

import io.widestat.engine.internal.request.StudyOptions.Transform;
import io.widestat.host.internal.data.Refusal;
import io.widestat.host.internal.methods.Setting;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/** Tells from the range of the stored values whether they suit a logarithm or a count transform. */
final class ValueRange implements Serializable {
  /** Intensities of 10¹² stay below this on any logarithmic scale, and estimated counts do not. */
  private static final double LARGEST_LOGARITHM = 40;

  /** Counts that reach down to 0 also have values below this. */
  private static final double LEAST_INTENSITY = 100;

  private static final double PERCENT = 100;

  private final Transform transform;
  private final double[] totals;
  private double largest;
  private double leastBesidesZero = Double.POSITIVE_INFINITY;
  private long values;
  private boolean zeros;
  private boolean fractions;

  /** Starts for the first of the transforms, and so many samples. */
  ValueRange(List<Transform> transforms, int samples) {
    transform = transforms.isEmpty() ? Transform.NONE : transforms.get(0);
    totals = new double[samples];
  }

  /** Returns whether a refusal is still possible, which the first features usually rule out. */
  boolean open() {
    return (transform.takesCounts() || transform == Transform.LOG2)
        && !(largest > PERCENT && leastBesidesZero < LEAST_INTENSITY);
  }

  void add(int sample, double value) {
    if (!Double.isNaN(value)) {
      values++;
      totals[sample] += value;
      largest = Math.max(largest, value);
      leastBesidesZero = value == 0 ? leastBesidesZero : Math.min(leastBesidesZero, value);
      zeros |= value == 0;
      fractions |= value != Math.rint(value);
    }
  }

  void addAll(ValueRange part) {
    values += part.values;
    Arrays.setAll(totals, i -> totals[i] + part.totals[i]);
    largest = Math.max(largest, part.largest);
    leastBesidesZero = Math.min(leastBesidesZero, part.leastBesidesZero);
    zeros |= part.zeros;
    fractions |= part.fractions;
  }

  /** Refuses, after a whole pass, values of the wrong kind. */
  void check(String file) {
    // Rounded percentages add up to about 100.
    boolean shares = largest <= 1 || Arrays.stream(totals).allMatch(sum -> sum < PERCENT + 1);
    if (transform.takesCounts() && fractions && largest <= LARGEST_LOGARITHM && !shares) {
      throw Refusal.ofRun(
          "%s: %s needs counts, and these values are fractions no larger than %s, as logarithms are; give the counts (in h5ad, often {@option layer counts}), or leave out {@option transform}"
              .formatted(file, Setting.word(transform), (int) Math.ceil(largest)));
    }
    boolean small = leastBesidesZero > 0 && Arrays.stream(totals).sum() < values;
    if (transform == Transform.LOG2 && fractions && shares && small) {
      throw Refusal.ofRun(
          file
              + ": the values are proportions, mostly below 1, which log2(1 + x) hardly changes; use {@option transform log-cpm} for relative abundances, or else {@option transform none}");
    }
    boolean logarithm = transform == Transform.LOG2 || transform == Transform.LOG_CPM;
    if (logarithm && zeros && largest > 0 && leastBesidesZero >= LEAST_INTENSITY) {
      throw Refusal.ofRun(
          "%s: some values are 0 and all others are %s or more, so the zeros would decide the result after a logarithm; if 0 means not measured, add {@option na 0} and {@option missing mean}; if it means absent, use {@option transform rank}"
              .formatted(file, (long) leastBesidesZero));
    }
  }
}
