package io.widestat.host.internal.methods.mean;

import io.widestat.host.internal.design.Hypothesis;
import io.widestat.kernels.internal.QuadraticForm;
import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.draws.Labels;

/**
 * A draw as a unit vector c over the samples, with X'c = √τ δ: the signs over √n for one sample,
 * and √τ (1/m, −1/n) for two groups. If X is centred at the pooled mean (one sample: left as it
 * is), the residuals are X − cc'X up to the signs of rows, so ν S = X'X − (X'c)(X'c)'.
 */
record Contrast(Hypothesis hypothesis) {
  /** Returns ν. */
  int degrees() {
    return hypothesis.samples() - hypothesis.groups();
  }

  /** Returns the entry of c for a label. */
  double weight(int label) {
    double size =
        hypothesis.isOneSample()
            ? hypothesis.samples()
            : (double) hypothesis.samples() * hypothesis.size(label) / hypothesis.size(1 - label);
    return (label == 0 ? 1 : -1) / Math.sqrt(size);
  }

  /** Returns c as one row per draw. */
  Matrix of(Labels labels) {
    return coded(labels, weight(0), weight(1));
  }

  /** Returns one row per draw, with the first value for label 0 and the second for label 1. */
  static Matrix coded(Labels labels, double... code) {
    byte[] from = labels.values();
    double[] to = new double[from.length];
    for (int i = 0; i < to.length; i++) {
      to[i] = code[from[i]];
    }
    return new Matrix(labels.count(), labels.samples(), to);
  }

  /** Returns c'Ac as a form in the labels. */
  QuadraticForm form(Matrix matrix) {
    double a = weight(0);
    double b = weight(1);
    return new QuadraticForm(matrix, new Matrix(2, 2, new double[] {a * a, a * b, a * b, b * b}));
  }
}
