package io.widestat.kernels.internal.gpu;

import io.widestat.kernels.internal.BatchEvaluator;
import io.widestat.kernels.internal.Precision;
import io.widestat.kernels.internal.QuadraticForm;
import io.widestat.kernels.internal.RefinedForms;
import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.draws.DrawRange;
import io.widestat.kernels.internal.draws.Draws;
import io.widestat.kernels.internal.draws.Labels;
import io.widestat.kernels.internal.draws.Relabel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Quadratic forms in single precision, without the means of their matrices.
 *
 * <p>The distances of wide data are nearly equal, and so is the diagonal of its Gram matrix. That
 * common part would dominate the rounding error, and nearly every draw would have to be redone.
 * With μ the mean off the diagonal and δ the mean on it, it depends only on the group sizes n_a,
 *
 * <pre>μ Σ_ab W_ab n_a n_b + (δ − μ) Σ_a W_aa n_a</pre>
 *
 * so the host adds it in double precision.
 */
final class CentredForms implements BatchEvaluator {
  /** Covers the double-precision rounding of the common part and of the accurate value. */
  private static final double DOUBLE_ROUNDING = 1e-11;

  private final List<QuadraticForm> centred = new ArrayList<>();
  private final double[] offDiagonal;
  private final double[] diagonal;
  private final double[] bounds;
  private final BatchEvaluator device;

  CentredForms(DeviceSession session, List<QuadraticForm> forms) {
    offDiagonal = new double[forms.size()];
    diagonal = new double[forms.size()];
    for (int p = 0; p < forms.size(); p++) {
      centred.add(new QuadraticForm(centre(forms.get(p).matrix(), p), forms.get(p).weights()));
    }
    // A term is rounded in its run, and at most 20 times on its way in and out. The sizes of the
    // terms add up to three magnitudes at most, because an entry of V is a difference of weights.
    int run = Math.min(forms.get(0).matrix().rows(), Program.RUN);
    bounds = RefinedForms.bounds(centred, 3 * (run + 20));
    for (int p = 0; p < forms.size(); p++) {
      bounds[p] += DOUBLE_ROUNDING * forms.get(p).magnitude();
    }
    device = new DeviceForms(session, centred, Precision.SINGLE);
  }

  private Matrix centre(Matrix a, int p) {
    int n = a.rows();
    for (int i = 0; i < n; i++) {
      diagonal[p] += a.get(i, i) / n;
      for (int j = 0; j < i; j++) {
        offDiagonal[p] += a.get(i, j);
      }
    }
    offDiagonal[p] /= Math.max(1, n * (n - 1.0) / 2);
    Matrix result = new Matrix(n, n);
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        result.set(i, j, a.get(i, j) - (i == j ? diagonal[p] : offDiagonal[p]));
      }
    }
    return result;
  }

  /** Returns, for each form, the most by which a value can be wrong. */
  double[] bounds() {
    return bounds;
  }

  @Override
  public void evaluate(Draws batch, int[] active, double @Nullable [] cutoffs, double[][] out) {
    device.evaluate(batch, active, cutoffs, out);
    DrawRange range = batch.range();
    if (range != null && range.randomisation() instanceof Relabel relabel) {
      int[] sizes = new int[centred.get(0).weights().rows()];
      relabel.strata().forEach(stratum -> Arrays.setAll(sizes, g -> sizes[g] + stratum.sizes()[g]));
      addCommon(sizes, active, out, 0, batch.count());
      return;
    }
    Labels labels = batch.labels();
    // Permutations keep the group sizes, so the draws come in long runs with one common part.
    int[] sizes = new int[0];
    int from = 0;
    for (int draw = 0; draw <= labels.count(); draw++) {
      int[] next = draw < labels.count() ? sizes(labels, draw) : new int[0];
      if (!Arrays.equals(next, sizes)) {
        addCommon(sizes, active, out, from, draw);
        sizes = next;
        from = draw;
      }
    }
  }

  private void addCommon(int[] sizes, int[] active, double[][] out, int from, int to) {
    for (int p : active) {
      double common = common(p, sizes);
      for (int b = from; b < to; b++) {
        out[p][b] += common;
      }
    }
  }

  private int[] sizes(Labels labels, int draw) {
    int[] sizes = new int[centred.get(0).weights().rows()];
    for (int i = 0; i < labels.samples(); i++) {
      sizes[labels.get(draw, i)]++;
    }
    return sizes;
  }

  private double common(int p, int[] sizes) {
    Matrix w = centred.get(p).weights();
    double sum = 0;
    for (int a = 0; a < sizes.length; a++) {
      sum += (diagonal[p] - offDiagonal[p]) * w.get(a, a) * sizes[a];
      for (int b = 0; b < sizes.length; b++) {
        sum += offDiagonal[p] * w.get(a, b) * sizes[a] * sizes[b];
      }
    }
    return sum;
  }

  @Override
  public void close() {
    device.close();
  }
}
