package io.widestat.kernels.internal.cpu.plain;

import io.widestat.kernels.internal.draws.Labels;
import java.nio.ByteBuffer;

/** The samples that have the rarer of two labels, in one draw after another. For one thread. */
public final class SmallerGroup {
  /** Multiplying eight bytes of 0 or 1 by this lines them up as the bits of the top byte. */
  private static final long GATHER = 0x8040201008040201L;

  private final int[] members;
  private int size;
  private int label;

  public SmallerGroup(int samples) {
    members = new int[samples];
  }

  public void read(Labels labels, int draw) {
    // The last draw's label is nearly always right, because permutations keep the group sizes.
    size = collect(labels, draw);
    if (2 * size + label > labels.samples()) {
      label = 1 - label;
      size = collect(labels, draw);
    }
  }

  private int collect(Labels labels, int draw) {
    ByteBuffer values = ByteBuffer.wrap(labels.values());
    int samples = labels.samples();
    int start = draw * samples;
    int count = 0;
    // Labels are random, so a branch on each would be mispredicted half the time.
    for (int first = 0; first < samples; first += Long.SIZE) {
      int length = Math.min(Long.SIZE, samples - first);
      long ones = 0;
      int i = 0;
      for (; i <= length - Long.BYTES; i += Long.BYTES) {
        ones |= ((values.getLong(start + first + i) * GATHER) >>> 56) << i;
      }
      for (; i < length; i++) {
        ones |= (long) values.get(start + first + i) << i;
      }
      long chosen = label == 1 ? ones : ~ones & (-1L >>> (Long.SIZE - length));
      for (; chosen != 0; chosen &= chosen - 1) {
        members[count++] = first + Long.numberOfTrailingZeros(chosen);
      }
    }
    return count;
  }

  /** Returns an array that starts with the members, ascending. */
  public int[] members() {
    return members;
  }

  public int size() {
    return size;
  }

  /** Returns the members' label, which is 0 if the groups are of one size. */
  public int label() {
    return label;
  }
}
