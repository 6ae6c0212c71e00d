package io.widestat.host.internal.design;

import io.widestat.host.internal.data.CentredGram;
import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.arrays.Slab;
import java.io.Serializable;
import java.util.List;

/**
 * The crossed levels of categorical covariates, for a method without a linear model. Labels move
 * only within a level, and centring reads no label, so the test is exact with it or without.
 *
 * @param members the samples of each level
 * @param centred whether the method sees each feature about its level's mean
 */
public record Levels(List<int[]> members, boolean centred) implements Serializable {
  /** Subtracts each level's mean from the vector at {@code from}. */
  public void centre(double[] values, int from) {
    for (int[] level : members) {
      // About one of its values, so that a constant level leaves exactly 0.
      double origin = values[from + level[0]];
      double mean = 0;
      for (int sample : level) {
        values[from + sample] -= origin;
        mean += values[from + sample] / level.length;
      }
      for (int sample : level) {
        values[from + sample] -= mean;
      }
    }
  }

  /** Returns a copy of a vector about its levels' means. */
  public double[] centred(double[] vector) {
    double[] copy = vector.clone();
    centre(copy, 0);
    return copy;
  }

  /** Returns the features as the method sees them. */
  public Slab apply(Slab slab) {
    if (!centred) {
      return slab;
    }
    double[] values = new double[slab.samples() * slab.features()];
    for (int k = 0; k < slab.features(); k++) {
      slab.copyFeature(k, values, k * slab.samples());
      centre(values, k * slab.samples());
    }
    return new Slab(slab.samples(), slab.features(), values);
  }

  /** Returns the distances that centring would leave, if the given ones were Euclidean. */
  public Matrix apply(Matrix distances) {
    if (!centred) {
      return distances;
    }
    int n = distances.rows();
    CentredGram inner = CentredGram.of(distances);
    Matrix gram = CentredGram.adjusted(inner.matrix(), this::centre);
    Matrix result = new Matrix(n, n);
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        double square = gram.get(i, i) + gram.get(j, j) - 2 * gram.get(i, j);
        result.set(i, j, inner.unit() * Math.sqrt(Math.max(0, square)));
      }
    }
    return result;
  }
}
