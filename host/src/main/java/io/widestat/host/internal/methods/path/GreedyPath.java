package io.widestat.host.internal.methods.path;

import io.widestat.host.internal.methods.graph.Candidates;
import io.widestat.host.internal.methods.graph.EdgeOrder;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The path that takes edges in increasing cost, skipping any that closes a cycle or gives a degree
 * of 3. Biswas, Mukhopadhyay and Ghosh (2014), Biometrika 101, 913–926, section 2.3.
 *
 * <p>No edges are sorted. Joining two fragments brings neither nearer to a third, so two fragments
 * that are each other's nearest will be joined whatever happens elsewhere. Following a chain of
 * nearest fragments finds such a pair. There are fewer than 3N searches, each through at most two
 * rows of the matrix, whatever the ties and hubs, and the memory is O(N).
 */
final class GreedyPath {
  private final EdgeOrder costs;
  private final Candidates ends;

  /** For the end of a fragment, its other end. A lone sample is its own. */
  private final int[] opposite;

  /** The exclusive or of a sample's neighbours, from which one gives the other. */
  private final int[] neighbours;

  /** For an end, the nearest end of another fragment when it was last looked for, or −1. */
  private final int[] nearest;

  private final boolean[] interior;

  private GreedyPath(EdgeOrder costs) {
    this.costs = costs;
    int samples = costs.samples();
    ends = new Candidates(costs);
    opposite = IntStream.range(0, samples).toArray();
    neighbours = new int[samples];
    nearest = new int[samples];
    interior = new boolean[samples];
    Arrays.fill(nearest, -1);
  }

  /** Returns the samples in the order of the path. */
  static int[] through(EdgeOrder costs) {
    GreedyPath path = new GreedyPath(costs);
    path.joinAll();
    return path.order();
  }

  private void joinAll() {
    // One end of each fragment in the chain.
    int[] chain = new int[costs.samples()];
    int depth = 0;
    for (int fragments = costs.samples(); fragments > 1; ) {
      if (depth == 0) {
        chain[depth++] = ends.get(0);
      }
      int end = chain[depth - 1];
      int far = opposite[end];
      int from = costs.precedes(far, nearest(far), end, nearest(end)) ? far : end;
      int to = nearest(from);
      if (depth > 1 && (to == chain[depth - 2] || to == opposite[chain[depth - 2]])) {
        join(from, to);
        depth -= 2;
        fragments--;
      } else {
        chain[depth++] = to;
      }
    }
  }

  /** Candidates only ever drop out, so an earlier answer holds for as long as it is one. */
  private int nearest(int end) {
    int known = nearest[end];
    if (known < 0 || interior[known] || known == opposite[end]) {
      nearest[end] = ends.nearest(end, opposite[end]);
    }
    return nearest[end];
  }

  private void join(int a, int b) {
    int farFromA = opposite[a];
    int farFromB = opposite[b];
    attach(a, b);
    attach(b, a);
    opposite[farFromA] = farFromB;
    opposite[farFromB] = farFromA;
  }

  private void attach(int end, int neighbour) {
    neighbours[end] ^= neighbour;
    if (opposite[end] != end) {
      interior[end] = true;
      ends.remove(end);
    }
  }

  private int[] order() {
    int[] order = new int[costs.samples()];
    order[0] = ends.get(0);
    for (int i = 1; i < order.length; i++) {
      order[i] = neighbours[order[i - 1]] ^ (i == 1 ? 0 : order[i - 2]);
    }
    return order;
  }
}
