package io.widestat.host.internal.methods.path;

import io.widestat.host.internal.data.Data;
import io.widestat.host.internal.methods.Context;
import io.widestat.host.internal.methods.DataRequirements;
import io.widestat.host.internal.methods.Setting;
import io.widestat.host.internal.methods.graph.EdgeOrder;
import io.widestat.host.internal.methods.graph.Edges;
import io.widestat.host.internal.methods.graph.Ties;
import io.widestat.kernels.Metric;
import io.widestat.kernels.internal.PairwiseFunction;
import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.draws.CounterRandom;
import io.widestat.kernels.internal.metric.MetricFormula;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A short path that holds x_i or −x_i for each sample. Biswas, Mukhopadhyay and Ghosh (2015),
 * Statistica Sinica, doi:10.5705/ss.2014.155.
 *
 * <p>Each edge of a path may change the sign or keep it, whatever the others do. So the order is
 * that of an ordinary path under the lengths min(|x_i − x_j|, |x_i + x_j|), which no reflection of
 * the data changes, and an edge changes the sign where the second length is the smaller. Where they
 * are equal, seeded coins decide. Under symmetry the signs are then fair and independent of the
 * order, even for samples at the centre.
 */
final class CoveringPath {
  /**
   * Centring rounds: about 0.2, the values 0.1 and 0.3 miss being mirror images by 3e-17, while
   * equal values are at exactly 0. A length below this share of the samples' sizes is therefore 0.
   */
  private static final double NOISE = 0x1p-34;

  private final int samples;
  private final double[] direct;
  private final double[] mirrored;
  private final double[] noise;

  private CoveringPath(Matrix direct, Matrix mirrored) {
    samples = direct.rows();
    this.direct = direct.values();
    this.mirrored = mirrored.values();
    noise = new double[samples];
    Arrays.setAll(noise, i -> NOISE * mirrored.get(i, i));
  }

  /**
   * Returns what the path needs from the pass.
   *
   * @param directed whether the statistic depends on which end comes first
   */
  static DataRequirements needs(Metric metric, boolean directed) {
    return new DataRequirements(
        List.of(new PairwiseFunction.Distance(metric), new PairwiseFunction.Reflected(metric)),
        0,
        needsRadii(metric, directed) ? metric : null,
        false);
  }

  /** Only under an l_p metric does the distance from x to −x tell that from x to the centre. */
  private static boolean needsRadii(Metric metric, boolean directed) {
    return directed && Double.isNaN(MetricFormula.of(metric).exponent());
  }

  /**
   * Returns the path from its end nearer to the centre, with at most half its samples reflected.
   */
  static SamplePath of(Data data, Context context, boolean directed) {
    Metric metric = context.settings().get(Setting.METRIC);
    Matrix mirrored = data.matrix(new PairwiseFunction.Reflected(metric));
    CoveringPath lengths = new CoveringPath(data.distances(metric), mirrored);
    EdgeOrder costs = new EdgeOrder(lengths::shorter, context);
    int[] order =
        context.settings().get(PathSearch.SETTING) == PathSearch.EXACT
            ? ShortestPath.through(costs)
            : GrownPath.through(costs);
    int first = order[0];
    int last = order[order.length - 1];
    IntToDoubleFunction radius =
        needsRadii(metric, directed)
            ? i -> Objects.requireNonNull(data.radii())[i]
            : i -> mirrored.get(i, i);
    double firstRadius = costs.rounded(radius.applyAsDouble(first));
    double lastRadius = costs.rounded(radius.applyAsDouble(last));
    if (firstRadius == lastRadius
        ? costs.rank(last) < costs.rank(first)
        : lastRadius < firstRadius) {
      SamplePath.reverse(order);
    }
    byte[] reflected = lengths.reflections(order, costs, context.random("tied signs", 0));
    Edges edges = Edges.along(order);
    boolean tied =
        (directed && firstRadius == lastRadius)
            || IntStream.range(1, order.length)
                .anyMatch(at -> lengths.preference(order[at - 1], order[at], costs) == 0)
            || Ties.inGraph(edges, costs);
    return new SamplePath(order, reflected, edges.length(costs), tied);
  }

  private double shorter(int i, int j) {
    double length = Math.min(direct[i * samples + j], mirrored[i * samples + j]);
    return length < noise[i] + noise[j] ? 0 : length;
  }

  /** Is positive if an edge is shorter with a change of sign, and 0 if it is as long either way. */
  private int preference(int i, int j, EdgeOrder costs) {
    return Double.compare(
        costs.rounded(direct[i * samples + j]), costs.rounded(mirrored[i * samples + j]));
  }

  private byte[] reflections(int[] order, EdgeOrder costs, CounterRandom random) {
    // A coin per sample, not per edge, gives all the sets of a screen the same symmetry.
    boolean[] coins = new boolean[samples];
    for (int i = 0; i < samples; i++) {
      coins[i] = random.nextLong() < 0;
    }
    byte[] reflected = new byte[samples];
    int count = 0;
    for (int position = 1; position < samples; position++) {
      int i = order[position - 1];
      int j = order[position];
      int preference = preference(i, j, costs);
      boolean changes = preference == 0 ? coins[i] != coins[j] : preference > 0;
      reflected[position] = (byte) (reflected[position - 1] ^ (changes ? 1 : 0));
      count += reflected[position];
    }
    for (int position = 0; 2 * count > samples && position < samples; position++) {
      reflected[position] ^= 1;
    }
    return reflected;
  }
}
