package io.widestat.host.internal.methods.path;

import io.widestat.host.internal.design.Design;
import io.widestat.host.internal.design.Hypothesis;
import io.widestat.host.internal.distribution.DiscreteDistribution;
import io.widestat.host.internal.distribution.NormalApproximation;
import io.widestat.host.internal.distribution.RunsDistribution;
import io.widestat.host.internal.distribution.TailProbability;
import io.widestat.host.internal.methods.Context;
import io.widestat.host.internal.methods.PreparedTest;
import io.widestat.host.internal.methods.Settings;
import io.widestat.host.internal.methods.graph.Edges;

/**
 * The number of runs of labels along a Hamiltonian path, or of signs along a covering path; few
 * reject. Biswas, Mukhopadhyay and Ghosh (2014), Biometrika 101, 913–926, and T1 of their
 * one-sample paper (see {@link CoveringPath}).
 */
final class Runs implements PathMethod {
  @Override
  public Description description() {
    return PathMethod.description(
        "path-runs",
        "Runs of labels or signs along a short path through the samples",
        Design.ONE_SAMPLE,
        Design.TWO_GROUPS,
        Design.MORE_GROUPS);
  }

  @Override
  public boolean hasExactNull(Hypothesis hypothesis, Settings settings) {
    return hypothesis.groups() <= 2 || hypothesis.samples() <= RunsDistribution.MOST_SAMPLES;
  }

  @Override
  public PreparedTest along(SamplePath path, Context context) {
    Hypothesis hypothesis = context.hypothesis();
    int n = hypothesis.samples();
    return new PathTest(path, hypothesis) {
      @Override
      double read(byte[] sequence) {
        int runs = 1;
        for (int i = 1; i < n; i++) {
          runs += -(sequence[i] ^ sequence[i - 1]) >>> 31;
        }
        return -runs;
      }

      @Override
      public double reported(double value) {
        return -value;
      }

      @Override
      TailProbability exact(double observed) {
        return context
            .shared(
                DiscreteDistribution.class,
                name(),
                () ->
                    hypothesis.flipsSigns()
                        ? RunsDistribution.ofSigns(n)
                        : RunsDistribution.of(hypothesis.sizes()))
            .tail(observed);
      }

      @Override
      TailProbability asymptotic(double observed) {
        NormalApproximation distribution =
            hypothesis.flipsSigns()
                ? new NormalApproximation(-(n + 1) / 2.0, (n - 1) / 4.0, 1)
                : Edges.along(path.order()).normalApproximation(-1, hypothesis.sizes(), 1);
        return distribution.upper(observed);
      }
    };
  }
}
