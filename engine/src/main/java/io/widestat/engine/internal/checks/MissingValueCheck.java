package io.widestat.engine.internal.checks;

import io.widestat.engine.internal.study.RawSamples;
import java.util.Arrays;
import java.util.Optional;

/** One group has more missing values, and filling in the mean pulls its samples together. */
final class MissingValueCheck implements Check {
  /** In the square root of the share, whose variance is stable: 0 and 0.04%, or 4% and 4.8%. */
  private static final double LEAST_DIFFERENCE = 0.02;

  /** With a smaller share of complete features, dropping the others is no remedy. */
  private static final double LEAST_COMPLETE = 0.1;

  @Override
  public Optional<String> warning(Evidence evidence) {
    RawSamples raw = evidence.raw();
    if (raw == null
        || !raw.filled()
        || evidence.results().stream().allMatch(r -> r.method().equals(SpreadCheck.REMEDY))) {
      return Optional.empty();
    }
    double[] shares = raw.statistics().missingShares();
    double[] roots = new double[shares.length];
    Arrays.setAll(roots, i -> Math.sqrt(shares[i]));
    Grouping grouping = Grouping.of(evidence);
    return grouping
        .difference(roots, LEAST_DIFFERENCE, LEVEL, 1)
        .map(
            found ->
                "the share of missing values differs by group: about "
                    + percent(grouping.mean(shares, found.higher()))
                    + " in "
                    + grouping.name(found.higher())
                    + " and "
                    + percent(grouping.mean(shares, found.lower()))
                    + " in "
                    + grouping.name(found.lower())
                    + ", so filling in means gives the groups different spreads, which a test can take for a finding; use "
                    + remedy(evidence, raw.statistics().completeShare()));
  }

  private static String remedy(Evidence evidence, double complete) {
    String drop =
        "{@option missing drop}, which keeps about " + percent(complete) + " of the features";
    return SpreadCheck.remedy(evidence)
        .map(method -> complete < LEAST_COMPLETE ? method : method + ", or " + drop)
        .orElse(drop);
  }

  private static String percent(double share) {
    return Math.round(1000 * share) / 10.0 + "%";
  }
}
