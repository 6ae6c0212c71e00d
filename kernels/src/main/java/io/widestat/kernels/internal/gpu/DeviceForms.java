package io.widestat.kernels.internal.gpu;

import io.widestat.kernels.internal.Precision;
import io.widestat.kernels.internal.QuadraticForm;
import io.widestat.kernels.internal.arrays.Matrix;
import java.nio.ByteBuffer;
import java.util.List;

/**
 * Quadratic forms as products, in forms.cl. With L the lower triangle of A, doubled off the
 * diagonal, r its row sums and e_c the indicator of label c,
 *
 * <pre>Σ_ij A_ij W[g_i][g_j] = Σ_i ( V[g_i][0] r_i + Σ_{c ≥ 1} V[g_i][c] (L e_c)_i )</pre>
 *
 * where V[g][0] = W[g][0] and V[g][c] = W[g][c] − W[g][0]. Two labels take half a product.
 *
 * <p>A packed problem is L by columns, then r, then V by rows. In single precision at most {@link
 * Program#RUN} terms are summed, and then 8 such sums weighted and added, before they join a
 * double.
 */
final class DeviceForms extends DeviceEvaluator {
  private final List<QuadraticForm> forms;
  private final Precision precision;
  private final int labels;
  private final long stride;

  DeviceForms(DeviceSession session, List<QuadraticForm> forms, Precision precision) {
    super(session, forms.get(0).matrix().rows(), forms.size());
    this.forms = List.copyOf(forms);
    this.precision = precision;
    labels = forms.get(0).weights().rows();
    stride = (long) samples * samples + samples + (long) labels * labels;
  }

  @Override
  long problemBytes() {
    return stride * precision.bytes();
  }

  @Override
  long valueWork() {
    long padded = DeviceLimits.padded(samples);
    return padded * (padded + Program.TILE) / 2 * Math.max(1, labels - 1);
  }

  @Override
  BatchKernels plan(int problems, int width, int draws) {
    MemoryLayout layout = new MemoryLayout(new Program("forms", precision));
    return new FormKernels(
        this,
        layout,
        layout.add(problems * stride, precision.bytes()),
        new DeviceDraws(layout, samples, draws, width),
        layout.add((long) width * draws * DeviceLimits.tiles(samples), Double.BYTES));
  }

  private record FormKernels(
      DeviceForms forms, MemoryLayout layout, Region problems, DeviceDraws batch, Region values)
      implements BatchKernels {
    @Override
    public Region evaluate(Workspace workspace, int entries, int draws, int measured) {
      long rows = DeviceLimits.tiles(forms.samples);
      workspace.launch(
          "forms",
          rows * entries * DeviceLimits.tiles(draws),
          problems,
          forms.stride,
          batch.entries,
          entries,
          forms.samples,
          forms.labels,
          batch.labels,
          draws,
          values);
      if (rows > 1) {
        workspace.launch(
            "add_rows", Program.blocks((long) entries * draws), values, rows, entries * draws);
      }
      return values;
    }
  }

  @Override
  void pack(int problem, ByteBuffer packed) {
    double[] a = forms.get(problem).matrix().values();
    double[] sums = new double[samples];
    for (int j = 0; j < samples; j++) {
      for (int i = j; i < samples; i++) {
        double entry = i == j ? a[j * samples + i] : 2 * a[j * samples + i];
        put(packed, j * samples + i, entry);
        sums[i] += entry;
      }
      put(packed, samples * samples + j, sums[j]);
    }
    Matrix w = forms.get(problem).weights();
    for (int g = 0; g < labels; g++) {
      for (int c = 0; c < labels; c++) {
        put(
            packed,
            samples * samples + samples + g * labels + c,
            c == 0 ? w.get(g, 0) : w.get(g, c) - w.get(g, 0));
      }
    }
  }

  private void put(ByteBuffer packed, int index, double value) {
    if (precision == Precision.DOUBLE) {
      packed.putDouble(index * Double.BYTES, value);
    } else {
      packed.putFloat(index * Float.BYTES, (float) value);
    }
  }
}
