package io.widestat.kernels.internal.cpu.plain;

import io.widestat.kernels.internal.QuadraticForm;

/**
 * A quadratic form in two labels as a sum over the pairs inside the smaller group.
 *
 * <p>Let S hold the samples with one label, o be the other label, and r_i the row sums of A. With c
 * = W_00 − 2 W_01 + W_11, the value is
 *
 * <pre>W_oo Σ r_i + Σ_{i in S} (2 (W_01 − W_oo) r_i + c A_ii + Σ_{j in S, j < i} 2c A_ij)</pre>
 *
 * <p>which for 17 samples of 50 has 153 terms in place of 1,275.
 *
 * @param entries for each sample i from {@link #row}: its own term when S has label 0 and when it
 *     has label 1, then its terms with each earlier sample
 * @param constants the first term, when S has label 0 and when it has label 1
 */
public record PairSums(double[] entries, double[] constants) {
  /** How far into a row the terms with earlier samples start. */
  public static final int PAIRS = 2;

  /** Returns where a sample's entries start; for the number of samples, how many there are. */
  public static int row(int sample) {
    return (int) ((long) sample * (sample + 3) / 2);
  }

  public static PairSums of(QuadraticForm form) {
    int samples = form.matrix().rows();
    double[] a = form.matrix().values();
    double[] w = form.weights().values();
    double c = (w[0] - w[1]) + (w[3] - w[1]);
    double[] rowSums = form.rowSums();
    double[] entries = new double[row(samples)];
    double total = 0;
    for (int i = 0; i < samples; i++) {
      int row = row(i);
      total += rowSums[i];
      entries[row] = 2 * (w[1] - w[3]) * rowSums[i] + c * a[i * samples + i];
      entries[row + 1] = 2 * (w[1] - w[0]) * rowSums[i] + c * a[i * samples + i];
      for (int j = 0; j < i; j++) {
        entries[row + PAIRS + j] = 2 * c * a[i * samples + j];
      }
    }
    return new PairSums(entries, new double[] {w[3] * total, w[0] * total});
  }

  /** Returns the value under the draw that was last read into {@code group}. */
  public double value(SmallerGroup group) {
    int[] members = group.members();
    double sum = 0;
    for (int a = 0; a < group.size(); a++) {
      int row = row(members[a]);
      double part = entries[row + group.label()];
      for (int b = 0; b < a; b++) {
        part += entries[row + PAIRS + members[b]];
      }
      sum += part;
    }
    return constants[group.label()] + sum;
  }
}
