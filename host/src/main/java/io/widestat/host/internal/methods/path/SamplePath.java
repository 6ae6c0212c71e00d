package io.widestat.host.internal.methods.path;

import io.widestat.host.internal.data.Data;
import io.widestat.host.internal.design.Hypothesis;
import io.widestat.host.internal.methods.Context;
import io.widestat.host.internal.methods.Diagnostics;
import io.widestat.host.internal.methods.graph.EdgeOrder;
import io.widestat.host.internal.methods.graph.Edges;
import io.widestat.host.internal.methods.graph.Ties;
import io.widestat.kernels.internal.Statistic;
import java.util.Arrays;
import java.util.function.ToDoubleFunction;

/**
 * A path through the samples.
 *
 * @param order the sample at each position
 * @param reflected 1 at each position whose sample is reflected; all 0 with two or more groups
 * @param tied whether the seed had a say in the order or the signs
 */
record SamplePath(int[] order, byte[] reflected, double length, boolean tied) {

  /**
   * Returns the path of a design with two or more groups, from the end that is first in the file.
   */
  static SamplePath hamiltonian(Data data, Context context) {
    EdgeOrder costs = EdgeOrder.of(data, context);
    int[] order =
        context.settings().get(PathSearch.SETTING) == PathSearch.EXACT
            ? ShortestPath.through(costs)
            : GreedyPath.through(costs);
    if (order[0] > order[order.length - 1]) {
      reverse(order);
    }
    Edges edges = Edges.along(order);
    return new SamplePath(
        order, new byte[order.length], edges.length(costs), Ties.inGraph(edges, costs));
  }

  static void reverse(int[] order) {
    int[] copy = order.clone();
    Arrays.setAll(order, i -> copy[copy.length - 1 - i]);
  }

  /**
   * Returns the reading of each draw. Reflecting a sample changes its sign and not its position.
   */
  Statistic.Computed statistic(ToDoubleFunction<byte[]> reading) {
    return labels -> {
      double[] values = new double[labels.count()];
      byte[] sequence = new byte[order.length];
      for (int draw = 0; draw < values.length; draw++) {
        gather(labels.values(), draw * order.length, sequence);
        values[draw] = reading.applyAsDouble(sequence);
      }
      return values;
    };
  }

  private void gather(byte[] labels, int start, byte[] sequence) {
    for (int i = 0; i < order.length; i++) {
      sequence[i] = (byte) (labels[start + order[i]] ^ reflected[i]);
    }
  }

  void describe(Hypothesis hypothesis, Diagnostics diagnostics) {
    diagnostics.detail("path_length", length);
    if (tied) {
      diagnostics.warn(Ties.WARNING);
    }
    if (diagnostics.depth() == Diagnostics.Depth.ROW) {
      return;
    }
    int[] labels = new int[order.length];
    Arrays.setAll(labels, i -> hypothesis.group(order[i]) ^ reflected[i]);
    diagnostics.path(new Diagnostics.PathFigure(order, labels));
    diagnostics.detail("path_order", order);
    if (hypothesis.flipsSigns()) {
      int[] signs = new int[order.length];
      Arrays.setAll(signs, i -> 1 - 2 * reflected[i]);
      diagnostics.detail("path_signs", signs);
    }
  }
}
