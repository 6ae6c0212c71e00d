package io.widestat.engine.internal.result;

import io.widestat.engine.internal.input.source.ReaderMessages;
import io.widestat.engine.internal.study.Study;
import io.widestat.engine.internal.study.design.Comparison;
import io.widestat.host.internal.analysis.Result;
import io.widestat.host.internal.analysis.Specification;
import io.widestat.host.internal.data.OptionSpelling;
import io.widestat.host.internal.design.Covariate;
import io.widestat.host.internal.design.Hypothesis;
import io.widestat.host.internal.design.Model;
import io.widestat.host.internal.methods.Diagnostics;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All that a test or a screen found.
 *
 * @param figures empty unless they were asked for
 * @param backgroundRSquared that of all the features that the sets use; NaN outside one screen
 * @param sections one for each hypothesis, if the run has many; their results are all here too
 */
public record Outcome(
    Specification specification,
    Subject subject,
    String device,
    List<String> warnings,
    List<Result> results,
    List<Figures> figures,
    double backgroundRSquared,
    List<Section> sections) {

  /** One hypothesis of many, with what it found or why it could not be tested. */
  public record Section(Comparison comparison, @Nullable Outcome outcome, @Nullable String note) {}

  public boolean screen() {
    return results.get(0).key().set() != null;
  }

  /** Returns this outcome for a front end: with its warnings of devices, and in its words. */
  public Outcome spelled(OptionSpelling spelling, List<String> more) {
    for (Result result : results) {
      Diagnostics own = result.diagnostics();
      String note = own.note();
      own.warnings().replaceAll(spelling::apply);
      if (note != null) {
        own.note(spelling.apply(note));
      }
    }
    List<String> all =
        Stream.concat(warnings.stream(), more.stream()).map(spelling::apply).toList();
    List<Section> parts = new ArrayList<>();
    for (Section section : sections) {
      Outcome own = section.outcome;
      parts.add(
          new Section(
              section.comparison,
              own == null ? null : own.spelled(spelling, List.of()),
              section.note == null ? null : spelling.apply(section.note)));
    }
    return new Outcome(
        specification, subject, device, all, results, figures, backgroundRSquared, parts);
  }

  /** What was read. There are no features if the distances were given. */
  public record Subject(
      List<String> sampleIds,
      long features,
      Map<String, Integer> groups,
      Hypothesis hypothesis,
      boolean paired) {
    public static Subject of(Study study, long features) {
      boolean paired =
          study.groups().size() == 2
              && study.hypothesis().isOneSample()
              && study.comparisons().isEmpty();
      return new Subject(study.sampleIds(), features, study.groups(), study.hypothesis(), paired);
    }

    /** Returns the line that tells the user what was read. */
    public String describe() {
      Covariate trait = hypothesis.trait();
      StringJoiner sizes =
          new StringJoiner(", ", groups.size() == 1 ? "; group " : "; groups ", "")
              .setEmptyValue(trait == null ? "; no groups" : "; trait " + trait.name());
      for (Map.Entry<String, Integer> group : groups.entrySet()) {
        sizes.add(group.getKey() + " (" + group.getValue() + ")");
      }
      List<Covariate> covariates =
          hypothesis.model() instanceof Model.Linear linear ? linear.covariates() : List.of();
      String columns =
          features == 0 ? ", as distances" : " x " + ReaderMessages.count(features, "feature");
      return sampleIds.size()
          + (paired ? " pairs" : " samples")
          + columns
          + sizes
          + (covariates.isEmpty()
              ? ""
              : "; covariates "
                  + String.join(", ", covariates.stream().map(Covariate::name).toList()))
          + (hypothesis.stratified() ? "; " + hypothesis.strata().size() + " strata" : "");
    }
  }
}
