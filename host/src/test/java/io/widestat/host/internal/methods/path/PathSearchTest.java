package io.widestat.host.internal.methods.path;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.widestat.host.internal.analysis.Result;
import io.widestat.host.internal.analysis.Trial;
import io.widestat.host.internal.design.Hypothesis;
import io.widestat.host.internal.methods.Context;
import io.widestat.host.internal.methods.Settings;
import io.widestat.host.internal.methods.graph.EdgeOrder;
import io.widestat.host.internal.methods.graph.Edges;
import io.widestat.host.internal.methods.graph.PointClouds;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PathSearchTest {
  @Test
  void greedyEqualsSortingAllEdges() {
    for (int seed = 0; seed < 160; seed++) {
      EdgeOrder costs = PointClouds.costs(PointClouds.awkward(2 + seed / 4, seed), seed);
      assertThat(PointClouds.pairs(Edges.along(GreedyPath.through(costs))))
          .isEqualTo(PointClouds.kruskal(costs, 2));
    }
  }

  @Test
  void greedyReadsEachEntryAFewTimesEvenAmongHubsAndTies() {
    int n = 600;
    Context context = PointClouds.context(Hypothesis.oneSample(n), Settings.DEFAULTS, 1);
    for (EdgeOrder.Lengths lengths :
        List.<EdgeOrder.Lengths>of((i, j) -> i + j, (i, j) -> 1, Math::max)) {
      long[] reads = {0};
      GreedyPath.through(
          new EdgeOrder(
              (i, j) -> {
                reads[0]++;
                return lengths.between(i, j);
              },
              context));
      assertThat(reads[0]).isLessThan(6L * n * n);
    }
  }

  @Test
  void grownPathTakesTheCheapestEdgeFromAnEndEachTime() {
    for (int seed = 0; seed < 80; seed++) {
      EdgeOrder costs = PointClouds.costs(PointClouds.awkward(2 + seed / 4, seed), seed);
      List<List<Integer>> edges = PointClouds.sortedEdges(costs);
      List<Integer> path = new ArrayList<>(edges.get(0));
      while (path.size() < costs.samples()) {
        List<Integer> ends = List.of(path.get(0), path.get(path.size() - 1));
        List<Integer> edge =
            edges.stream()
                .filter(e -> !path.containsAll(e) && !Collections.disjoint(e, ends))
                .findFirst()
                .orElseThrow();
        path.add(
            edge.contains(ends.get(0)) ? 0 : path.size(),
            edge.get(path.contains(edge.get(0)) ? 1 : 0));
      }
      assertThat(PointClouds.pairs(Edges.along(GrownPath.through(costs))))
          .isEqualTo(PointClouds.pairs(Edges.along(path.stream().mapToInt(i -> i).toArray())));
    }
  }

  /** Tries every order, and every choice of signs if {@code signs} holds −1. */
  private static double shortest(double[][] x, int used, double[] last, int[] signs) {
    double best = used == (1 << x.length) - 1 ? 0 : Double.POSITIVE_INFINITY;
    for (int i = 0; i < x.length; i++) {
      for (int k = 0; k < signs.length && (used >> i & 1) == 0; k++) {
        double[] next = x[i].clone();
        for (int feature = 0; feature < next.length; feature++) {
          next[feature] *= signs[k];
        }
        best =
            Math.min(
                best,
                (used == 0 ? 0 : PointClouds.distance(last, next))
                    + shortest(x, used | 1 << i, next, signs));
      }
    }
    return best;
  }

  private static double length(Result result) {
    return (Double) result.diagnostics().details().get("path_length");
  }

  @Test
  void exactPathIsTheShortestOfAll() {
    for (int seed = 0; seed < 28; seed++) {
      double[][] x = PointClouds.awkward(2 + seed / 4, seed);
      Result result =
          Trial.groups(Trial.sorted(1, x.length - 1)).set("path", "exact").run("path-runs", x);
      double expected = shortest(x, 0, x[0], new int[] {1});
      assertThat(length(result)).isCloseTo(expected, within(1e-9 * expected));
    }
  }

  @Test
  void exactCoveringPathIsTheShortestOfAllOrdersAndSigns() {
    for (int seed = 0; seed < 20; seed++) {
      double[][] x = PointClouds.awkward(2 + seed / 4, seed);
      Result result = Trial.oneSample(x.length).set("path", "exact").run("path-runs", x);
      int[] order = (int[]) result.diagnostics().details().get("path_order");
      int[] signs = (int[]) result.diagnostics().details().get("path_signs");
      double[][] points = new double[x.length][];
      Arrays.setAll(
          points, i -> Arrays.stream(x[order[i]]).map(value -> signs[i] * value).toArray());
      double walked =
          IntStream.range(1, x.length)
              .mapToDouble(i -> PointClouds.distance(points[i - 1], points[i]))
              .sum();
      double expected = shortest(x, 0, x[0], new int[] {1, -1});
      assertThat(walked).isCloseTo(expected, within(1e-9 * expected));
      assertThat(length(result)).isCloseTo(expected, within(1e-9 * expected));
    }
  }

  @Test
  void exactPathRefusesTooManySamplesBeforeReadingThem() {
    Settings exact = Settings.DEFAULTS.with(PathSearch.SETTING, PathSearch.EXACT);
    assertThat(new Runs().obstacle(Hypothesis.oneSample(21), exact).orElseThrow())
        .contains("at most 20", "path greedy");
  }

  @Test
  void zeroIsALengthLikeAnyOther() {
    for (double scale : new double[] {1, 1e-9, 1e-200, 1e200}) {
      double[][] x =
          PointClouds.map(PointClouds.line(0, 0, 1, 1, 2, 2, 3, 3), value -> scale * value);
      Trial trial = Trial.groups(Trial.sorted(4, 4));
      for (String search : List.of("greedy", "exact")) {
        Result result = trial.set("path", search).run("path-runs", x);
        assertThat((int[]) result.diagnostics().details().get("path_order"))
            .hasSize(8)
            .doesNotHaveDuplicates();
        assertThat(length(result) / scale).isCloseTo(3, within(1e-12));
      }
      assertThat(
              (Double) trial.run("friedman-rafsky", x).diagnostics().details().get("tree_length")
                  / scale)
          .isCloseTo(3, within(1e-12));
    }
  }
}
