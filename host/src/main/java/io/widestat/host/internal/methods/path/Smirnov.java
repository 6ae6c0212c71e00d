package io.widestat.host.internal.methods.path;

import io.widestat.host.internal.design.Design;
import io.widestat.host.internal.distribution.SmirnovDistribution;
import io.widestat.host.internal.distribution.TailProbability;
import io.widestat.host.internal.methods.Context;
import io.widestat.host.internal.methods.PreparedTest;
import java.util.List;

/**
 * The largest difference between the two groups' distribution functions of the positions along a
 * Hamiltonian path. Biswas, Mukhopadhyay and Ghosh (2014), Biometrika 101, 913–926.
 */
final class Smirnov implements PathMethod {
  @Override
  public Description description() {
    return PathMethod.description(
        "path-ks",
        "Kolmogorov-Smirnov distance of the positions along a short path",
        Design.TWO_GROUPS);
  }

  @Override
  public PreparedTest along(SamplePath path, Context context) {
    int m = context.hypothesis().size(0);
    int n = context.hypothesis().size(1);
    return new PathTest(path, context.hypothesis()) {
      /** In units of 1/(mn), so that ties are exact. */
      @Override
      double read(byte[] sequence) {
        int gap = 0;
        int largest = 0;
        for (byte label : sequence) {
          gap += n - label * (m + n);
          largest = Math.max(largest, Math.abs(gap));
        }
        return largest;
      }

      @Override
      public double reported(double value) {
        return value / ((double) m * n);
      }

      @Override
      TailProbability exact(double observed) {
        long gap = Math.round(observed);
        return context.shared(
            TailProbability.class,
            List.of(name(), gap),
            () -> SmirnovDistribution.exact(m, n, gap));
      }

      @Override
      TailProbability asymptotic(double observed) {
        return SmirnovDistribution.asymptotic(m, n, Math.round(observed));
      }
    };
  }
}
