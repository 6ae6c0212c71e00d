package io.widestat.host.internal.methods.mean;

import io.widestat.host.internal.design.Hypothesis;
import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.arrays.Slab;
import io.widestat.kernels.internal.linalg.Dense;
import java.util.Arrays;

/**
 * The features that vary, each centred at the pooled mean (one sample: left as it is) and scaled to
 * length 1. Neither step looks at the labels or signs, and no scale-invariant statistic changes.
 *
 * @param rows one per feature
 * @param ignored how many features were constant, or for one sample all 0
 */
record UnitFeatures(Matrix rows, int ignored) {
  /** Refuses data without any variation. */
  static UnitFeatures of(Slab slab, Hypothesis hypothesis) {
    int n = slab.samples();
    double[] values = new double[n * slab.features()];
    int kept = 0;
    for (int k = 0; k < slab.features(); k++) {
      System.arraycopy(slab.values(), k * n, values, kept * n, n);
      kept += standardise(values, kept * n, n, !hypothesis.isOneSample()) ? 1 : 0;
    }
    if (kept == 0) {
      throw MeanMethod.constant(hypothesis);
    }
    int ignored = slab.features() - kept;
    return new UnitFeatures(
        new Matrix(kept, n, ignored == 0 ? values : Arrays.copyOf(values, kept * n)), ignored);
  }

  private static boolean standardise(double[] values, int from, int n, boolean centre) {
    double largest = Double.MIN_NORMAL;
    for (int i = from; i < from + n; i++) {
      largest = Math.max(largest, Math.abs(values[i]));
    }
    // A power of two costs no digits, and differences from the first value are 0 if they should be.
    double scale = Math.scalb(1.0, -Math.getExponent(largest));
    double origin = centre ? values[from] * scale : 0;
    double mean = 0;
    for (int i = from; i < from + n; i++) {
      values[i] = values[i] * scale - origin;
      mean += values[i];
    }
    mean = centre ? mean / n : 0;
    for (int i = from; i < from + n; i++) {
      values[i] -= mean;
    }
    return normalise(values, from, n, 0) > 0;
  }

  /** Scales to length 1 and returns the sum of squares, or 0 if that is not above {@code floor}. */
  static double normalise(double[] values, int from, int n, double floor) {
    double squares = Dense.dot(values, from, values, from, n);
    if (squares <= floor) {
      return 0;
    }
    double scale = 1 / Math.sqrt(squares);
    for (int i = from; i < from + n; i++) {
      values[i] *= scale;
    }
    return squares;
  }

  int count() {
    return rows.rows();
  }

  /**
   * Writes each feature's residuals under a contrast, scaled to length 1, and returns the ratios √τ
   * δ_k / √(ν S_kk). The ratio of a feature without residuals is infinite.
   */
  double[] residuals(double[] contrast, Matrix residuals) {
    int n = contrast.length;
    double[] x = rows.values();
    double[] e = residuals.values();
    double[] ratios = new double[count()];
    for (int k = 0; k < ratios.length; k++) {
      double effect = Dense.dot(x, k * n, contrast, 0, n);
      for (int i = 0; i < n; i++) {
        e[k * n + i] = x[k * n + i] - effect * contrast[i];
      }
      ratios[k] = Rounding.studentised(effect, normalise(e, k * n, n, Rounding.NEGLIGIBLE));
    }
    return ratios;
  }
}
