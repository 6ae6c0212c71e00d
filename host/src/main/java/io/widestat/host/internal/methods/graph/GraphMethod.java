package io.widestat.host.internal.methods.graph;

import io.widestat.host.internal.design.Hypothesis;
import io.widestat.host.internal.methods.DataRequirements;
import io.widestat.host.internal.methods.Method;
import io.widestat.host.internal.methods.NullDistribution;
import io.widestat.host.internal.methods.Setting;
import io.widestat.host.internal.methods.Settings;
import io.widestat.kernels.internal.PairwiseFunction;
import java.util.List;
import java.util.Set;

/**
 * A test that counts the edges between groups in a sparse graph, which is built without the labels.
 */
interface GraphMethod extends Method {

  @Override
  default boolean local() {
    return true;
  }

  @Override
  default List<Setting<?>> settings() {
    return List.of(Setting.METRIC);
  }

  @Override
  default Set<NullDistribution> nullDistributions(Hypothesis hypothesis, Settings settings) {
    return Set.of(NullDistribution.ASYMPTOTIC);
  }

  @Override
  default boolean hasTail() {
    return true;
  }

  @Override
  default DataRequirements needs(Hypothesis hypothesis, Settings settings) {

    return DataRequirements.of(new PairwiseFunction.Distance(settings.get(Setting.METRIC)));
  }

  @Override
  default double cost(Hypothesis hypothesis, long features, long draws, Settings settings) {
    return 10.0 * hypothesis.samples() * (hypothesis.samples() + draws);
  }
}
