package io.widestat.host.internal.methods.graph;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Finds out whether the seeded order of tied lengths had a say in a graph. */
public final class Ties {
  /** What a test on such a graph tells the user. */
  public static final String WARNING =
      "the seed broke ties between distances, so the p-value is valid but can change with the seed; choose it before you look at the result";

  private Ties() {}

  /** Returns whether an edge of a graph is as long as one left out, with which it shares an end. */
  public static boolean inGraph(Edges edges, EdgeOrder costs) {
    return inNeighbours(
        new Edges(joined(edges.from(), edges.to()), joined(edges.to(), edges.from())), costs);
  }

  private static int[] joined(int[] first, int[] second) {
    return IntStream.concat(Arrays.stream(first), Arrays.stream(second)).toArray();
  }

  /** The same for distinct directed edges, each of which competes only at its start. */
  static boolean inNeighbours(Edges edges, EdgeOrder costs) {
    int samples = costs.samples();
    // Each sample's edges, as a linked list.
    int[] first = new int[samples];
    int[] next = new int[edges.count()];
    Arrays.fill(first, -1);
    for (int e = 0; e < next.length; e++) {
      next[e] = first[edges.from()[e]];
      first[edges.from()[e]] = e;
    }
    double[] taken = new double[samples];
    int[] joinedTo = new int[samples];
    Arrays.fill(joinedTo, -1);
    for (int i = 0; i < samples; i++) {
      int degree = 0;
      joinedTo[i] = i;
      for (int e = first[i]; e >= 0; e = next[e]) {
        joinedTo[edges.to()[e]] = i;
        taken[degree++] = costs.rounded(costs.length(i, edges.to()[e]));
      }
      Arrays.sort(taken, 0, degree);
      for (int j = 0; j < samples && degree > 0; j++) {
        double length = costs.rounded(costs.length(i, j));
        if (length <= taken[degree - 1]
            && joinedTo[j] != i
            && Arrays.binarySearch(taken, 0, degree, length) >= 0) {
          return true;
        }
      }
    }
    return false;
  }
}
