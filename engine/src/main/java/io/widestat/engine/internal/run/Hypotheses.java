package io.widestat.engine.internal.run;

import io.widestat.engine.internal.result.Outcome;
import io.widestat.engine.internal.study.Study;
import io.widestat.engine.internal.study.design.Comparison;
import io.widestat.engine.internal.study.design.GroupedMessages;
import io.widestat.host.internal.analysis.Result;
import io.widestat.host.internal.analysis.Specification;
import io.widestat.host.internal.data.Refusal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Joins what was found for each hypothesis of a study into one outcome. */
final class Hypotheses {
  private final Study whole;
  private final List<Outcome.Section> sections = new ArrayList<>();
  private final List<Result> results = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();
  private final GroupedMessages warned = new GroupedMessages();
  private final GroupedMessages refused = new GroupedMessages();
  private int tested;
  private long features;

  Hypotheses(Study whole) {
    this.whole = whole;
  }

  /** Adds a hypothesis, which has no comparison if it is the only one. */
  void add(
      @Nullable Comparison comparison,
      Study study,
      Findings found,
      List<String> ownNotes,
      List<String> warnings) {
    int from = results.size();
    for (Result result : found.results()) {
      results.add(
          comparison == null
              ? result
              : result.ofHypothesis(comparison.contrast(), comparison.by()));
    }
    Outcome.Subject subject = Outcome.Subject.of(study, found.features());
    sections.add(
        new Outcome.Section(
            comparison,
            subject,
            from,
            results.size(),
            found.figures(),
            found.backgroundRSquared(),
            null));
    notes.addAll(ownNotes);
    warnings.forEach(warning -> warned.add(warning, comparison == null ? "" : comparison.label()));
    features = Math.max(features, found.features());
    tested++;
  }

  void skip(Comparison comparison, String reason) {
    sections.add(
        new Outcome.Section(
            comparison, Outcome.Subject.of(whole, 0), 0, 0, List.of(), Double.NaN, reason));
    refused.add(reason, comparison.label());
  }

  Outcome outcome(Specification specification, String device) {
    List<String> warnings = refused.lines(sections.size(), " could not be tested: ");
    if (tested == 0) {
      throw new Refusal(String.join("; ", warnings));
    }
    warnings.addAll(0, whole.warnings());
    warnings.addAll(warned.lines(tested, ": "));
    notes.addAll(0, whole.notes());
    if (!whole.comparisons().isEmpty()) {
      adjust();
    }
    return new Outcome(
        specification,
        Outcome.Subject.of(whole, features),
        device,
        notes,
        warnings,
        results,
        sections);
  }

  /** Gives each result its q-value among those of its method in every hypothesis. */
  private void adjust() {
    Map<String, List<Integer>> placesByMethod =
        IntStream.range(0, results.size())
            .boxed()
            .collect(Collectors.groupingBy(place -> results.get(place).method()));
    for (List<Integer> places : placesByMethod.values()) {
      double[] q =
          Multiplicity.benjaminiHochberg(
              places.stream().mapToDouble(place -> results.get(place).pValue()).toArray());
      for (int i = 0; i < q.length; i++) {
        results.set(places.get(i), results.get(places.get(i)).withGlobalQ(q[i]));
      }
    }
  }
}
