package io.widestat.kernels.internal.cpu.vector;

import static io.widestat.kernels.internal.cpu.vector.Blocking.PANEL;
import static io.widestat.kernels.internal.cpu.vector.Species.D;

import io.widestat.kernels.internal.Summand;
import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;

/** Panels in double precision. */
final class DoublePanels extends Panels<double[]> {
  private static final int L = Lanes.DOUBLES;
  private static final int STRIDE = stride(PANEL);

  DoublePanels(FoldPlan plan, Scratch scratch) {
    super(plan, PANEL, scratch.doubles(length(plan, PANEL)));
  }

  @Override
  void pack(
      double[] values,
      int from,
      int samples,
      FoldPlan.View view,
      double[] packed,
      int to,
      boolean vector) {
    double sign = view == FoldPlan.View.NEGATED ? -1 : 1;
    if (vector) {
      packVectors(values, from, samples, sign, packed, to);
      return;
    }
    for (int i = 0, at = to; i < samples; i += PANEL, at += STRIDE) {
      for (int s = 0; s < Math.min(PANEL, samples - i); s++) {
        packed[at + s] = sign * values[from + i + s];
      }
    }
  }

  private static void packVectors(
      double[] values, int from, int samples, double sign, double[] packed, int to) {
    if (samples == 0) {
      return;
    }
    DoubleVector factor = DoubleVector.broadcast(D, sign);
    for (int i = 0, at = to; i < samples; i += PANEL, at += STRIDE) {
      for (int s = 0; s < PANEL; s += L) {
        DoubleVector.fromArray(D, values, from + i + s).mul(factor).intoArray(packed, at + s);
      }
    }
  }

  @Override
  Tile<double[]> tile(FoldPlan.Sum sum, boolean vector) {
    if (!vector) {
      return new ScalarTile(sum.term(), sum.exponent());
    }
    return switch (sum.term()) {
      case PRODUCT -> new Tiles.Product();
      case SQUARE -> new Tiles.Square();
      case ABSOLUTE -> new Tiles.Absolute();
      case THREE_HALVES -> new Tiles.ThreeHalves();
      case CUBE -> new Tiles.Cube();
      case FOURTH -> new Tiles.Fourth();
      case MAXIMUM -> new Tiles.Largest();
      case BOUNDED -> new Tiles.Bounded();
      case LOG -> new Tiles.Log();
      case POWER -> new Tiles.Power(sum.exponent());
      case EXPONENTIAL -> new Tiles.Exponential();
      case CUSTOM -> throw new IllegalArgumentException("a caller's own metric has no tile");
    };
  }

  @Override
  double[] array(Scratch scratch, int length, boolean zeroed) {
    double[] array = scratch.doubles(length);
    Arrays.fill(array, 0, zeroed ? length : 0, 0);
    return array;
  }

  @Override
  void merge(Summand term, double[] out, int from, int count, double[] sums, int to) {
    for (int c = 0; c < count; c++) {
      double part = out[from + c];
      sums[to + c] =
          term == Summand.MAXIMUM
              ? Math.max(sums[to + c], part)
              : sums[to + c] + (term == Summand.LOG ? Series.log1p(part) : part);
    }
  }

  @Override
  void addVectors(double[] out, int start, int rows, double[] sums, int at, int stride) {
    for (int r = 0, from = start, to = at; r < rows; r++, from += PANEL, to += stride) {
      for (int c = 0; c < PANEL; c += L) {
        DoubleVector.fromArray(D, sums, to + c)
            .add(DoubleVector.fromArray(D, out, from + c))
            .intoArray(sums, to + c);
      }
    }
  }
}
