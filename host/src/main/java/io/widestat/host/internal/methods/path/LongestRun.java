package io.widestat.host.internal.methods.path;

import io.widestat.host.internal.design.Design;
import io.widestat.host.internal.distribution.LongestRunDistribution;
import io.widestat.host.internal.distribution.TailProbability;
import io.widestat.host.internal.methods.Context;
import io.widestat.host.internal.methods.PreparedTest;

/** T2, the longest run of either sign along a {@link CoveringPath}; a long one rejects. */
final class LongestRun implements PathMethod {
  @Override
  public Description description() {
    return PathMethod.description(
        "path-longest-run",
        "Longest run of one sign along a short covering path",
        Design.ONE_SAMPLE);
  }

  @Override
  public PreparedTest along(SamplePath path, Context context) {
    int n = context.hypothesis().samples();
    return new PathTest(path, context.hypothesis()) {
      @Override
      double read(byte[] sequence) {
        int run = 1;
        int longest = 1;
        for (int i = 1; i < n; i++) {
          run = 1 + run * (1 ^ sequence[i] ^ sequence[i - 1]);
          longest = Math.max(longest, run);
        }
        return longest;
      }

      @Override
      TailProbability exact(double observed) {
        return LongestRunDistribution.exact(n, (int) observed);
      }

      @Override
      TailProbability asymptotic(double observed) {
        return LongestRunDistribution.asymptotic(n, (int) observed);
      }
    };
  }
}
