package io.widestat.engine.internal.checks;

import io.widestat.engine.internal.input.source.ReaderMessages;
import io.widestat.engine.internal.study.RawSamples;
import io.widestat.engine.internal.study.sets.FeatureSets;
import io.widestat.host.internal.analysis.MethodRegistry;
import io.widestat.host.internal.analysis.Result;
import io.widestat.host.internal.methods.Method;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;

/**
 * A finding that unequal spreads could explain. A permutation test asks whether the groups have one
 * distribution, but its result is read as a difference of means. Where the means plainly differ as
 * well, that reading is right and nothing is said.
 */
final class SpreadCheck implements Check {
  /** The test of means that allows for unequal spreads. */
  static final String REMEDY = "chen-qin";

  private static final double LEAST_RATIO = 1.05;

  @Override
  public Optional<String> warning(Evidence evidence) {
    int[] sizes = evidence.hypothesis().sizes();
    // A numeric covariate may account for the spread, which is measured without it.
    if (!evidence.comparesWithinLevels() || evidence.ran(REMEDY)) {
      return Optional.empty();
    }
    boolean balanced = Arrays.stream(sizes).allMatch(size -> size == sizes[0]);
    Set<String> methods = new LinkedHashSet<>();
    Set<String> found = new HashSet<>();
    for (Result result : evidence.results()) {
      if (evidence.significant(result)
          && (!balanced
              || MethodRegistry.named(result.method())
                  .map(method -> !method.has(Method.Trait.MEANS_ONLY))
                  .orElse(true))) {
        methods.add(result.method());
        found.add(String.valueOf(result.key().set()));
      }
    }
    if (found.isEmpty()) {
      return Optional.empty();
    }
    FeatureSets sets = evidence.sets();
    String advice = remedy(evidence).map(text -> "; to test the means, use " + text).orElse("");
    return (sets == null ? inWhole(evidence) : inSets(evidence, sets, found))
        .map(
            seen ->
                seen
                    + ", which can make "
                    + (methods.size() > 3 ? "a test" : String.join(" and ", methods))
                    + " significant though the means are equal"
                    + advice);
  }

  /** Returns the options that test the means alone, if the design has any. */
  static Optional<String> remedy(Evidence evidence) {
    String method = "{@option method " + REMEDY + "}";
    return evidence.comparesWithinLevels()
        ? Optional.of(
            evidence.hypothesis().groups() == 2 ? method : method + " with {@option pairwise}")
        : Optional.empty();
  }

  private static Optional<String> inWhole(Evidence evidence) {
    RawSamples raw = evidence.raw();
    if (raw == null) {
      return Optional.empty();
    }
    Grouping grouping = Grouping.of(evidence);
    Dispersion dispersion = new Dispersion(grouping);
    raw.statistics().prepared().forEach(dispersion::add);
    return explains(dispersion, LEVEL)
        .map(groups -> "the spreads differ: " + describe(grouping, dispersion, groups));
  }

  private static Optional<String> inSets(Evidence evidence, FeatureSets sets, Set<String> found) {
    Grouping grouping = Grouping.of(evidence);
    int concerned = 0;
    double largest = 0;
    String example = "";
    for (FeatureSets.FeatureSet set : sets.sets()) {
      if (!found.contains(set.name())) {
        continue;
      }
      Dispersion dispersion = Dispersion.of(grouping, sets, set);
      // A set can be significant for its chance spread, so the level is shared among them all.
      Optional<Grouping.Difference> groups = explains(dispersion, LEVEL / sets.sets().size());
      concerned += groups.isPresent() ? 1 : 0;
      if (groups.isPresent() && dispersion.ratio(groups.get()) > largest) {
        largest = dispersion.ratio(groups.get());
        example =
            ReaderMessages.quote(set.name()) + " " + describe(grouping, dispersion, groups.get());
      }
    }
    return concerned == 0
        ? Optional.empty()
        : Optional.of(
            "the spreads differ in "
                + concerned
                + " of "
                + ReaderMessages.count(found.size(), "significant set")
                + ": in "
                + example);
  }

  private static Optional<Grouping.Difference> explains(Dispersion dispersion, double level) {
    return dispersion
        .unequal(LEAST_RATIO, level)
        .filter(groups -> dispersion.logPOfEqualMeans() > Math.log(level));
  }

  private static String describe(
      Grouping grouping, Dispersion dispersion, Grouping.Difference groups) {
    double ratio = dispersion.ratio(groups);
    return ratio > 1e6
        ? grouping.name(groups.higher())
            + " varies and "
            + grouping.name(groups.lower())
            + " does not"
        : grouping.name(groups.higher())
            + " has "
            + Math.round(100 * ratio) / 100.0
            + " times the spread of "
            + grouping.name(groups.lower());
  }
}
