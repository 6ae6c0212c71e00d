package io.widestat.host.internal.methods.graph;

import io.widestat.host.internal.analysis.FeaturePass;
import io.widestat.host.internal.analysis.MethodRegistry;
import io.widestat.host.internal.analysis.Trial;
import io.widestat.host.internal.design.Hypothesis;
import io.widestat.host.internal.methods.Context;
import io.widestat.host.internal.methods.Method;
import io.widestat.host.internal.methods.PreparedTest;
import io.widestat.host.internal.methods.Settings;
import io.widestat.kernels.internal.Statistic;
import io.widestat.kernels.internal.arrays.Slab;
import io.widestat.kernels.internal.cpu.plain.PlainBackend;
import io.widestat.kernels.internal.draws.Labels;
import io.widestat.kernels.internal.threads.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** Seeded points and their costs, for the tests of paths and graphs. */
public final class PointClouds {
  private PointClouds() {}

  public static double[][] gaussian(int samples, int features, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    return map(new double[samples][features], zero -> random.nextGaussian());
  }

  public static double[][] map(double[][] points, DoubleUnaryOperator change) {
    return Arrays.stream(points)
        .map(point -> Arrays.stream(point).map(change).toArray())
        .toArray(double[][]::new);
  }

  public static double[][] line(double... values) {
    return Arrays.stream(values).mapToObj(value -> new double[] {value}).toArray(double[][]::new);
  }

  /** By turns: a plane, a lattice full of ties, hubs in many dimensions, and far clusters. */
  public static double[][] awkward(int samples, int seed) {
    double[][] points = gaussian(samples, seed % 4 == 2 ? 40 : 2, seed);
    for (int i = 0; i < samples; i++) {
      for (int k = 0; k < points[i].length; k++) {
        double value = points[i][k];
        points[i][k] =
            switch (seed % 4) {
              case 1 -> Math.rint(value);
              case 2 -> value * (1 + i);
              case 3 -> value + 1000 * (i % 3);
              default -> value;
            };
      }
    }
    return points;
  }

  public static double distance(double[] x, double[] y) {
    double sum = 0;
    for (int k = 0; k < x.length; k++) {
      sum += (x[k] - y[k]) * (x[k] - y[k]);
    }
    return Math.sqrt(sum);
  }

  public static Context context(Hypothesis hypothesis, Settings settings, long seed) {
    Workers workers = new Workers(1);
    return Trial.of(hypothesis)
        .with(settings)
        .seed(seed)
        .context(new PlainBackend(workers), workers);
  }

  public static EdgeOrder costs(double[][] points, long seed) {
    return new EdgeOrder(
        (i, j) -> distance(points[i], points[j]),
        context(Hypothesis.oneSample(points.length), Settings.DEFAULTS, seed));
  }

  /** Returns every edge, with its lower sample first, from the cheapest. */
  public static List<List<Integer>> sortedEdges(EdgeOrder costs) {
    List<List<Integer>> edges = new ArrayList<>();
    for (int j = 0; j < costs.samples(); j++) {
      for (int i = 0; i < j; i++) {
        edges.add(List.of(i, j));
      }
    }
    edges.sort(
        (e, f) ->
            e.equals(f) ? 0 : costs.precedes(e.get(0), e.get(1), f.get(0), f.get(1)) ? -1 : 1);
    return edges;
  }

  /** Takes all edges in order, skipping any that closes a cycle or passes a degree. */
  public static Set<List<Integer>> kruskal(EdgeOrder costs, int largestDegree) {
    int[] component = IntStream.range(0, costs.samples()).toArray();
    int[] degree = new int[component.length];
    Set<List<Integer>> taken = new HashSet<>();
    for (List<Integer> edge : sortedEdges(costs)) {
      int a = component[edge.get(0)];
      int b = component[edge.get(1)];
      if (a != b && edge.stream().allMatch(end -> degree[end] < largestDegree)) {
        taken.add(edge);
        edge.forEach(end -> degree[end]++);
        Arrays.setAll(component, i -> component[i] == a ? b : component[i]);
      }
    }
    return taken;
  }

  public static Set<List<Integer>> pairs(Edges edges) {
    Set<List<Integer>> pairs = new HashSet<>();
    for (int e = 0; e < edges.count(); e++) {
      pairs.add(
          List.of(
              Math.min(edges.from()[e], edges.to()[e]), Math.max(edges.from()[e], edges.to()[e])));
    }
    return pairs;
  }

  /** Returns every labelling with these group sizes or, for one size, every choice of signs. */
  public static List<byte[]> labellings(int... sizes) {
    int n = Arrays.stream(sizes).sum();
    int base = Math.max(2, sizes.length);
    List<byte[]> all = new ArrayList<>();
    for (int code = 0; code < Math.pow(base, n); code++) {
      byte[] labels = new byte[n];
      int[] counts = new int[base];
      for (int i = 0, rest = code; i < n; i++, rest /= base) {
        labels[i] = (byte) (rest % base);
        counts[labels[i]]++;
      }
      if (sizes.length == 1 || Arrays.equals(counts, sizes)) {
        all.add(labels);
      }
    }
    return all;
  }

  public static PreparedTest prepare(String name, double[][] points, Context context) {
    Method method = MethodRegistry.find(name);
    return method.prepare(
        FeaturePass.of(
            Slab.ofSamples(points),
            method.needs(context.hypothesis(), context.settings()),
            context.backend()),
        context);
  }

  public static double value(PreparedTest test, byte[] labels) {
    return ((Statistic.Computed) test.statistic()).evaluate(Labels.of(labels))[0];
  }
}
