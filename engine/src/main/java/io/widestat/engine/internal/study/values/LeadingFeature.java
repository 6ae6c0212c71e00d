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
    double[] values = new double[slab.samples()];
    for (int k = 0; k < slab.features(); k++) {
      slab.copyFeature(k, values, 0);
      double own = squares(values, pooled);
      id = own > squares ? ids.apply(k) : id;
      add(own);
    }
    features += slab.features();
  }

  private static double squares(double[] values, boolean pooled) {
    double base = pooled ? values[0] : 0;
    double sum = 0;
    double squares = 0;
    for (double value : values) {
      sum += value - base;
      squares += (value - base) * (value - base);
    }
    return pooled && Double.isFinite(squares) ? squares - sum / values.length * sum : squares;
  }

  private void add(double own) {
    others += Math.min(own, squares);
    squares = Math.max(own, squares);
  }

  void addAll(LeadingFeature part) {
    id = part.squares > squares ? part.id : id;
    add(part.squares);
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
