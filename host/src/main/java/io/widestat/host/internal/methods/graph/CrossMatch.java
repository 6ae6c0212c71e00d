package io.widestat.host.internal.methods.graph;

import io.widestat.host.internal.data.Data;
import io.widestat.host.internal.design.Design;
import io.widestat.host.internal.design.Hypothesis;
import io.widestat.host.internal.distribution.CrossMatchDistribution;
import io.widestat.host.internal.distribution.TailProbability;
import io.widestat.host.internal.methods.Context;
import io.widestat.host.internal.methods.Diagnostics;
import io.widestat.host.internal.methods.NullDistribution;
import io.widestat.host.internal.methods.PreparedTest;
import io.widestat.host.internal.methods.Settings;
import io.widestat.kernels.internal.Statistic;
import java.util.Optional;

/**
 * The number a1 of mixed pairs in the perfect matching of least total length; few reject. Rosenbaum
 * (2005), J. R. Statist. Soc. B 67, 515–530. Of an odd number of samples one stays unmatched, and
 * the distributions are those of the rest.
 */
final class CrossMatch implements GraphMethod {
  private static final int MOST_SAMPLES = 10_000;

  @Override
  public Description description() {
    return GraphMethod.description(
            "cross-match", "Mixed pairs in the closest matching of the samples", Design.TWO_GROUPS)
        .under(NullDistribution.EXACT, NullDistribution.ASYMPTOTIC);
  }

  @Override
  public Optional<String> obstacle(Hypothesis hypothesis, Settings settings) {
    int samples = hypothesis.samples();
    if (samples > MOST_SAMPLES) {
      return Optional.of(
          "it matches at most %s samples, and there are %s; use path-runs, which is also exact"
              .formatted(MOST_SAMPLES, samples));
    }
    return Optional.empty();
  }

  @Override
  public double cost(Hypothesis hypothesis, long features, long draws, Settings settings) {
    return 3e3 * hypothesis.samples() * hypothesis.samples() + 5.0 * draws * hypothesis.samples();
  }

  @Override
  public PreparedTest prepare(Data data, Context context) {
    Hypothesis hypothesis = context.hypothesis();
    EdgeOrder costs = EdgeOrder.of(data, context);
    Edges pairs = Matching.of(costs);
    int[] sizes = new int[2];
    int left = hypothesis.samples() * (hypothesis.samples() - 1) / 2;
    for (int e = 0; e < pairs.count(); e++) {
      sizes[hypothesis.group(pairs.from()[e])]++;
      sizes[hypothesis.group(pairs.to()[e])]++;
      left -= pairs.from()[e] + pairs.to()[e];
    }
    int unmatched = left;
    return new PreparedTest() {
      @Override
      public Statistic statistic() {
        return pairs.lessMixed(0);
      }

      @Override
      public double reported(double value) {
        return Math.abs(value);
      }

      @Override
      public TailProbability tail(NullDistribution source, double observed) {
        return source == NullDistribution.EXACT
            ? CrossMatchDistribution.of(sizes[0], sizes[1]).tail(observed)
            : pairs.normalApproximation(0, sizes, 2).upper(observed);
      }

      @Override
      public void describe(Diagnostics diagnostics) {
        diagnostics.detail("matching_length", pairs.length(costs));
        if (Ties.inGraph(pairs, costs)) {
          diagnostics.warn(Ties.WARNING);
        }
        if (hypothesis.samples() % 2 == 1) {
          diagnostics.detail("unmatched_sample", unmatched);
        }
      }
    };
  }
}
