package io.widestat.engine.internal.checks;

import io.widestat.engine.internal.study.RawSamples;
import io.widestat.host.internal.design.Design;
import io.widestat.host.internal.design.Hypothesis;
import io.widestat.host.internal.distribution.LogTails;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Strata restrict the permutations and do not adjust the values. Where the groups are unbalanced
 * across them, the statistic mostly measures the strata: the test stays valid, and loses its power.
 */
final class StrataCheck implements Check {
  /** The least Cramér's V. */
  private static final double LEAST_ASSOCIATION = 0.2;

  /** Only stratified studies can draw this warning, so it can afford more than {@link #LEVEL}. */
  private static final double OWN_LEVEL = 0.01;

  @Override
  public Optional<String> warning(Evidence evidence) {
    Hypothesis hypothesis = evidence.hypothesis();
    if (!hypothesis.stratified() || hypothesis.design() == Design.LINEAR) {
      return Optional.empty();
    }
    List<int[]> strata = hypothesis.strata();
    int groups = hypothesis.groups();
    double n = hypothesis.samples();
    double chiSquared = 0;
    for (int[] stratum : strata) {
      int[] counts = new int[groups];
      for (int sample : stratum) {
        counts[hypothesis.group(sample)]++;
      }
      for (int group = 0; group < groups; group++) {
        double expected = stratum.length / n * hypothesis.size(group);
        chiSquared += (counts[group] - expected) * (counts[group] - expected) / expected;
      }
    }
    double association = Math.sqrt(chiSquared / n / (Math.min(groups, strata.size()) - 1));
    if (strata.size() < 2
        || association < LEAST_ASSOCIATION
        || LogTails.chiSquared(chiSquared, (groups - 1.0) * (strata.size() - 1))
            > Math.log(OWN_LEVEL)
        || !differ(strata, evidence)) {
      return Optional.empty();
    }
    return Optional.of(
        "the groups are unbalanced across the strata, and {@option strata} leaves the differences between strata in the values, where they can hide a real difference and lead the loadings; use {@option covariates}");
  }

  /** Strata with equal means, as after a correction for batches, hide nothing. */
  private static boolean differ(List<int[]> strata, Evidence evidence) {
    RawSamples raw = evidence.raw();
    if (raw == null) {
      return true;
    }
    int[] labels = new int[evidence.hypothesis().samples()];
    for (int s = 0; s < strata.size(); s++) {
      for (int sample : strata.get(s)) {
        labels[sample] = s;
      }
    }
    List<int[]> all = List.of(IntStream.range(0, labels.length).toArray());
    Dispersion dispersion =
        new Dispersion(new Grouping(labels, all, Collections.nCopies(strata.size(), "a stratum")));
    raw.statistics().prepared().forEach(dispersion::add);
    return dispersion.logPOfEqualMeans() <= Math.log(OWN_LEVEL);
  }
}
