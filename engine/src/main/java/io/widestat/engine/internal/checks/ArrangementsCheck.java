package io.widestat.engine.internal.checks;

import io.widestat.engine.internal.input.source.ReaderMessages;
import io.widestat.engine.internal.study.sets.FeatureSets;
import io.widestat.host.internal.analysis.Result;
import io.widestat.host.internal.design.Hypothesis;
import io.widestat.host.internal.methods.NullDistribution;
import io.widestat.host.internal.resampling.DrawCounts;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;

/** So few samples that even the most extreme arrangement of their labels is not significant. */
final class ArrangementsCheck implements Check {
  private static final String REMEDY =
      "; if the errors can be taken as normal, use {@option method permanova} with {@option null gaussian}";

  @Override
  public Optional<String> warning(Evidence evidence) {
    Hypothesis hypothesis = evidence.hypothesis();
    if (hypothesis.groups() < 2
        || hypothesis.stratified()
        || hypothesis.samples() < hypothesis.groups() + 2) {
      return Optional.empty();
    }
    double equivalent = relabellings(hypothesis.sizes());
    long arrangements = 0;
    Set<String> limited = new HashSet<>();
    for (Result result : evidence.results()) {
      DrawCounts counts = result.p().counts();
      if (counts != null && result.p().source() == NullDistribution.ENUMERATED) {
        arrangements = counts.draws();
        if (counts.exceedances() <= equivalent && !evidence.significant(result)) {
          limited.add(String.valueOf(result.key().set()));
        }
      }
    }
    String cause = "the " + arrangements + " arrangements of the samples, not the data, limit ";
    if (arrangements > 0
        && equivalent / arrangements > evidence.specification().alpha()
        && evidence.results().stream().noneMatch(evidence::significant)) {
      return Optional.of(cause + "every p-value" + REMEDY);
    }
    FeatureSets sets = evidence.sets();
    if (sets == null || limited.isEmpty()) {
      return Optional.empty();
    }
    // Among many null sets some are the most extreme by chance; those are not held back.
    Grouping grouping = Grouping.of(evidence);
    double level = Math.log(LEVEL / sets.sets().size());
    long strong =
        sets.sets().stream()
            .filter(set -> limited.contains(set.name()))
            .filter(set -> Dispersion.of(grouping, sets, set).logPOfEqualMeans() <= level)
            .count();
    return strong == 0
        ? Optional.empty()
        : Optional.of(
            cause
                + "the q-value of "
                + ReaderMessages.count(strong, "set")
                + " with a large difference"
                + REMEDY);
  }

  /** Returns in how many ways groups of equal size can swap their names. */
  private static double relabellings(int[] sizes) {
    double ways = 1;
    for (int group = 0; group < sizes.length; group++) {
      int equal = 0;
      for (int earlier = 0; earlier <= group; earlier++) {
        equal += sizes[earlier] == sizes[group] ? 1 : 0;
      }
      ways *= equal;
    }
    return ways;
  }
}
