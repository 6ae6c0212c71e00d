package io.widestat.host.internal.methods.energy;

import io.widestat.host.internal.data.Data;
import io.widestat.host.internal.design.Design;
import io.widestat.host.internal.design.Hypothesis;
import io.widestat.host.internal.methods.Context;
import io.widestat.host.internal.methods.DataRequirements;
import io.widestat.host.internal.methods.Diagnostics;
import io.widestat.host.internal.methods.Method;
import io.widestat.host.internal.methods.PreparedTest;
import io.widestat.host.internal.methods.Setting;
import io.widestat.host.internal.methods.Settings;
import io.widestat.kernels.Metric;
import io.widestat.kernels.internal.PairwiseFunction;
import io.widestat.kernels.internal.SetStatistic;
import io.widestat.kernels.internal.Statistic;
import io.widestat.kernels.internal.arrays.Matrix;
import java.util.List;

/**
 * E = (mn/N)(2 mean distance between the groups − the two means within, zeros included), summed
 * over the pairs of groups. Székely and Rizzo (2004), InterStat 5. Half of it is the Cramér
 * statistic of Baringhaus and Franz (2004), J. Multivariate Anal. 88, 190–206.
 *
 * @param factor 1 for the energy statistic
 */
public record Energy(String name, String summary, double factor) implements Method {
  public static List<Method> all() {
    return List.of(
        new Energy("energy", "Mean distance between the groups against that within them", 1),
        new Energy("cramer", "Half the energy statistic, with the same p-value", 0.5));
  }

  @Override
  public Description description() {
    return new Description(name, summary, Design.TWO_GROUPS, Design.MORE_GROUPS)
        .reading(Setting.METRIC)
        .having(Trait.TAIL);
  }

  @Override
  public DataRequirements needs(Hypothesis hypothesis, Settings settings) {
    return DataRequirements.of(new PairwiseFunction.Distance(settings.get(Setting.METRIC)));
  }

  @Override
  public PreparedTest prepare(Data data, Context context) {
    Metric metric = context.settings().get(Setting.METRIC);
    return new Prepared(
        data.statistic(new SetStatistic.OfDistances(metric, weights(context.hypothesis()))));
  }

  private Matrix weights(Hypothesis hypothesis) {
    Matrix weights = new Matrix(hypothesis.groups(), hypothesis.groups());
    for (int a = 0; a < hypothesis.groups(); a++) {
      for (int b = 0; b < hypothesis.groups(); b++) {
        if (a != b) {
          double between = factor / (hypothesis.size(a) + hypothesis.size(b));
          weights.set(a, b, between);
          weights.set(a, a, weights.get(a, a) - between * hypothesis.size(b) / hypothesis.size(a));
        }
      }
    }
    return weights;
  }

  private record Prepared(Statistic statistic) implements PreparedTest {
    @Override
    public void describe(Diagnostics diagnostics) {
      if (diagnostics.tiedShare() > 0.5) {
        diagnostics.warn(
            "most permutations tie with the observed value, so the test has no power here: the samples are too few or nearly all equal, or one lies so far out that rounding hides the rest");
      }
    }
  }
}
