package io.widestat.host.internal.methods;

import io.widestat.host.internal.design.Hypothesis;
import java.util.Optional;

/** The limits of the one-sample tests that need more samples than features. */
public final class TallData {
  private TallData() {}

  public static DataRequirements needs(Hypothesis hypothesis) {

    return DataRequirements.values(hypothesis.samples() - 1L);
  }

  public static Optional<String> obstacle(Hypothesis hypothesis, long features) {
    if (features >= hypothesis.samples()) {
      return Optional.of(
          "it needs more samples than features, and there are only "
              + hypothesis.samples()
              + " samples; use a method for wide data, such as path-runs or chen-qin");
    }
    return Optional.empty();
  }

  /**
   * Adds the degrees of freedom of the χ² distribution, where it was used, and says where it is
   * poor.
   */
  public static void describeChiSquared(int samples, int degrees, Diagnostics diagnostics) {
    if (diagnostics.source() == NullDistribution.ASYMPTOTIC) {
      diagnostics.detail("degrees_of_freedom", degrees);
      if (samples < 10 * degrees) {
        diagnostics.warn(
            "with fewer than 10 samples per feature the chi-squared distribution gives p-values that tend to be too large; {@option null permutation} is exact");
      }
    }
  }
}
