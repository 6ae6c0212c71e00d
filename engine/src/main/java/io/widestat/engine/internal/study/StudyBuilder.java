package io.widestat.engine.internal.study;

import io.widestat.engine.internal.input.PendingSets;
import io.widestat.engine.internal.input.labels.LabelFile;
import io.widestat.engine.internal.input.matrix.CachedMatrix;
import io.widestat.engine.internal.input.matrix.MatrixFile;
import io.widestat.engine.internal.input.source.ReaderMessages;
import io.widestat.engine.internal.request.StudyOptions;
import io.widestat.engine.internal.study.design.Comparison;
import io.widestat.engine.internal.study.design.DesignColumns;
import io.widestat.engine.internal.study.design.Pseudobulk;
import io.widestat.engine.internal.study.design.SampleSelection;
import io.widestat.engine.internal.study.design.SampleSelector;
import io.widestat.engine.internal.study.design.Subjects;
import io.widestat.engine.internal.study.values.Centre;
import io.widestat.engine.internal.study.values.Preparation;
import io.widestat.host.internal.data.Memory;
import io.widestat.host.internal.data.Refusal;
import io.widestat.host.internal.design.Hypothesis;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Makes the studies of an open file: its one hypothesis, or each of many. */
record StudyBuilder(
    StudyOptions options,
    String name,
    MatrixFile matrix,
    DesignColumns columns,
    Centre centre,
    @Nullable PendingSets sets) {

  /** Merges the samples of each subject. */
  static StudyBuilder of(
      StudyOptions options,
      String name,
      MatrixFile file,
      @Nullable LabelFile labels,
      Centre centre,
      @Nullable PendingSets sets,
      ReaderMessages messages) {
    StudyOptions.DesignOptions design = options.design();
    DesignColumns columns = DesignColumns.of(name, file.samples(), labels);
    if (design.subjects() == null) {
      return new StudyBuilder(options, name, file, columns, centre, sets);
    }
    if (file.genotypes()) {
      throw new Refusal(
          "--subjects: a subject has one genotype; keep one of its samples in the sheet, and leave the option out");
    }
    Subjects subjects = Subjects.of(options, columns, messages);
    int[] used =
        IntStream.range(0, file.samples().count()).filter(i -> subjects.unitOf()[i] >= 0).toArray();
    boolean summed = options.transforms().stream().anyMatch(StudyOptions.Transform::takesCounts);
    messages.note(
        "--subjects %s %s into %s"
            .formatted(
                summed ? "summed the counts of" : "averaged",
                ReaderMessages.count(used.length, "sample"),
                subjects.merged().count()));
    MatrixFile merged =
        new CachedMatrix(
            new Pseudobulk(
                name, file.parsingOnly(used), subjects.unitOf(), subjects.merged(), summed));
    return new StudyBuilder(
        options,
        name,
        merged,
        DesignColumns.of(columns.first().file(), subjects.merged(), null),
        centre,
        sets);
  }

  /** Returns the study of the whole run; see {@link Studies#open}. */
  FileStudy build(boolean tested, ReaderMessages messages) {
    SampleSelector selector = new SampleSelector(options, columns, messages);
    List<Comparison> comparisons = selector.comparisons();
    SampleSelection selection =
        tested || Studies.asksForGroups(options)
            ? selector.select()
            : SampleSelection.all(matrix.samples());
    // Every row of a table of distances is checked against its column.
    MatrixFile parsed =
        options.design().distances() ? matrix : matrix.parsingOnly(selection.columns());
    MatrixFile shared =
        comparisons.isEmpty() || parsed instanceof CachedMatrix ? parsed : new CachedMatrix(parsed);
    return new StudyBuilder(options, name, shared, columns, centre, sets)
        .study(selection, comparisons, tested, messages);
  }

  FileStudy build(Comparison comparison) {
    ReaderMessages messages = new ReaderMessages();
    return study(
        new SampleSelector(options, columns, messages).select(comparison),
        List.of(),
        true,
        messages);
  }

  private FileStudy study(
      SampleSelection selection,
      List<Comparison> comparisons,
      boolean tested,
      ReaderMessages messages) {
    Hypothesis hypothesis = selection.hypothesis();
    if (hypothesis.samples() > Memory.MAX_SAMPLES && comparisons.isEmpty()) {
      throw new Refusal(
          "%s has %s samples, and the limit is %s; check --samples-in, merge cells with --subjects, or choose fewer with --labels or --compare"
              .formatted(name, hypothesis.samples(), Memory.MAX_SAMPLES));
    }
    if (!hypothesis.isOneSample() && options.center() != null) {
      throw new Refusal(
          "--center belongs to one-sample tests, and there are %s groups; add --only or --pairs, or leave it out"
              .formatted(hypothesis.groups()));
    }
    boolean pooled =
        !hypothesis.isOneSample()
            || !comparisons.isEmpty()
            || (!tested && options.center() == null && !selection.paired());
    Preparation.Recipe recipe =
        new Preparation.Recipe(
            selection,
            options.missing(),
            options.appliedTransforms(),
            centre,
            pooled,
            options.seed());
    return new FileStudy(this, recipe, comparisons, tested, messages);
  }
}
