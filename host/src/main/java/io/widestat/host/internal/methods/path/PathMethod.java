package io.widestat.host.internal.methods.path;

import io.widestat.host.internal.data.Data;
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
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * A test of the labels along a Hamiltonian path or, for one sample, the signs along a covering
 * path.
 */
interface PathMethod extends Method {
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
  default boolean local() {
    return true;
  }

  @Override
  default List<Setting<?>> settings() {
    return List.of(Setting.METRIC, PathSearch.SETTING);
  }

  @Override
  default Set<NullDistribution> nullDistributions(Hypothesis hypothesis, Settings settings) {
    return hasExactNull(hypothesis, settings)
        ? Set.of(NullDistribution.EXACT, NullDistribution.ASYMPTOTIC)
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
