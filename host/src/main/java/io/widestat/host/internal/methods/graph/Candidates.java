package io.widestat.host.internal.methods.graph;

import java.util.Arrays;
import java.util.stream.IntStream;

/** A shrinking set of samples, kept in file order so that a search reads a matrix row forwards. */
public final class Candidates {
  private final EdgeOrder costs;
  private final int[] samples;
  private int count;

  /** Starts with every sample. */
  public Candidates(EdgeOrder costs) {
    this.costs = costs;
    count = costs.samples();
    samples = IntStream.range(0, count).toArray();
  }

  public int count() {
    return count;
  }

  public int get(int index) {
    return samples[index];
  }

  /** Removes a sample that is in the set. */
  public void remove(int sample) {
    int index = Arrays.binarySearch(samples, 0, count, sample);
    count--;
    System.arraycopy(samples, index + 1, samples, index, count - index);
  }

  /** Returns the candidate nearest to a sample, besides itself and one more. There must be one. */
  public int nearest(int sample, int excluded) {
    long best = Long.MAX_VALUE;
    for (int index = 0; index < count; index++) {
      int other = samples[index];
      long key = costs.key(sample, other);
      if (key < best && other != sample && other != excluded) {
        best = key;
      }
    }
    return costs.other(sample, best);
  }
}
