package io.widestat.kernels.internal.space;

import io.widestat.kernels.internal.linalg.Dense;
import io.widestat.kernels.internal.linalg.RowCombiner;
import io.widestat.kernels.internal.threads.Cancellation;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Coordinates of the samples about their medoid in as few dimensions r as they span: the pivoted
 * Cholesky factor of their Gram matrix, in O(N r²).
 */
public final class Coordinates {
  /** The share of a sample's squared length below which what is left of it is rounding. */
  private static final double NOISE = 1e-11;

  private final double[][] byAxis;
  private final double[][] bySample;
  private double @Nullable [][] gram;

  Coordinates(SampleSpace space, int mostDimensions) {
    int n = space.samples();
    double[] left = new double[n];
    double[] noise = new double[n];
    for (int i = 0; i < n; i++) {
      left[i] = space.lengths()[i] * space.lengths()[i];
      noise[i] = NOISE * Math.max(left[i], space.typicalLength() * space.typicalLength());
    }
    double[][] axes = new double[mostDimensions][];
    double[] weights = new double[mostDimensions];
    int rank = 0;
    for (int pivot = pivot(left, noise); pivot >= 0 && rank < mostDimensions; ) {
      Cancellation.poll();
      for (int k = 0; k < rank; k++) {
        weights[k] = -axes[k][pivot];
      }
      double[] axis = space.innerProducts(pivot);
      RowCombiner.PLAIN.add(axes, weights, rank, axis);
      normalise(axis, Math.sqrt(left[pivot]), left);
      left[pivot] = 0;
      axes[rank++] = axis;
      pivot = pivot(left, noise);
    }
    byAxis = Arrays.copyOf(axes, rank);
    bySample = Dense.transposed(byAxis, n);
  }

  private static int pivot(double[] left, double[] noise) {
    int pivot = -1;
    for (int i = 0; i < left.length; i++) {
      if (left[i] > noise[i] && (pivot < 0 || left[i] > left[pivot])) {
        pivot = i;
      }
    }
    return pivot;
  }

  private static void normalise(double[] axis, double length, double[] left) {
    for (int i = 0; i < axis.length; i++) {
      axis[i] /= length;
      left[i] -= axis[i] * axis[i];
    }
  }

  public double[][] byAxis() {
    return byAxis;
  }

  public double[][] bySample() {
    return bySample;
  }

  /** Returns the inner products of these very coordinates, which have exactly their rank. */
  public synchronized double[][] gram() {
    if (gram == null) {
      gram = Dense.product(bySample, byAxis, bySample.length);
    }
    return gram;
  }
}
