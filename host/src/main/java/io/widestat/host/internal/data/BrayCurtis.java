package io.widestat.host.internal.data;

import io.widestat.kernels.Metric;
import io.widestat.kernels.internal.PairwiseFunction;
import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.arrays.Slab;
import java.util.List;

/**
 * Σ|x − y| / Σ(x + y), from the kernels' Manhattan distances and each sample's total. Bray and
 * Curtis (1957), Ecol. Monogr. 27, 325–349. For one thread.
 */
public final class BrayCurtis {
  public static final PairwiseFunction FUNCTION = new PairwiseFunction.Distance(Metric.BRAY_CURTIS);

  private final double[] totals;

  public BrayCurtis(int samples) {
    totals = new double[samples];
  }

  /** Returns what the kernels compute for these functions. */
  public static List<PairwiseFunction> folded(List<PairwiseFunction> functions) {
    return functions.stream()
        .map(
            function ->
                function.equals(FUNCTION)
                    ? new PairwiseFunction.Distance(Metric.MANHATTAN)
                    : function)
        .toList();
  }

  public void add(Slab slab) {
    double[] feature = new double[totals.length];
    for (int k = 0; k < slab.features(); k++) {
      slab.copyFeature(k, feature, 0);
      for (int i = 0; i < totals.length; i++) {
        if (feature[i] < 0) {
          throw new Refusal(
              "the Bray-Curtis dissimilarity is for values that are not negative, and one is %s; leave out a transform that centres them, or use {@option metric manhattan}"
                  .formatted(feature[i]));
        }
        totals[i] += feature[i];
      }
    }
  }

  /** Turns Manhattan distances into dissimilarities, in place. Two empty samples are at 0. */
  public Matrix finish(Matrix distances) {
    for (int i = 0; i < totals.length; i++) {
      for (int j = 0; j < totals.length; j++) {
        double total = totals[i] + totals[j];
        // NaN for a total that has overflowed, so that the matrix is refused.
        distances.set(
            i,
            j,
            total == 0 ? 0 : Double.isInfinite(total) ? Double.NaN : distances.get(i, j) / total);
      }
    }
    return distances;
  }
}
