package io.widestat.host.internal.tail;

import io.widestat.host.internal.design.Hypothesis;
import io.widestat.kernels.internal.QuadraticForm;
import io.widestat.kernels.internal.arrays.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.numbers.gamma.LogGamma;

/**
 * Two groups of copies of a few points. A statistic then depends on the first group's counts alone,
 * which are hypergeometric, so its far tail can be summed exactly.
 */
record Copies(double[][] points, int[] copies, int[] inFirstGroup) {
  static final double[][] REFERENCE_POINTS = {
    {0, 0, 1}, {3, 0, 0}, {0, 4, 1}, {2, 2, 5}, {6, 1, 2}
  };

  static int[] counts(String text) {
    return Arrays.stream(text.split(",", -1)).mapToInt(Integer::parseInt).toArray();
  }

  double[][] samples() {
    List<double[]> samples = new ArrayList<>();
    for (int k = 0; k < copies.length; k++) {
      for (int i = 0; i < copies[k]; i++) {
        samples.add(points[k]);
      }
    }
    return samples.toArray(double[][]::new);
  }

  Hypothesis hypothesis() {
    int[] groups = new int[Arrays.stream(copies).sum()];
    for (int k = 0, start = 0; k < copies.length; start += copies[k++]) {
      Arrays.fill(groups, start + inFirstGroup[k], start + copies[k], 1);
    }
    return Hypothesis.of(groups);
  }

  private static double distance(double[] x, double[] y) {
    double sum = 0;
    for (int k = 0; k < x.length; k++) {
      sum += (x[k] - y[k]) * (x[k] - y[k]);
    }
    return Math.sqrt(sum);
  }

  /** Returns the order of `energy` for the power 1, and of `centroid-md` for 2. */
  QuadraticForm form(int power) {
    double[][] samples = samples();
    int n = samples.length;
    Matrix a = new Matrix(n, n);
    Arrays.setAll(a.values(), e -> Math.pow(distance(samples[e / n], samples[e % n]), power));
    double first = 1.0 / Arrays.stream(inFirstGroup).sum();
    double second = 1.0 / (n - Arrays.stream(inFirstGroup).sum());
    double[] w = {-first * first, first * second, first * second, -second * second};
    return new QuadraticForm(a, new Matrix(2, 2, w));
  }

  double exactLog10(int power) {
    double[][] between = new double[points.length][points.length];
    for (int k = 0; k < points.length * points.length; k++) {
      between[k / points.length][k % points.length] =
          Math.pow(distance(points[k / points.length], points[k % points.length]), power);
    }
    double cutoff = value(between, inFirstGroup) * (1 - 1e-10);
    int first = Arrays.stream(inFirstGroup).sum();
    double all = logChoose(Arrays.stream(copies).sum(), first);
    return Math.log10(mass(between, cutoff, new int[copies.length], 0, first, -all));
  }

  private double mass(
      double[][] between, double cutoff, int[] counts, int k, int left, double log) {
    if (k == copies.length) {
      return left == 0 && value(between, counts) >= cutoff ? Math.exp(log) : 0;
    }
    double sum = 0;
    for (int c = k == copies.length - 1 ? left : 0; c <= Math.min(left, copies[k]); c++) {
      counts[k] = c;
      sum += mass(between, cutoff, counts, k + 1, left - c, log + logChoose(copies[k], c));
    }
    return sum;
  }

  private double value(double[][] between, int[] counts) {
    double first = 0;
    double second = 0;
    for (int k = 0; k < counts.length; k++) {
      first += counts[k];
      second += copies[k] - counts[k];
    }
    double value = 0;
    for (int k = 0; k < counts.length; k++) {
      for (int l = 0; l < counts.length; l++) {
        value -=
            (counts[k] / first - (copies[k] - counts[k]) / second)
                * (counts[l] / first - (copies[l] - counts[l]) / second)
                * between[k][l];
      }
    }
    return value;
  }

  private static double logChoose(int n, int k) {
    return LogGamma.value(n + 1) - LogGamma.value(k + 1) - LogGamma.value(n - k + 1);
  }
}
