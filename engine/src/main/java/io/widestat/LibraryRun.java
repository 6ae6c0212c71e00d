package io.widestat;

import io.widestat.engine.internal.checks.DefaultMethodNote;
import io.widestat.engine.internal.result.Outcome;
import io.widestat.engine.internal.run.Runner;
import io.widestat.engine.internal.run.Scope;
import io.widestat.engine.internal.run.Screen;
import io.widestat.engine.internal.run.WholeMatrix;
import io.widestat.engine.internal.study.Study;
import io.widestat.engine.internal.study.sets.FeatureSets;
import io.widestat.host.internal.analysis.Inference;
import io.widestat.host.internal.analysis.Resources;
import io.widestat.host.internal.analysis.Result;
import io.widestat.host.internal.analysis.Specification;
import io.widestat.host.internal.methods.Setting;
import io.widestat.host.internal.resampling.Progress;
import io.widestat.host.internal.resampling.StoppingRule;
import io.widestat.kernels.internal.threads.Cancellation;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One call of the library, from its study to its results.
 *
 * @param warnings about the call itself, such as an option that it ignores
 */
record LibraryRun(
    Specification specification,
    Device device,
    WideTest.Listener listener,
    LibrarySpelling spelling,
    List<String> warnings) {

  /**
   * Opens a study, tests it and closes it.
   *
   * @param matcher finds the sets of a screen; null for the whole matrix
   * @param centred whether a centre was given, so that a test without groups is meant
   */
  List<TestResult> results(
      Supplier<Study> opener, @Nullable Function<Study, FeatureSets> matcher, boolean centred) {
    List<String> notes = new ArrayList<>();
    Outcome outcome =
        spelling.of(
            () -> {
              try (Study study = opener.get()) {
                Outcome found = run(study, matcher, notes);
                notes.addAll(0, study.notes());
                DefaultMethodNote.of(found).ifPresent(notes::add);
                if (!centred
                    && study.groups().isEmpty()
                    && study.hypothesis().isOneSample()
                    && study.comparisons().isEmpty()) {
                  warnings.add(
                      "without groups this is a one-sample test about 0; {@option grouping} gives groups, and {@option center} states the centre");
                }
                return found;
              }
            });
    warnings.addAll(device.warnings());
    Outcome spelled = outcome.spelled(spelling, warnings);
    List<String> spelledNotes = notes.stream().distinct().map(spelling::apply).toList();
    List<TestResult> results = new ArrayList<>();
    for (Outcome own :
        spelled.sections().isEmpty()
            ? List.of(spelled)
            : spelled.sections().stream()
                .flatMap(section -> Stream.ofNullable(section.outcome()))
                .toList()) {
      // The run's results are those of its hypotheses in turn, with their keys and global q-values.
      for (int i = 0; i < own.results().size(); i++) {
        results.add(
            new TestResult(
                spelled.results().get(results.size()),
                own,
                spelled.warnings(),
                spelledNotes,
                spelling == LibrarySpelling.SAMPLES));
      }
    }
    return List.copyOf(results);
  }

  private Outcome run(
      Study study, @Nullable Function<Study, FeatureSets> matcher, List<String> notes) {
    if (study.distances() != null
        && specification.settings().given().contains(Setting.METRIC.name())) {
      warnings.add("withMetric has no effect on distances that are given");
    }
    if (matcher == null && specification.inference().fwer()) {
      warnings.add("{@option fwer} has no effect outside a screen");
    }
    Scope scope =
        matcher == null
            ? new WholeMatrix()
            : new Screen(
                matcher.andThen(
                    sets -> {
                      notes.addAll(sets.notes());
                      return sets;
                    }));
    Progress progress = new Cancellable(listener, Thread.currentThread());
    Runner runner =
        new Runner(specification, new Resources(device.backend(), device.workers(), progress));
    Outcome outcome = Cancellation.during(progress::poll, () -> runner.run(study, scope));
    Inference inference = specification.inference();
    if (!inference.stopping().equals(StoppingRule.TEST)
        && !inference.joint()
        && outcome.results().stream().allMatch(result -> result.p().counts() == null)
        && outcome.results().stream().anyMatch(Result::tested)) {
      warnings.add(
          "withPermutations and withSequential have no effect, since the p-value needs no draws");
    }
    return outcome;
  }
}
