package io.widestat.host.internal.methods.path;

import io.widestat.host.internal.data.Refusal;
import io.widestat.host.internal.design.Design;
import io.widestat.host.internal.design.Hypothesis;
import io.widestat.host.internal.distribution.DiscreteDistribution;
import io.widestat.host.internal.distribution.TailProbability;
import io.widestat.host.internal.methods.Context;
import io.widestat.host.internal.methods.PreparedTest;
import io.widestat.host.internal.methods.Setting;
import io.widestat.host.internal.methods.Settings;
import io.widestat.kernels.internal.Statistic;
import java.util.Arrays;

/**
 * max(T0, Σa − T0), where T0 adds the scores a(i) of the positions i at which a {@link
 * CoveringPath} holds the sample and not its reflection.
 *
 * @param ranked whether a(i) is i or the caller's own, and not 1
 */
record SignedScores(String name, String summary, boolean ranked) implements PathMethod {
  @Override
  public Description description() {
    Description test = PathMethod.description(name, summary, Design.ONE_SAMPLE);
    return ranked ? test.reading(Setting.METRIC, PathSearch.SETTING, SCORES) : test;
  }

  @Override
  public boolean directed() {
    return ranked;
  }

  private PositionScores scores(Hypothesis hypothesis, Settings settings) {
    double[] given = settings.get(SCORES);
    boolean own = ranked && settings.given().contains(SCORES.name());
    if (own && given.length != hypothesis.samples()) {
      throw new Refusal(
          "there are %s scores for %s samples; give one per position on the path"
              .formatted(given.length, hypothesis.samples()));
    }
    double[] values = new double[hypothesis.samples()];
    Arrays.setAll(values, i -> own ? given[i] : ranked ? i + 1 : 1);
    return PositionScores.of(values);
  }

  @Override
  public boolean hasExactNull(Hypothesis hypothesis, Settings settings) {
    return scores(hypothesis, settings).hasExactNull();
  }

  @Override
  public PreparedTest along(SamplePath path, Context context) {
    PositionScores scores =
        context.shared(
            PositionScores.class, name, () -> scores(context.hypothesis(), context.settings()));
    double[] a = scores.values();
    return new PathTest(path, context.hypothesis()) {
      @Override
      double read(byte[] sequence) {
        double reflected = 0;
        for (int i = 0; i < a.length; i++) {
          reflected += a[i] * sequence[i];
        }
        return Math.max(reflected, scores.sum() - reflected);
      }

      @Override
      public Statistic statistic() {
        // The scores may have any scale.
        return new Statistic.Tolerant(
            path.statistic(this::read), observed -> 1e-11 * scores.size());
      }

      @Override
      TailProbability exact(double observed) {
        return context
            .shared(DiscreteDistribution.class, name, scores::exactNull)
            .tail(scores.inUnits(observed));
      }

      @Override
      TailProbability asymptotic(double observed) {
        return scores.normalTail(observed);
      }
    };
  }
}
