package io.widestat.kernels.internal;

import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.draws.Draws;
import io.widestat.kernels.internal.draws.Labels;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Quadratic forms in single precision whose comparisons with a cutoff are those of double
 * precision: a value within its error bound of the cutoff is redone. Without cutoffs everything is
 * done in double precision.
 */
public final class RefinedForms implements BatchEvaluator {
  /** Up to this size a doubtful draw costs less on the host than a launch on a device would. */
  private static final int HOST_SAMPLES = 128;

  private final List<QuadraticForm> forms;
  private final double[] bounds;
  private final BatchEvaluator coarse;
  private final Supplier<BatchEvaluator> loader;
  private @Nullable BatchEvaluator accurate;

  /**
   * Takes over the coarse forms.
   *
   * @param bounds per form, the most by which a coarse value can be wrong; see {@link #bounds}
   * @param loader loads the same forms in double precision, if they are ever needed
   */
  public RefinedForms(
      List<QuadraticForm> forms,
      double[] bounds,
      BatchEvaluator coarse,
      Supplier<BatchEvaluator> loader) {
    this.forms = List.copyOf(forms);
    this.bounds = bounds;
    this.coarse = coarse;
    this.loader = loader;
  }

  /**
   * Returns the error bounds of a kernel in which no term passes through more than the given number
   * of single-precision roundings: those of its factors, its products and its block's additions. A
   * form too large or too small for floats gets an infinite bound, so it is always redone.
   */
  public static double[] bounds(List<QuadraticForm> forms, int roundings) {
    // Higham's γ_n, with one more rounding to cover the wider accumulators and underflow.
    double relative = (roundings + 1) / (0x1p24 - roundings - 1);
    double[] bounds = new double[forms.size()];
    for (int p = 0; p < bounds.length; p++) {
      QuadraticForm form = forms.get(p);
      bounds[p] =
          fits(form.matrix()) && fits(form.weights())
              ? relative * form.magnitude()
              : Double.POSITIVE_INFINITY;
    }
    return bounds;
  }

  private static boolean fits(Matrix matrix) {
    double sum = 0;
    for (double value : matrix.values()) {
      sum += Math.abs(value);
    }
    return sum >= 0x1p-32 && sum <= 0x1p60;
  }

  @Override
  public void evaluate(Draws batch, int[] active, double @Nullable [] cutoffs, double[][] out) {
    if (cutoffs == null) {
      accurate().evaluate(batch, active, null, out);
      return;
    }
    coarse.evaluate(batch, active, cutoffs, out);
    int[] doubtful = new int[batch.count()];
    for (int p : active) {
      int count = doubtful(out[p], cutoffs[p], bounds[p], doubtful);
      if (forms.get(p).matrix().rows() <= HOST_SAMPLES) {
        for (int i = 0; i < count; i++) {
          out[p][doubtful[i]] = forms.get(p).value(batch.labels(), doubtful[i]);
        }
      } else if (count > 0) {
        redo(batch.labels(), Arrays.copyOf(doubtful, count), p, out);
      }
    }
  }

  private static int doubtful(double[] values, double cutoff, double bound, int[] draws) {
    int count = 0;
    for (int draw = 0; draw < draws.length; draw++) {
      double gap = Math.abs(values[draw] - cutoff);
      if (!(gap > bound && gap < Double.POSITIVE_INFINITY)) {
        draws[count++] = draw;
      }
    }
    return count;
  }

  private void redo(Labels labels, int[] draws, int p, double[][] out) {
    double[][] redone = new double[out.length][];
    redone[p] = new double[draws.length];
    accurate().evaluate(labels.select(draws), new int[] {p}, null, redone);
    for (int i = 0; i < draws.length; i++) {
      out[p][draws[i]] = redone[p][i];
    }
  }

  private BatchEvaluator accurate() {
    if (accurate == null) {
      accurate = loader.get();
    }
    return accurate;
  }

  @Override
  public void close() {
    BatchEvaluator loaded = accurate;
    try (coarse;
        loaded) {
      accurate = null;
    }
  }
}
