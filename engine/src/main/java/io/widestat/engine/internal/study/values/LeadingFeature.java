package io.widestat.engine.internal.study.values;

import io.widestat.engine.internal.input.source.ReaderMessages;
import io.widestat.host.internal.data.Refusal;
import io.widestat.kernels.internal.arrays.Slab;
import java.io.Serializable;
import java.util.function.IntFunction;

/** Finds the feature that varies most, which decides every distance if it dwarfs the others. */
final class LeadingFeature implements Serializable {
  /** Among fewer features, one may well be all that matters. */
  private static final int MANY = 10;

  /** The share of all the squares beyond which the other features cannot be seen. */
  private static final double NEARLY_ALL = 0.99;

  private String id = "";
  private double squares;
  private double others;
  private long features;

  /** Adds the squares about each feature's mean if the samples are pooled, and else about 0. */
  void add(Slab slab, IntFunction<String> ids, boolean pooled) {
    int n = slab.samples();
    double[] values = slab.compact() == null ? slab.values() : new double[n];
    for (int k = 0; k < slab.features(); k++) {
      if (slab.compact() != null) {
        slab.copyFeature(k, values, 0);
      }
      double own = squares(values, slab.compact() == null ? k * n : 0, n, pooled);
      if (own > squares) {
        lead(ids.apply(k), own);
      } else {
        others += own;
      }
    }
    features += slab.features();
  }

  private static double squares(double[] values, int from, int n, boolean pooled) {
    double base = pooled ? values[from] : 0;
    // Two values at a time halve the wait for each sum.
    double sum = n % 2 == 0 ? 0 : values[from + n - 1] - base;
    double squares = sum * sum;
    for (int i = from; i < from + n - 1; i += 2) {
      double a = values[i] - base;
      double b = values[i + 1] - base;
      sum += a + b;
      squares += a * a + b * b;
    }
    return pooled && Double.isFinite(squares) ? squares - sum / n * sum : squares;
  }

  private void lead(String feature, double own) {
    others += squares;
    squares = own;
    id = feature;
  }

  void addAll(LeadingFeature part) {
    if (part.squares > squares) {
      lead(part.id, part.squares);
    } else {
      others += part.squares;
    }
    others += part.others;
    features += part.features;
  }

  /** Refuses if that feature hides the others. Constant ones have nothing to hide. */
  void check(String file) {
    if (features >= MANY && others > 0 && others < (1 - NEARLY_ALL) / NEARLY_ALL * squares) {
      throw new Refusal(
          "%s: the feature %s holds over %s%% of the variation of all %s, so it alone would decide the result; use {@option transform standardize} to weigh the features alike, {@option transform log2} for intensities, or {@option transform none} to test them as they are"
              .formatted(file, ReaderMessages.quote(id), Math.round(100 * NEARLY_ALL), features));
    }
  }
}
