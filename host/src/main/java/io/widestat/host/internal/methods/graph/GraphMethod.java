package io.widestat.host.internal.methods.graph;

import io.widestat.host.internal.design.Design;
import io.widestat.host.internal.design.Hypothesis;
import io.widestat.host.internal.methods.DataRequirements;
import io.widestat.host.internal.methods.Method;
import io.widestat.host.internal.methods.NullDistribution;
import io.widestat.host.internal.methods.Setting;
import io.widestat.host.internal.methods.Settings;
import io.widestat.kernels.internal.PairwiseFunction;
import java.util.List;

/**
 * A test that counts the edges between groups in a sparse graph, which is built without the labels.
 */
public interface GraphMethod extends Method {
  static List<Method> all() {
    return List.of(new SpanningTree(), new NearestNeighbors(), new CrossMatch());
  }

  /** Returns a description with what these tests have in common. */
  static Description description(String name, String summary, Design... designs) {
    return new Description(name, summary, designs)
        .reading(Setting.METRIC)
        .under(NullDistribution.ASYMPTOTIC)
        .having(Trait.TAIL, Trait.LOCAL);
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
