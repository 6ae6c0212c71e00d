package io.widestat.kernels.internal.cpu.vector;

import io.widestat.kernels.internal.direction.DwdTuning;
import io.widestat.kernels.internal.space.PrincipalAxes;
import java.util.function.IntConsumer;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;

/**
 * The DWD iteration for two vectors' worth of label vectors at once, one in each lane. Entry i of
 * lane l is at {@code i * WIDTH + l}, so sums over samples need no shuffles. Each lane repeats the
 * arithmetic of the plain solver over {@link FusedRows}, to the bit.
 *
 * <p>Each pass is a small method without branches: the compiler keeps vectors in registers only if
 * it can inline all their operations, and a branch first taken late would undo its work.
 */
final class DwdPanel {
  private static final int L = Lanes.DOUBLES;
  static final int WIDTH = 2 * L;

  /** Ten sums keep both multiply-add units busy, and fit the 16 registers of AVX2. */
  private static final int TILE_ROWS = 5;

  final double[] y;
  final double[] v;
  final double[] r;
  final double[] t;
  final double[] p;
  private final double[] pull;
  private final double[] w;

  // One entry per lane.
  final double[] step = new double[WIDTH];
  final double[] scale = new double[WIDTH];
  final double[] multiplier = new double[WIDTH];
  final double[] intercept = new double[WIDTH];

  final double[] squaredLength = new double[WIDTH];
  final double[] squaredResidual = new double[WIDTH];
  final double[] squaredProjections = new double[WIDTH];

  /** A pass runs for each start from 0 to the end, in strides: lanes, or the rows of a product. */
  private record Pass(IntConsumer body, int end, int stride) {}

  /**
   * A call with many targets, none of them dominant, is not inlined. Compiled into one method, the
   * passes would exhaust the budget for inlining, and the vectors of the last would be allocated on
   * the heap.
   */
  private final Pass[] passes;

  private final PrincipalAxes axes;

  private final double penalty;
  private final double knee;

  DwdPanel(PrincipalAxes axes, double penalty, double knee) {
    this.axes = axes;
    this.penalty = penalty;
    this.knee = knee;
    int samples = axes.bySample().length;
    y = new double[samples * WIDTH];
    v = new double[samples * WIDTH];
    r = new double[samples * WIDTH];
    t = new double[samples * WIDTH];
    p = new double[(samples + TILE_ROWS) * WIDTH];
    pull = new double[(axes.rank() + TILE_ROWS) * WIDTH];
    w = new double[axes.rank() * WIDTH];
    passes =
        new Pass[] {
          new Pass(this::reflect, WIDTH, L),
          product(axes.byAxis(), t, pull),
          new Pass(this::improve, WIDTH, L),
          new Pass(this::solve, WIDTH, L),
          product(axes.bySample(), w, p),
          new Pass(this::advance, WIDTH, L)
        };
  }

  /** Makes one iteration in every lane. */
  void iterate() {
    for (Pass pass : passes) {
      for (int start = 0; start < pass.end(); start += pass.stride()) {
        pass.body().accept(start);
      }
    }
  }

  private static DoubleVector load(double[] values, int at) {
    return DoubleVector.fromArray(Species.D, values, at);
  }

  private static DoubleVector all(double value) {
    return DoubleVector.broadcast(Species.D, value);
  }

  private void reflect(int lane) {
    DoubleVector steps = load(step, lane);
    DoubleVector penalties = all(penalty);
    double[] slacks = axes.slacks();
    double[] weights = axes.weights();
    LongVector knees = all(knee).reinterpretAsLongs();
    DoubleVector three = all(3);
    DoubleVector sum = all(0);
    for (int i = 0; i < weights.length; i++) {
      int at = i * WIDTH + lane;
      DoubleVector state = load(v, at);
      DoubleVector last = load(r, at);
      // The largest is positive, so the bits order as whole numbers do. The maximum of doubles
      // would spend five instructions on NaN and −0.
      DoubleVector q =
          state
              .reinterpretAsLongs()
              .max(last.reinterpretAsLongs())
              .max(knees)
              .reinterpretAsDoubles();
      DoubleVector own = steps.mul(all(slacks[i]));
      DoubleVector curved =
          q.mul(q).mul(q.add(q).sub(state)).add(own).div(q.mul(three.mul(q).sub(state.add(state))));
      DoubleVector linear = state.add(penalties.mul(own));
      DoubleVector margin = linear.blend(curved, curved.lt(linear));
      margin.intoArray(r, at);
      DoubleVector target = load(y, at).mul(margin.add(margin).sub(state)).mul(all(weights[i]));
      target.intoArray(t, at);
      sum = sum.add(target);
    }
    sum.div(all(axes.totalWeight())).intoArray(intercept, lane);
  }

  private static Pass product(double[][] rows, double[] in, double[] out) {
    return new Pass(row -> tile(rows, row, in, out), rows.length, TILE_ROWS);
  }

  /** The last tile repeats the last row, into the spare end of the output. */
  private static void tile(double[][] rows, int row, double[] in, double[] out) {
    int last = rows.length - 1;
    double[] a = rows[row];
    double[] b = rows[Math.min(row + 1, last)];
    double[] c = rows[Math.min(row + 2, last)];
    double[] d = rows[Math.min(row + 3, last)];
    double[] e = rows[Math.min(row + 4, last)];
    DoubleVector a0 = all(0);
    DoubleVector a1 = a0;
    DoubleVector b0 = a0;
    DoubleVector b1 = a0;
    DoubleVector c0 = a0;
    DoubleVector c1 = a0;
    DoubleVector d0 = a0;
    DoubleVector d1 = a0;
    DoubleVector e0 = a0;
    DoubleVector e1 = a0;
    for (int k = 0; k < a.length; k++) {
      DoubleVector left = load(in, k * WIDTH);
      DoubleVector right = load(in, k * WIDTH + L);
      DoubleVector x = all(a[k]);
      a0 = x.fma(left, a0);
      a1 = x.fma(right, a1);
      x = all(b[k]);
      b0 = x.fma(left, b0);
      b1 = x.fma(right, b1);
      x = all(c[k]);
      c0 = x.fma(left, c0);
      c1 = x.fma(right, c1);
      x = all(d[k]);
      d0 = x.fma(left, d0);
      d1 = x.fma(right, d1);
      x = all(e[k]);
      e0 = x.fma(left, e0);
      e1 = x.fma(right, e1);
    }
    int at = row * WIDTH;
    a0.intoArray(out, at);
    a1.intoArray(out, at + L);
    b0.intoArray(out, at + 2 * L);
    b1.intoArray(out, at + 3 * L);
    c0.intoArray(out, at + 4 * L);
    c1.intoArray(out, at + 5 * L);
    d0.intoArray(out, at + 6 * L);
    d1.intoArray(out, at + 7 * L);
    e0.intoArray(out, at + 8 * L);
    e1.intoArray(out, at + 9 * L);
  }

  private void improve(int lane) {
    double[] eigenvalues = axes.eigenvalues();
    DoubleVector nu = load(multiplier, lane);
    DoubleVector zero = all(0);
    DoubleVector one = all(1);

    DoubleVector squares = zero;
    DoubleVector slope = zero;
    for (int k = 0; k < eigenvalues.length; k++) {
      DoubleVector c = load(pull, k * WIDTH + lane);
      DoubleVector inverse = one.div(all(eigenvalues[k]).add(nu));
      DoubleVector entry = c.mul(inverse);
      DoubleVector square = entry.mul(entry);

      squares = squares.add(square);
      slope = slope.add(square.mul(inverse));
    }

    DoubleVector next =
        nu.add(squares.sqrt().mul(load(scale, lane)).sub(one).mul(squares).div(slope));
    zero.blend(next, zero.lt(next)).intoArray(multiplier, lane);
  }

  private void solve(int lane) {
    double[] eigenvalues = axes.eigenvalues();
    DoubleVector nu = load(multiplier, lane);
    DoubleVector squares = all(0);
    for (int k = 0; k < eigenvalues.length; k++) {
      DoubleVector entry = load(pull, k * WIDTH + lane).div(all(eigenvalues[k]).add(nu));
      entry.intoArray(w, k * WIDTH + lane);
      squares = squares.add(entry.mul(entry));
    }
    squares.intoArray(squaredLength, lane);
  }

  private void advance(int lane) {
    double[] weights = axes.weights();
    DoubleVector b = load(intercept, lane);
    DoubleVector relaxation = all(DwdTuning.RELAXATION);
    DoubleVector residuals = all(0);
    DoubleVector squares = residuals;
    for (int i = 0; i < weights.length; i++) {
      int at = i * WIDTH + lane;
      DoubleVector projection = load(p, at);
      DoubleVector residual = load(y, at).mul(projection.add(b)).sub(load(r, at));
      load(v, at).add(relaxation.mul(residual)).intoArray(v, at);
      DoubleVector weight = all(weights[i]);
      residuals = residuals.add(residual.mul(residual).mul(weight));
      squares = squares.add(projection.mul(projection).mul(weight));
    }
    residuals.intoArray(squaredResidual, lane);
    squares.intoArray(squaredProjections, lane);
  }
}
