package io.widestat.host.internal.methods.mean;

import io.widestat.host.internal.data.Refusal;
import io.widestat.host.internal.design.Hypothesis;
import io.widestat.host.internal.methods.Method;
import io.widestat.host.internal.methods.NullDistribution;
import io.widestat.host.internal.methods.Settings;
import java.util.Optional;
import java.util.Set;

/**
 * What the tests of means share: one or two groups, and a distribution for normal or large samples.
 */
interface MeanMethod extends Method {

  @Override
  default Set<NullDistribution> nullDistributions(Hypothesis hypothesis, Settings settings) {
    return Set.of(NullDistribution.ASYMPTOTIC);
  }

  /**
   * Returns the obstacle of a design that leaves fewer degrees of freedom than the variance
   * estimate takes.
   */
  static Optional<String> tooFewDegrees(Hypothesis hypothesis, int least) {
    if (new Contrast(hypothesis).degrees() < least) {
      return Optional.of(
          "it needs at least %s samples to estimate its variance, and there are %s; use %s"
              .formatted(least + hypothesis.groups(), hypothesis.samples(), fallback(hypothesis)));
    }
    return Optional.empty();
  }

  /** Returns a method that applies to any size and any data. */
  static String fallback(Hypothesis hypothesis) {
    return hypothesis.isOneSample() ? "path-runs" : "energy";
  }

  /** Returns the refusal of data that do not vary at all. */
  static Refusal constant(Hypothesis hypothesis) {
    return new Refusal(
        (hypothesis.isOneSample() ? "every value equals the centre" : "every feature is constant")
            + ", so there is nothing to test");
  }
}
