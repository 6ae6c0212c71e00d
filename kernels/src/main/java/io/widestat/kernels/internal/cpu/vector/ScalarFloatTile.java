package io.widestat.kernels.internal.cpu.vector;

import static io.widestat.kernels.internal.cpu.vector.Blocking.FLOAT_PANEL;

import io.widestat.kernels.internal.Summand;

/** The scalar version of every tile of floats. */
final class ScalarFloatTile extends Tile<float[]> {
  private final Summand term;

  ScalarFloatTile(Summand term) {
    super(1);
    this.term = term;
  }

  @Override
  void run(float[] x, int row, int column, int depth, float[] out, int at) {
    float s0 = 0, s1 = 0, s2 = 0, s3 = 0;
    for (int k = 0; k < depth * FLOAT_PANEL; k += FLOAT_PANEL) {
      float b = x[column + k];
      s0 = step(s0, x[row + k], b);
      s1 = step(s1, x[row + k + 1], b);
      s2 = step(s2, x[row + k + 2], b);
      s3 = step(s3, x[row + k + 3], b);
    }
    out[at] += s0;
    out[at + FLOAT_PANEL] += s1;
    out[at + 2 * FLOAT_PANEL] += s2;
    out[at + 3 * FLOAT_PANEL] += s3;
  }

  private float step(float sum, float a, float b) {
    float d = b - a;
    return term == Summand.SQUARE
        ? Math.fma(d, d, sum)
        : term == Summand.PRODUCT ? Math.fma(b, a, sum) : sum + Math.abs(d);
  }
}
