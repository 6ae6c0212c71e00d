package io.widestat.kernels.internal.cpu.vector;

import static io.widestat.kernels.internal.cpu.vector.Blocking.FLOAT_PANEL;
import static io.widestat.kernels.internal.cpu.vector.Species.D;
import static io.widestat.kernels.internal.cpu.vector.Species.F;

import io.widestat.kernels.internal.PairwiseFunction;
import io.widestat.kernels.internal.Summand;
import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;

/**
 * Panels in single precision. The sums of a few runs at a time are added up in double precision.
 */
final class FloatPanels extends Panels<float[]> {
  private static final int L = Lanes.DOUBLES;
  private static final int STRIDE = stride(FLOAT_PANEL);

  FloatPanels(FoldPlan plan, Scratch scratch) {
    super(plan, FLOAT_PANEL, scratch.floats(length(plan, FLOAT_PANEL)));
  }

  /** Returns whether a function has a tile of floats. */
  static boolean covers(PairwiseFunction function) {
    Summand term = Summand.of(function);
    return term == Summand.PRODUCT || term == Summand.SQUARE || term == Summand.ABSOLUTE;
  }

  @Override
  void pack(
      double[] values,
      int from,
      int samples,
      FoldPlan.View view,
      float[] packed,
      int to,
      boolean vector) {
    double sign = view == FoldPlan.View.NEGATED ? -1 : 1;
    double centre = 0;
    if (view == FoldPlan.View.CENTRED) {
      // The median of three samples needs no pass, and one outlier cannot move it far.
      double a = values[from];
      double b = values[from + samples / 2];
      centre = Math.max(Math.min(a, b), Math.min(Math.max(a, b), values[from + samples - 1]));
    }
    if (vector) {
      packVectors(values, from, samples, centre, sign, packed, to);
      return;
    }
    for (int i = 0, at = to; i < samples; i += FLOAT_PANEL, at += STRIDE) {
      for (int s = 0; s < Math.min(FLOAT_PANEL, samples - i); s++) {
        packed[at + s] = (float) (sign * (values[from + i + s] - centre));
      }
    }
  }

  private static void packVectors(
      double[] values, int from, int samples, double centre, double sign, float[] packed, int to) {
    if (samples == 0) {
      return;
    }
    DoubleVector shift = DoubleVector.broadcast(D, centre);
    DoubleVector factor = DoubleVector.broadcast(D, sign);
    for (int i = 0, at = to; i < samples; i += FLOAT_PANEL, at += STRIDE) {
      for (int s = 0; s < FLOAT_PANEL; s += L) {
        DoubleVector wide = DoubleVector.fromArray(D, values, from + i + s).sub(shift).mul(factor);
        // The second half is zeros, which the next store or the next feature replaces.
        ((FloatVector) wide.convertShape(VectorOperators.D2F, F, 0)).intoArray(packed, at + s);
      }
    }
  }

  @Override
  Tile<float[]> tile(FoldPlan.Sum sum, boolean vector) {
    if (!vector) {
      return new ScalarTile.Floats(sum.term());
    }
    return switch (sum.term()) {
      case PRODUCT -> new Tiles.FloatProduct();
      case SQUARE -> new Tiles.FloatSquare();
      case ABSOLUTE -> new Tiles.FloatAbsolute();
      default -> throw new IllegalArgumentException("no tile of floats for " + sum.term());
    };
  }

  @Override
  float[] array(Scratch scratch, int length, boolean zeroed) {
    // Widening reads a whole vector of floats and uses its first half.
    float[] array = scratch.floats(length + L);
    Arrays.fill(array, 0, zeroed ? length : 0, 0);
    return array;
  }

  @Override
  void merge(Summand term, float[] out, int from, int count, double[] sums, int to) {
    for (int c = 0; c < count; c++) {
      sums[to + c] += out[from + c];
    }
  }

  @Override
  void addVectors(float[] out, int start, int rows, double[] sums, int at, int stride) {
    for (int r = 0, from = start, to = at; r < rows; r++, from += FLOAT_PANEL, to += stride) {
      for (int c = 0; c < FLOAT_PANEL; c += L) {
        FloatVector part = FloatVector.fromArray(F, out, from + c);
        DoubleVector.fromArray(D, sums, to + c)
            .add(part.convertShape(VectorOperators.F2D, D, 0))
            .intoArray(sums, to + c);
      }
    }
  }
}
