package io.widestat.kernels.internal.space;

import io.widestat.kernels.internal.draws.Labels;
import org.jspecify.annotations.Nullable;

/** One label vector of two groups. The first group has label 0 and sign +1. */
public final class TwoGroupLabels {
  private final byte[] labels;
  private final int offset;
  private final int samples;
  private final int second;
  private int @Nullable [] smallerGroup;

  /** Views one draw of a batch. */
  public TwoGroupLabels(Labels batch, int draw) {
    labels = batch.values();
    samples = batch.samples();
    offset = draw * samples;
    int count = 0;
    for (int i = 0; i < samples; i++) {
      count += labels[offset + i];
    }
    second = count;
  }

  public int samples() {
    return samples;
  }

  /** Returns the size of the first group. */
  public int first() {
    return samples - second;
  }

  /** Returns the size of the second group. */
  public int second() {
    return second;
  }

  public int label(int sample) {
    return labels[offset + sample];
  }

  public double sign(int sample) {
    return 1 - 2 * labels[offset + sample];
  }

  /** Returns the label of the smaller group. */
  public int smaller() {
    return 2 * second <= samples ? 1 : 0;
  }

  /** Returns the samples of the smaller group, in order. The caller must not change them. */
  public int[] smallerGroup() {
    if (smallerGroup == null) {
      int larger = 1 - smaller();
      int[] members = new int[Math.min(first(), second)];
      for (int i = 0, count = 0; count < members.length; i++) {
        members[count] = i;
        count += label(i) ^ larger;
      }
      smallerGroup = members;
    }
    return smallerGroup;
  }
}
