package io.widestat.host.internal.methods.graph;

import io.widestat.host.internal.data.Data;
import io.widestat.host.internal.design.Design;
import io.widestat.host.internal.distribution.TailProbability;
import io.widestat.host.internal.methods.Context;
import io.widestat.host.internal.methods.Diagnostics;
import io.widestat.host.internal.methods.NullDistribution;
import io.widestat.host.internal.methods.PreparedTest;
import io.widestat.kernels.internal.Statistic;
import java.util.Arrays;

/**
 * R = 1 + the edges of the minimum spanning tree that join different groups; few reject. Friedman
 * and Rafsky (1979), Ann. Statist. 7, 697–717.
 */
final class SpanningTree implements GraphMethod {
  @Override
  public Description description() {
    return GraphMethod.description(
        "friedman-rafsky",
        "Edges between groups in the minimum spanning tree",
        Design.TWO_GROUPS,
        Design.MORE_GROUPS);
  }

  @Override
  public PreparedTest prepare(Data data, Context context) {
    EdgeOrder costs = EdgeOrder.of(data, context);
    Edges tree = of(costs);
    return new PreparedTest() {
      @Override
      public Statistic statistic() {
        return tree.lessMixed(-1);
      }

      @Override
      public double reported(double value) {
        return -value;
      }

      @Override
      public TailProbability tail(NullDistribution source, double observed) {
        return tree.normalApproximation(-1, context.hypothesis().sizes(), 1).upper(observed);
      }

      @Override
      public void describe(Diagnostics diagnostics) {
        diagnostics.detail("tree_length", tree.length(costs));
        if (Ties.inGraph(tree, costs)) {
          diagnostics.warn(Ties.WARNING);
        }
      }
    };
  }

  /** Prim's algorithm. The edges are in a strict order, so the tree does not depend on its root. */
  static Edges of(EdgeOrder costs) {
    int samples = costs.samples();
    // For a sample outside the tree, the key of its best edge into it.
    long[] keys = new long[samples];
    Arrays.fill(keys, Long.MAX_VALUE);
    Candidates outside = new Candidates(costs);
    int[] from = new int[samples - 1];
    int[] to = new int[samples - 1];
    int newest = 0;
    for (int e = 0; e < from.length; e++) {
      outside.remove(newest);
      int best = outside.get(0);
      for (int index = 0; index < outside.count(); index++) {
        int i = outside.get(index);
        keys[i] = Math.min(keys[i], costs.key(newest, i));
        if (keys[i] <= keys[best]
            && costs.precedes(costs.other(i, keys[i]), i, costs.other(best, keys[best]), best)) {
          best = i;
        }
      }
      from[e] = costs.other(best, keys[best]);
      to[e] = best;
      newest = best;
    }
    return new Edges(from, to);
  }
}
