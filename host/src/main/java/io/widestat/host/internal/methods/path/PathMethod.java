package io.widestat.host.internal.methods.path;

import io.widestat.host.internal.data.Data;
import io.widestat.host.internal.design.Design;
import io.widestat.host.internal.design.Hypothesis;
import io.widestat.host.internal.methods.Context;
import io.widestat.host.internal.methods.DataRequirements;
import io.widestat.host.internal.methods.Method;
import io.widestat.host.internal.methods.NullDistribution;
import io.widestat.host.internal.methods.PreparedTest;
import io.widestat.host.internal.methods.Setting;
import io.widestat.host.internal.methods.Settings;
import io.widestat.kernels.Metric;
import io.widestat.kernels.internal.PairwiseFunction;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * A test of the labels along a Hamiltonian path or, for one sample, the signs along a covering
 * path.
 */
public interface PathMethod extends Method {
  /** A caller's own scores for {@code path-signed-rank}. The array must not change afterwards. */
  Setting<double[]> SCORES =
      new Setting<>(
          "path-scores",
          null,
          "One score per position on the covering path, from the end nearer to the centre; default 1 to n.",
          double[].class,
          new double[0],
          text -> Arrays.stream(text.split(",", -1)).mapToDouble(Double::parseDouble).toArray());

  static List<Method> all() {
    return List.of(
        new Runs(),
        new RankSum(),
        new Smirnov(),
        new LongestRun(),
        new SignedScores("path-sign", "Sign test along a short covering path", false),
        new SignedScores("path-signed-rank", "Signed-rank test along a short covering path", true));
  }

  /** Returns a description with what these tests have in common. */
  static Description description(String name, String summary, Design... designs) {
    return new Description(name, summary, designs)
        .reading(Setting.METRIC, PathSearch.SETTING)
        .under(NullDistribution.EXACT, NullDistribution.ASYMPTOTIC)
        .having(Trait.LOCAL);
  }

  /** Returns the test along a path. */
  PreparedTest along(SamplePath path, Context context);

  /** Returns whether the statistic depends on which end of the path comes first. */
  default boolean directed() {
    return false;
  }

  /** Returns whether the exact distribution is within its limits. */
  default boolean hasExactNull(Hypothesis hypothesis, Settings settings) {
    return true;
  }

  @Override
  default Set<NullDistribution> nullDistributions(Hypothesis hypothesis, Settings settings) {
    return hasExactNull(hypothesis, settings)
        ? description().nulls()
        : Set.of(NullDistribution.ASYMPTOTIC);
  }

  @Override
  default Optional<String> obstacle(Hypothesis hypothesis, Settings settings) {
    return settings.get(PathSearch.SETTING).obstacle(hypothesis);
  }

  @Override
  default DataRequirements needs(Hypothesis hypothesis, Settings settings) {
    Metric metric = settings.get(Setting.METRIC);
    return hypothesis.isOneSample()
        ? CoveringPath.needs(metric, directed())
        : DataRequirements.of(new PairwiseFunction.Distance(metric));
  }

  @Override
  default double cost(Hypothesis hypothesis, long features, long draws, Settings settings) {
    return settings.get(PathSearch.SETTING).cost(hypothesis.samples())
        + 10.0 * draws * hypothesis.samples();
  }

  @Override
  default PreparedTest prepare(Data data, Context context) {
    return along(
        context.hypothesis().isOneSample()
            ? CoveringPath.of(data, context, directed())
            : SamplePath.hamiltonian(data, context),
        context);
  }
}
