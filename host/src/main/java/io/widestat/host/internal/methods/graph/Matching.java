package io.widestat.host.internal.methods.graph;

import io.widestat.kernels.internal.threads.Cancellation;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jgrapht.Graph;
import org.jgrapht.alg.matching.blossom.v5.KolmogorovWeightedPerfectMatching;
import org.jgrapht.graph.DefaultWeightedEdge;
import org.jgrapht.graph.SimpleWeightedGraph;

/**
 * The perfect matching of least total length, by JGraphT's Blossom V.
 *
 * <p>The solver keeps several objects per edge, so it gets only a few likely edges per sample. Its
 * dual solution then prices all the others, and those that could shorten the matching are added
 * until there are none, which proves it the shortest. Everything here sees the samples in their
 * seeded order only, which therefore settles ties between matchings.
 */
final class Matching {
  /**
   * The solver's tolerance is an absolute 1e-9. With weights below 2^17 its rounding errors stay
   * under that, and in multiples of 2^−24 every real difference stays over it.
   */
  private static final int LARGEST_EXPONENT = 16;

  private static final double GRID = 0x1p-24;

  /** The most edges that a vertex gains at once. */
  private static final int BATCH = 6;

  private final EdgeOrder costs;

  /** The samples, by rank, and last a ghost at length 0 from all of them if their number is odd. */
  private final int vertices;

  private final int shift;
  private final Graph<Integer, DefaultWeightedEdge> graph =
      new SimpleWeightedGraph<>(DefaultWeightedEdge.class);

  private Matching(EdgeOrder costs) {
    this.costs = costs;
    vertices = costs.samples() + costs.samples() % 2;
    double largest = 0;
    for (int i = 0; i < costs.samples(); i++) {
      for (int j = 0; j < i; j++) {
        largest = Math.max(largest, costs.length(i, j));
      }
    }
    shift = LARGEST_EXPONENT - Math.getExponent(costs.rounded(largest));
  }

  /**
   * Returns the pairs. Of an odd number of samples, the one that suits the rest best is in none.
   */
  static Edges of(EdgeOrder costs) {
    int[] mates = new Matching(costs).solve();
    int[] lower =
        IntStream.range(0, mates.length)
            .filter(a -> a < mates[a] && mates[a] < costs.samples())
            .toArray();
    return new Edges(
        Arrays.stream(lower).map(costs::sample).toArray(),
        Arrays.stream(lower).map(a -> costs.sample(mates[a])).toArray());
  }

  private double weight(int a, int b) {
    return Math.max(a, b) == costs.samples()
        ? 0
        : Math.rint(Math.scalb(costs.betweenRanks(a, b), shift) / GRID) * GRID;
  }

  private int[] solve() {
    addLikelyEdges();
    while (true) {
      KolmogorovWeightedPerfectMatching<Integer, DefaultWeightedEdge> solver =
          new KolmogorovWeightedPerfectMatching<>(graph);
      int[] mates = new int[vertices];
      for (DefaultWeightedEdge edge : Cancellation.around(vertices > 1000, solver::getMatching)) {
        mates[graph.getEdgeSource(edge)] = graph.getEdgeTarget(edge);
      }
      Duals duals = new Duals(vertices, solver.getDualSolution().getDualVariables());
      if (!addLowest((a, b) -> duals.slack(a, b, weight(a, b)), -GRID / 4)) {
        return mates;
      }
    }
  }

  private void addLikelyEdges() {
    double[] means = new double[vertices];
    for (int a = 0; a < vertices; a++) {
      graph.addVertex(a);
      for (int b = 0; b < vertices; b++) {
        means[a] += weight(a, b) / vertices;
      }
      // Any perfect matching will do to make the problem solvable.
      if (a % 2 == 1) {
        add(a - 1, a);
      }
    }
    addLowest(this::weight, Double.POSITIVE_INFINITY);
    // In many dimensions a few hubs are nearest to everything, and only one sample can have each.
    addLowest((a, b) -> weight(a, b) - means[b], Double.POSITIVE_INFINITY);
  }

  /** Adds each vertex's edges of lowest score under a bound, and returns whether any was new. */
  private boolean addLowest(EdgeOrder.Lengths scores, double bound) {
    int before = graph.edgeSet().size();
    double[] lowest = new double[BATCH];
    int[] others = new int[BATCH];
    for (int a = 0; a < vertices; a++) {
      Cancellation.poll();
      Arrays.fill(lowest, bound);
      // Starting after the vertex itself spreads tied edges over all the others.
      for (int step = 1; step < vertices; step++) {
        int b = a + step < vertices ? a + step : a + step - vertices;
        double score = scores.between(a, b);
        if (score < lowest[BATCH - 1]) {
          int place = BATCH - 1;
          for (; place > 0 && score < lowest[place - 1]; place--) {
            lowest[place] = lowest[place - 1];
            others[place] = others[place - 1];
          }
          lowest[place] = score;
          others[place] = b;
        }
      }
      for (int place = 0; place < BATCH && lowest[place] < bound; place++) {
        add(Math.min(a, others[place]), Math.max(a, others[place]));
      }
    }
    return graph.edgeSet().size() > before;
  }

  private void add(int lower, int higher) {
    DefaultWeightedEdge edge = graph.addEdge(lower, higher);
    if (edge != null) {
      graph.setEdgeWeight(edge, weight(lower, higher));
    }
  }
}
