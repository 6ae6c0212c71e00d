package io.widestat.engine.internal.run;

import io.widestat.engine.internal.result.Outcome;
import io.widestat.engine.internal.study.Study;
import io.widestat.engine.internal.study.design.Comparison;
import io.widestat.host.internal.analysis.Result;
import io.widestat.host.internal.data.Refusal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Tests each hypothesis of a study as a run of its own would, and joins the outcomes. */
final class Hypotheses {
  private Hypotheses() {}

  static Outcome test(Study whole, Scope scope, Runner runner) {
    List<Outcome.Section> sections = new ArrayList<>();
    Map<String, List<String>> labelsByWarning = new LinkedHashMap<>();
    Map<String, List<String>> labelsByNote = new LinkedHashMap<>();
    for (Comparison comparison : whole.comparisons()) {
      try {
        Runner own = runner.within("hypothesis-" + (sections.size() + 1));
        Outcome outcome = own.run(whole.of(comparison), scope);
        sections.add(new Outcome.Section(comparison, outcome, null));
        outcome
            .warnings()
            .forEach(
                text ->
                    labelsByWarning
                        .computeIfAbsent(text, key -> new ArrayList<>())
                        .add(comparison.label()));
      } catch (Refusal refusal) {
        if (refusal.endsRun()) {
          throw refusal;
        }
        sections.add(new Outcome.Section(comparison, null, refusal.reason()));
        labelsByNote
            .computeIfAbsent(refusal.reason(), key -> new ArrayList<>())
            .add(comparison.label());
      }
    }
    List<Outcome> outcomes =
        sections.stream().flatMap(section -> Stream.ofNullable(section.outcome())).toList();
    List<String> warnings =
        Comparison.lines(labelsByNote, sections.size(), " could not be tested: ");
    if (outcomes.isEmpty()) {
      throw new Refusal(String.join("; ", warnings));
    }
    warnings.addAll(0, whole.warnings());
    warnings.addAll(Comparison.lines(labelsByWarning, outcomes.size(), ": "));
    long features =
        outcomes.stream().mapToLong(outcome -> outcome.subject().features()).max().orElseThrow();
    return new Outcome(
        runner.specification(),
        Outcome.Subject.of(whole, features),
        runner.executor().device(runner.resources().backend()),
        warnings,
        adjusted(sections),
        List.of(),
        Double.NaN,
        sections);
  }

  /**
   * Returns all the results, each with the q-value among those of its method in every hypothesis.
   */
  private static List<Result> adjusted(List<Outcome.Section> sections) {
    List<Result> results = new ArrayList<>();
    Map<String, List<Integer>> placesByMethod = new HashMap<>();
    for (Outcome.Section section : sections) {
      Outcome outcome = section.outcome();
      for (Result result : outcome == null ? List.<Result>of() : outcome.results()) {
        placesByMethod
            .computeIfAbsent(result.method(), key -> new ArrayList<>())
            .add(results.size());
        results.add(
            result.ofHypothesis(section.comparison().contrast(), section.comparison().by()));
      }
    }
    for (List<Integer> places : placesByMethod.values()) {
      double[] q =
          Multiplicity.benjaminiHochberg(
              places.stream().mapToDouble(place -> results.get(place).pValue()).toArray());
      for (int i = 0; i < q.length; i++) {
        results.set(places.get(i), results.get(places.get(i)).withGlobalQ(q[i]));
      }
    }
    return results;
  }
}
