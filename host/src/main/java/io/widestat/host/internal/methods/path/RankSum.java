package io.widestat.host.internal.methods.path;

import io.widestat.host.internal.design.Design;
import io.widestat.host.internal.design.Hypothesis;
import io.widestat.host.internal.distribution.DiscreteDistribution;
import io.widestat.host.internal.distribution.NormalApproximation;
import io.widestat.host.internal.distribution.RankSumDistribution;
import io.widestat.host.internal.distribution.TailProbability;
import io.widestat.host.internal.methods.Context;
import io.widestat.host.internal.methods.PreparedTest;
import io.widestat.host.internal.methods.Settings;

/**
 * max(U, mn − U), for the Mann–Whitney count U of the positions along a Hamiltonian path. Biswas,
 * Mukhopadhyay and Ghosh (2014), Biometrika 101, 913–926.
 */
final class RankSum implements PathMethod {
  @Override
  public Description description() {
    return PathMethod.description(
        "path-wilcoxon",
        "Wilcoxon's rank sum of the positions along a short path",
        Design.TWO_GROUPS);
  }

  @Override
  public boolean hasExactNull(Hypothesis hypothesis, Settings settings) {
    return RankSumDistribution.covers(hypothesis.size(0), hypothesis.size(1));
  }

  @Override
  public PreparedTest along(SamplePath path, Context context) {
    int m = context.hypothesis().size(0);
    int n = context.hypothesis().size(1);
    return new PathTest(path, context.hypothesis()) {
      @Override
      double read(byte[] sequence) {
        int positions = 0;
        for (int i = 0; i < sequence.length; i++) {
          positions += i * sequence[i];
        }
        int u = positions - n * (n - 1) / 2;
        return Math.max(u, m * n - u);
      }

      @Override
      TailProbability exact(double observed) {
        return context
            .shared(DiscreteDistribution.class, name(), () -> RankSumDistribution.of(m, n))
            .tail(observed);
      }

      @Override
      TailProbability asymptotic(double observed) {
        return new NormalApproximation(m / 2.0 * n, m / 12.0 * n * (m + n + 1), 1)
            .twoSided(observed);
      }
    };
  }
}
