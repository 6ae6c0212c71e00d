package io.widestat.host.internal.methods.graph;

import io.widestat.host.internal.data.Data;
import io.widestat.host.internal.data.Memory;
import io.widestat.host.internal.design.Design;
import io.widestat.host.internal.design.Hypothesis;
import io.widestat.host.internal.distribution.TailProbability;
import io.widestat.host.internal.methods.Context;
import io.widestat.host.internal.methods.Diagnostics;
import io.widestat.host.internal.methods.NullDistribution;
import io.widestat.host.internal.methods.PreparedTest;
import io.widestat.host.internal.methods.Setting;
import io.widestat.host.internal.methods.Settings;
import io.widestat.kernels.internal.Statistic;
import java.util.Arrays;
import java.util.Optional;

/**
 * The number of pairs of a sample and one of its k nearest neighbours that lie in one group; many
 * reject. Schilling (1986), J. Amer. Statist. Assoc. 81, 799–806; Henze (1988), Ann. Statist. 16,
 * 772–783.
 */
final class NearestNeighbors implements GraphMethod {
  private static final Setting<Integer> NEIGHBORS =
      Setting.count(
          "neighbors", "Nearest neighbours of each sample, at most 1000; default 3.", 3, 1000);

  /** Per edge: its two ends, and what the normal distribution sorts. */
  private static final int EDGE_BYTES = 48;

  @Override
  public Description description() {
    return GraphMethod.description(
            "nearest-neighbor",
            "Nearest neighbours that belong to a sample's own group",
            Design.TWO_GROUPS,
            Design.MORE_GROUPS)
        .reading(Setting.METRIC, NEIGHBORS);
  }

  @Override
  public Optional<String> obstacle(Hypothesis hypothesis, Settings settings) {
    int k = settings.get(NEIGHBORS);
    if (k >= hypothesis.samples()) {
      return Optional.of(
          "%s neighbours need more than %s samples, and there are %s; lower {@option neighbors}, or use energy"
              .formatted(k, k, hypothesis.samples()));
    }
    return Memory.shortage(
        (double) EDGE_BYTES * k * hypothesis.samples(), "{@option neighbors} " + k);
  }

  @Override
  public double cost(Hypothesis hypothesis, long features, long draws, Settings settings) {
    return GraphMethod.super.cost(hypothesis, features, draws * settings.get(NEIGHBORS), settings);
  }

  @Override
  public PreparedTest prepare(Data data, Context context) {
    int k = context.settings().get(NEIGHBORS);
    EdgeOrder costs = EdgeOrder.of(data, context);
    Edges edges = of(costs, k);
    return new PreparedTest() {
      @Override
      public Statistic statistic() {
        return edges.lessMixed(edges.count());
      }

      @Override
      public TailProbability tail(NullDistribution source, double observed) {
        return edges
            .normalApproximation(edges.count(), context.hypothesis().sizes(), 1)
            .upper(observed);
      }

      @Override
      public void describe(Diagnostics diagnostics) {
        diagnostics.detail("neighbors", k);
        if (Ties.inNeighbours(edges, costs)) {
          diagnostics.warn(Ties.WARNING);
        }
      }
    };
  }

  /** Returns an edge from each sample to each of its k nearest. */
  static Edges of(EdgeOrder costs, int k) {
    int samples = costs.samples();
    int[] from = new int[samples * k];
    int[] to = new int[samples * k];
    long[] smallest = new long[k];
    for (int i = 0; i < samples; i++) {
      Arrays.fill(smallest, Long.MAX_VALUE);
      for (int j = 0; j < samples; j++) {
        long key = costs.key(i, j);
        if (key < smallest[k - 1] && j != i) {
          int place = -1 - Arrays.binarySearch(smallest, key);
          System.arraycopy(smallest, place, smallest, place + 1, k - 1 - place);
          smallest[place] = key;
        }
      }
      for (int place = 0; place < k; place++) {
        from[i * k + place] = i;
        to[i * k + place] = costs.other(i, smallest[place]);
      }
    }
    return new Edges(from, to);
  }
}
