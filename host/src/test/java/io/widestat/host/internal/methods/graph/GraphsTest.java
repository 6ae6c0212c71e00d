package io.widestat.host.internal.methods.graph;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.widestat.host.internal.analysis.Inference;
import io.widestat.host.internal.analysis.Result;
import io.widestat.host.internal.analysis.Trial;
import io.widestat.host.internal.design.Hypothesis;
import io.widestat.host.internal.distribution.NormalApproximation;
import io.widestat.host.internal.methods.Settings;
import io.widestat.kernels.internal.draws.Labels;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jgrapht.Graph;
import org.jgrapht.alg.matching.blossom.v5.KolmogorovWeightedPerfectMatching;
import org.jgrapht.graph.DefaultWeightedEdge;
import org.jgrapht.graph.SimpleWeightedGraph;
import org.junit.jupiter.api.Test;

class GraphsTest {
  @Test
  void treeEqualsKruskals() {
    for (int seed = 0; seed < 120; seed++) {
      EdgeOrder costs = PointClouds.costs(PointClouds.awkward(2 + seed / 4, seed), seed);
      assertThat(PointClouds.pairs(SpanningTree.of(costs)))
          .isEqualTo(PointClouds.kruskal(costs, Integer.MAX_VALUE));
    }
  }

  @Test
  void neighboursAreEachSamplesFirstEdges() {
    for (int seed = 0; seed < 12; seed++) {
      EdgeOrder costs = PointClouds.costs(PointClouds.awkward(13, seed), seed);
      List<List<Integer>> edges = PointClouds.sortedEdges(costs);
      int k = 1 + seed;
      int[] expected =
          IntStream.range(0, 13)
              .flatMap(
                  i ->
                      edges.stream()
                          .filter(e -> e.contains(i))
                          .limit(k)
                          .mapToInt(e -> e.get(0) + e.get(1) - i))
              .toArray();
      assertThat(NearestNeighbors.of(costs, k).to()).isEqualTo(expected);
    }
  }

  /** Tries every matching; of an odd number of samples, one may be left out. */
  private static double shortestMatching(EdgeOrder costs, int left) {
    if (Integer.bitCount(left) < 2) {
      return 0;
    }
    int first = Integer.numberOfTrailingZeros(left);
    int rest = left ^ (1 << first);
    double best =
        Integer.bitCount(left) % 2 == 1 ? shortestMatching(costs, rest) : Double.POSITIVE_INFINITY;
    for (int other = first + 1; other < costs.samples(); other++) {
      if ((rest >> other & 1) == 1) {
        best =
            Math.min(
                best, costs.length(first, other) + shortestMatching(costs, rest ^ (1 << other)));
      }
    }
    return best;
  }

  @Test
  void matchingIsTheShortestOfAllAtAnyScale() {
    for (int seed = 0; seed < 44; seed++) {
      double scale = Math.pow(1e100, seed % 3 - 1);
      EdgeOrder costs =
          PointClouds.costs(
              PointClouds.map(PointClouds.awkward(2 + seed / 4, seed), value -> scale * value),
              seed);
      Edges pairs = Matching.of(costs);
      double expected = shortestMatching(costs, (1 << costs.samples()) - 1);
      assertThat(pairs.length(costs)).isCloseTo(expected, within(1e-9 * expected));
      assertThat(
              IntStream.concat(Arrays.stream(pairs.from()), Arrays.stream(pairs.to()))
                  .distinct()
                  .count())
          .isEqualTo(costs.samples() / 2 * 2L);
    }
  }

  @Test
  void pricingFindsWhatTheSolverFindsAmongAllEdges() {
    for (int seed = 0; seed < 24; seed++) {
      EdgeOrder costs = PointClouds.costs(PointClouds.awkward(60 + 4 * seed, seed), seed);
      Graph<Integer, DefaultWeightedEdge> complete =
          new SimpleWeightedGraph<>(DefaultWeightedEdge.class);
      for (int j = 0; j < costs.samples(); j++) {
        complete.addVertex(j);
        for (int i = 0; i < j; i++) {
          complete.setEdgeWeight(complete.addEdge(i, j), costs.length(i, j));
        }
      }
      double expected = new KolmogorovWeightedPerfectMatching<>(complete).getMatching().getWeight();
      assertThat(Matching.of(costs).length(costs)).isCloseTo(expected, within(1e-9 * expected));
    }
  }

  /** Of the three ways to label two pairs with 2 and 2, one mixes neither. */
  @Test
  void crossMatchLeavesOutOneOfAnOddNumber() {
    Result result =
        Trial.groups(0, 0, 0, 1, 1).run("cross-match", PointClouds.line(0, 1, 50, 10, 11));
    assertThat(result.statistic()).isEqualTo(0.0);
    assertThat(result.pValue()).isCloseTo(1 / 3.0, within(1e-14));
    assertThat(result.diagnostics().details())
        .containsEntry("unmatched_sample", 2)
        .containsEntry("matching_length", 2.0);
  }

  @Test
  void momentsEqualThoseOfAllLabellings() {
    for (int[] sizes : new int[][] {{1, 1}, {2, 1}, {1, 5}, {4, 6}, {3, 2, 4}, {1, 1, 1, 1}}) {
      int n = Arrays.stream(sizes).sum();
      EdgeOrder costs = PointClouds.costs(PointClouds.gaussian(n, 3, n), 1);
      for (Edges edges :
          List.of(SpanningTree.of(costs), NearestNeighbors.of(costs, Math.min(3, n - 1)))) {
        double[] values =
            PointClouds.labellings(sizes).stream()
                .mapToDouble(labels -> edges.lessMixed(5).evaluate(Labels.of(labels))[0])
                .toArray();
        double mean = Arrays.stream(values).sum() / values.length;
        NormalApproximation distribution = edges.normalApproximation(5, sizes, 1);
        assertThat(distribution.mean()).isCloseTo(mean, within(1e-12));
        assertThat(distribution.variance())
            .isCloseTo(
                Arrays.stream(values).map(v -> (v - mean) * (v - mean)).sum() / values.length,
                within(1e-11));
      }
    }
  }

  @Test
  void aGroupOfOneAndIdenticalRowsGetAResult() {
    for (String method :
        List.of(
            "friedman-rafsky",
            "nearest-neighbor",
            "cross-match",
            "path-runs",
            "path-wilcoxon",
            "path-ks")) {
      for (Inference.Null choice : List.of(Inference.Null.AUTO, Inference.Null.ASYMPTOTIC)) {
        for (int seed = 0; seed < 10; seed++) {
          assertThat(
                  Trial.groups(0, 1, 1, 1, 1)
                      .with(choice)
                      .seed(seed)
                      .run(method, new double[5][2])
                      .pValue())
              .as(method)
              .isBetween(0.05, 1.0);
        }
      }
    }
  }

  @Test
  void limitsAreRefusedBeforeAnyFeatureIsRead() {
    assertThat(
            new NearestNeighbors()
                .obstacle(Hypothesis.of(0, 1, 1), Settings.DEFAULTS)
                .orElseThrow())
        .contains("lower {@option neighbors}");
    assertThat(
            new CrossMatch()
                .obstacle(Hypothesis.of(Trial.sorted(5000, 5001)), Settings.DEFAULTS)
                .orElseThrow())
        .contains("use path-runs");
  }
}
