package io.widestat.kernels.internal.cpu.vector;

import static io.widestat.kernels.internal.cpu.plain.PairSums.PAIRS;
import static io.widestat.kernels.internal.cpu.vector.Species.D;
import static io.widestat.kernels.internal.cpu.vector.Species.F;

import io.widestat.kernels.internal.cpu.plain.PairSums;
import io.widestat.kernels.internal.cpu.plain.SmallerGroup;
import java.util.List;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;

/**
 * The {@link PairSums} of several forms, interleaved so that one pair of samples is a few whole
 * vectors with a form in each lane. A lane adds in the order that {@link PairSums#value} does, so
 * the width of a panel and a form's place in it change no bit. Full panels take two members' rows
 * at a time, because the loop over a row is too short to pay for its own start.
 */
abstract class InterleavedPairSums {
  private static final int L = Lanes.DOUBLES;

  /** Forms in a full panel. */
  static final int WIDE = 4 * L;

  /** Forms in a panel of doubles for the last few that are active. */
  static final int NARROW = L;

  final int forms;

  private InterleavedPairSums(int forms) {
    this.forms = forms;
  }

  /** One thread's results from one panel, and what it keeps from draw to draw. */
  static final class Sums {
    /** Each lane's value, less its constant. */
    final double[] values = new double[WIDE];

    private final float[] floats = new float[WIDE];
    private final double[] offsets = new double[WIDE];
    private int size = -1;
    private int label;
  }

  /** On vectors an empty group is an idle call of {@link WarmUp}, which need write nothing. */
  abstract void sum(SmallerGroup group, Sums sums, boolean vector);

  static final class Doubles extends InterleavedPairSums {
    private final int width;
    private final double[] table;

    Doubles(List<PairSums> tables, int width) {
      super(tables.size());
      this.width = width;
      // The scalar version reads four lanes, even of a panel that has two.
      table = new double[tables.get(0).entries().length * width + 2];
      for (int lane = 0; lane < forms; lane++) {
        double[] entries = tables.get(lane).entries();
        for (int e = 0; e < entries.length; e++) {
          table[e * width + lane] = entries[e];
        }
      }
    }

    @Override
    void sum(SmallerGroup group, Sums into, boolean vector) {
      double[] sums = into.values;
      if (vector && width == WIDE) {
        wide(group.members(), group.size(), group.label(), sums);
      } else if (vector) {
        narrow(group.members(), group.size(), group.label(), sums);
      } else {
        for (int lane = 0; lane < forms; lane += 4) {
          scalars(group.members(), group.size(), group.label(), lane, sums);
        }
      }
    }

    private void wide(int[] members, int size, int label, double[] sums) {
      if (size == 0) {
        return;
      }
      DoubleVector s0 = DoubleVector.zero(D), s1 = s0, s2 = s0, s3 = s0;
      int a = size % 2;
      if (a == 1) {
        int at = (PairSums.row(members[0]) + label) * WIDE;
        s0 = s0.add(DoubleVector.fromArray(D, table, at));
        s1 = s1.add(DoubleVector.fromArray(D, table, at + L));
        s2 = s2.add(DoubleVector.fromArray(D, table, at + 2 * L));
        s3 = s3.add(DoubleVector.fromArray(D, table, at + 3 * L));
      }
      for (; a < size; a += 2) {
        int upper = PairSums.row(members[a]) * WIDE;
        int lower = PairSums.row(members[a + 1]) * WIDE;
        int at = upper + label * WIDE;
        DoubleVector p0 = DoubleVector.fromArray(D, table, at);
        DoubleVector p1 = DoubleVector.fromArray(D, table, at + L);
        DoubleVector p2 = DoubleVector.fromArray(D, table, at + 2 * L);
        DoubleVector p3 = DoubleVector.fromArray(D, table, at + 3 * L);
        at = lower + label * WIDE;
        DoubleVector q0 = DoubleVector.fromArray(D, table, at);
        DoubleVector q1 = DoubleVector.fromArray(D, table, at + L);
        DoubleVector q2 = DoubleVector.fromArray(D, table, at + 2 * L);
        DoubleVector q3 = DoubleVector.fromArray(D, table, at + 3 * L);
        for (int b = 0; b < a; b++) {
          int column = (PAIRS + members[b]) * WIDE;
          at = upper + column;
          p0 = p0.add(DoubleVector.fromArray(D, table, at));
          p1 = p1.add(DoubleVector.fromArray(D, table, at + L));
          p2 = p2.add(DoubleVector.fromArray(D, table, at + 2 * L));
          p3 = p3.add(DoubleVector.fromArray(D, table, at + 3 * L));
          at = lower + column;
          q0 = q0.add(DoubleVector.fromArray(D, table, at));
          q1 = q1.add(DoubleVector.fromArray(D, table, at + L));
          q2 = q2.add(DoubleVector.fromArray(D, table, at + 2 * L));
          q3 = q3.add(DoubleVector.fromArray(D, table, at + 3 * L));
        }
        at = lower + (PAIRS + members[a]) * WIDE;
        s0 = s0.add(p0).add(q0.add(DoubleVector.fromArray(D, table, at)));
        s1 = s1.add(p1).add(q1.add(DoubleVector.fromArray(D, table, at + L)));
        s2 = s2.add(p2).add(q2.add(DoubleVector.fromArray(D, table, at + 2 * L)));
        s3 = s3.add(p3).add(q3.add(DoubleVector.fromArray(D, table, at + 3 * L)));
      }
      s0.intoArray(sums, 0);
      s1.intoArray(sums, L);
      s2.intoArray(sums, 2 * L);
      s3.intoArray(sums, 3 * L);
    }

    private void narrow(int[] members, int size, int label, double[] sums) {
      if (size == 0) {
        return;
      }
      DoubleVector sum = DoubleVector.zero(D);
      for (int a = 0; a < size; a++) {
        int row = PairSums.row(members[a]);
        DoubleVector part = DoubleVector.fromArray(D, table, (row + label) * NARROW);
        for (int b = 0; b < a; b++) {
          part = part.add(DoubleVector.fromArray(D, table, (row + PAIRS + members[b]) * NARROW));
        }
        sum = sum.add(part);
      }
      sum.intoArray(sums, 0);
    }

    private void scalars(int[] members, int size, int label, int lane, double[] sums) {
      double s0 = 0, s1 = 0, s2 = 0, s3 = 0;
      for (int a = 0; a < size; a++) {
        int row = PairSums.row(members[a]) * width + lane;
        int at = row + label * width;
        double p0 = table[at], p1 = table[at + 1], p2 = table[at + 2], p3 = table[at + 3];
        for (int b = 0; b < a; b++) {
          at = row + (PAIRS + members[b]) * width;
          p0 += table[at];
          p1 += table[at + 1];
          p2 += table[at + 2];
          p3 += table[at + 3];
        }
        s0 += p0;
        s1 += p1;
        s2 += p2;
        s3 += p3;
      }
      sums[lane] = s0;
      sums[lane + 1] = s1;
      sums[lane + 2] = s2;
      sums[lane + 3] = s3;
    }
  }

  static final class Floats extends InterleavedPairSums {
    private final List<FloatSums> tables;
    private final float[] table;
    private final double[] units = new double[WIDE];

    Floats(List<FloatSums> tables) {
      super(tables.size());
      this.tables = tables;
      table = new float[tables.get(0).entries().length * WIDE];
      for (int lane = 0; lane < forms; lane++) {
        float[] entries = tables.get(lane).entries();
        units[lane] = tables.get(lane).unit();
        for (int e = 0; e < entries.length; e++) {
          table[e * WIDE + lane] = entries[e];
        }
      }
    }

    @Override
    void sum(SmallerGroup group, Sums sums, boolean vector) {
      float[] narrow = sums.floats;
      if (vector) {
        vectors(group.members(), group.size(), group.label(), narrow);
      } else {
        for (int lane = 0; lane < forms; lane += 2) {
          scalars(group.members(), group.size(), group.label(), lane, narrow);
        }
      }
      if (sums.size != group.size() || sums.label != group.label()) {
        sums.size = group.size();
        sums.label = group.label();
        for (int lane = 0; lane < forms; lane++) {
          sums.offsets[lane] = tables.get(lane).offset(sums.size, sums.label);
        }
      }
      for (int lane = 0; lane < forms; lane++) {
        sums.values[lane] = narrow[lane] * units[lane] + sums.offsets[lane];
      }
    }

    private void vectors(int[] members, int size, int label, float[] sums) {
      if (size == 0) {
        return;
      }
      FloatVector s0 = FloatVector.zero(F), s1 = s0;
      int a = size % 2;
      if (a == 1) {
        int at = (PairSums.row(members[0]) + label) * WIDE;
        s0 = s0.add(FloatVector.fromArray(F, table, at));
        s1 = s1.add(FloatVector.fromArray(F, table, at + Lanes.FLOATS));
      }
      for (; a < size; a += 2) {
        int upper = PairSums.row(members[a]) * WIDE;
        int lower = PairSums.row(members[a + 1]) * WIDE;
        int at = upper + label * WIDE;
        FloatVector p0 = FloatVector.fromArray(F, table, at);
        FloatVector p1 = FloatVector.fromArray(F, table, at + Lanes.FLOATS);
        at = lower + label * WIDE;
        FloatVector q0 = FloatVector.fromArray(F, table, at);
        FloatVector q1 = FloatVector.fromArray(F, table, at + Lanes.FLOATS);
        for (int b = 0; b < a; b++) {
          int column = (PAIRS + members[b]) * WIDE;
          at = upper + column;
          p0 = p0.add(FloatVector.fromArray(F, table, at));
          p1 = p1.add(FloatVector.fromArray(F, table, at + Lanes.FLOATS));
          at = lower + column;
          q0 = q0.add(FloatVector.fromArray(F, table, at));
          q1 = q1.add(FloatVector.fromArray(F, table, at + Lanes.FLOATS));
        }
        at = lower + (PAIRS + members[a]) * WIDE;
        s0 = s0.add(p0).add(q0.add(FloatVector.fromArray(F, table, at)));
        s1 = s1.add(p1).add(q1.add(FloatVector.fromArray(F, table, at + Lanes.FLOATS)));
      }
      s0.intoArray(sums, 0);
      s1.intoArray(sums, Lanes.FLOATS);
    }

    private void scalars(int[] members, int size, int label, int lane, float[] sums) {
      float s0 = 0, s1 = 0;
      for (int a = 0; a < size; a++) {
        int row = PairSums.row(members[a]) * WIDE + lane;
        float p0 = table[row + label * WIDE], p1 = table[row + label * WIDE + 1];
        for (int b = 0; b < a; b++) {
          int at = row + (PAIRS + members[b]) * WIDE;
          p0 += table[at];
          p1 += table[at + 1];
        }
        s0 += p0;
        s1 += p1;
      }
      sums[lane] = s0;
      sums[lane + 1] = s1;
    }
  }
}
