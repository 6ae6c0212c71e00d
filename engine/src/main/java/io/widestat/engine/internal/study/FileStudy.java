package io.widestat.engine.internal.study;

import io.widestat.engine.internal.input.PendingSets;
import io.widestat.engine.internal.input.matrix.FilePart;
import io.widestat.engine.internal.input.matrix.IdAudit;
import io.widestat.engine.internal.input.matrix.MatrixFile;
import io.widestat.engine.internal.input.matrix.ReadAhead;
import io.widestat.engine.internal.input.matrix.TextExtent;
import io.widestat.engine.internal.input.source.ReaderMessages;
import io.widestat.engine.internal.request.StudyOptions;
import io.widestat.engine.internal.request.StudyOptions.Transform;
import io.widestat.engine.internal.study.design.Comparison;
import io.widestat.engine.internal.study.values.CountFile;
import io.widestat.engine.internal.study.values.FeatureSummary;
import io.widestat.engine.internal.study.values.LibrarySizes;
import io.widestat.engine.internal.study.values.Preparation;
import io.widestat.engine.internal.study.values.SampleStatistics;
import io.widestat.engine.internal.study.values.VariantFilter;
import io.widestat.host.internal.data.Refusal;
import io.widestat.host.internal.design.Hypothesis;
import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.arrays.Slab;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A study that is read from files. Several processes can each open it and read a part: they share
 * {@link LibrarySizes} first if it is needed, and one of them gives the sum of their summaries to
 * {@link #conclude}.
 */
public final class FileStudy implements Study {
  private final String name;
  private final MatrixFile matrix;
  private final Preparation.Recipe recipe;
  private final StudyOptions.Variants variants;
  private final ReaderMessages messages;
  private final StudyBuilder builder;
  private final List<Comparison> comparisons;
  private final Map<String, ReaderMessages> messagesByLabel = new LinkedHashMap<>();
  private final boolean tested;
  private @Nullable Matrix distances;
  private final SampleStatistics statistics;
  private @Nullable LibrarySizes librarySizes;
  private @Nullable FeatureSummary summary;

  FileStudy(
      StudyBuilder builder,
      Preparation.Recipe recipe,
      List<Comparison> comparisons,
      boolean tested,
      ReaderMessages messages) {
    this.builder = builder;
    this.comparisons = comparisons;
    this.tested = tested;
    name = builder.name();
    matrix = builder.matrix();
    this.recipe = recipe;
    variants = builder.options().variants();
    VariantFilter.check(variants, name, matrix, recipe, messages);
    this.messages = messages;
    statistics = new SampleStatistics(recipe.selection());
    if (matrix.features().isPresent()) {
      recipe.centre().checkCount(matrix.features().getAsLong(), name);
    }
    if (!recipe.pooled() && recipe.transforms().contains(Transform.STANDARDIZE)) {
      messages.note(
          "standardize divides each feature by its root mean square about the hypothesised centre; subtracting its mean would remove what is tested");
    }
  }

  @Override
  public int samples() {
    return hypothesis().samples();
  }

  @Override
  public OptionalLong features() {
    return summary != null ? OptionalLong.of(summary.kept()) : matrix.features();
  }

  @Override
  public boolean repeatable() {
    return matrix.repeatable();
  }

  @Override
  public List<String> sampleIds() {
    return recipe.selection().ids();
  }

  @Override
  public Map<String, Integer> groups() {
    return recipe.selection().groups();
  }

  @Override
  public Hypothesis hypothesis() {
    return recipe.selection().hypothesis();
  }

  @Override
  public List<Comparison> comparisons() {
    return comparisons;
  }

  @Override
  public Study of(Comparison comparison) {
    FileStudy own = builder.build(comparison);
    messagesByLabel.put(comparison.label(), own.messages);
    return own;
  }

  @Override
  public @Nullable Matrix distances() {
    if (distances == null && builder.options().design().distances()) {
      distances = DistanceTable.read(name, matrix, recipe.selection().columns());
    }
    return distances;
  }

  @Override
  public boolean genotypes() {
    return matrix.genotypes();
  }

  @Override
  public void readNamed(BiConsumer<Slab, IntFunction<String>> sink) {
    IdAudit audit = summary == null ? new IdAudit() : null;
    FeatureSummary whole = readPart(FilePart.WHOLE, audit == null ? null : audit::check, sink);
    if (audit != null) {
      report(audit);
    }
    conclude(whole);
  }

  /** Returns whether a part of the features can be read without the others. */
  public boolean splittable() {
    return matrix.splittable()
        && (matrix.features().isPresent() || !recipe.centre().needsPositions());
  }

  /** Returns whether the transforms need library sizes, which take passes of their own. */
  public boolean needsLibrarySizes() {
    return recipe.needsLibrarySizes();
  }

  /** Returns the file as the passes for {@link LibrarySizes} read it. */
  public CountFile counts() {
    return new CountFile(name, matrix, recipe);
  }

  /** Takes library sizes that were found elsewhere, in place of passes over the whole file. */
  public void useLibrarySizes(LibrarySizes sizes) {
    librarySizes = sizes;
  }

  /** Counts the lines and rows of a part of a file whose {@link #features} are not known. */
  public TextExtent extent(FilePart part) {
    requireReadable(part);
    return matrix.extent(part);
  }

  /**
   * Makes a pass over one part of the features.
   *
   * @param ids takes every id of the part on the reading thread, for an {@link IdAudit}
   */
  public FeatureSummary readPart(
      FilePart part, @Nullable Consumer<String> ids, BiConsumer<Slab, IntFunction<String>> sink) {
    requireReadable(part);
    if (needsLibrarySizes() && librarySizes == null) {
      librarySizes = LibrarySizes.of(counts());
    }
    Preparation preparation = new Preparation(name, matrix.samples(), recipe, librarySizes);
    VariantFilter filter =
        new VariantFilter(variants, recipe.selection().columns(), matrix.samples().count());
    boolean first = summary == null;
    DistanceTable.Detector detector =
        new DistanceTable.Detector(name, matrix.samples(), recipe.selection().columns());
    matrix.lastPass();
    ReadAhead.run(
        matrix,
        part,
        block -> {
          if (ids != null) {
            block.forEachId(ids);
          }
          if (!genotypes()) {
            detector.add(block);
          }
          filter.apply(block);
          if (first) {
            statistics.addRaw(block);
          }
          preparation.apply(block);
          if (first) {
            statistics.addPrepared(block, samples());
          }
        },
        block -> sink.accept(block.slab(samples()), block.ids()));
    if (tested) {
      detector.finish();
    }
    return preparation.summary().plus(filter.summary());
  }

  /** Returns what the parts that were read here have shown, to which other parts' may be added. */
  public SampleStatistics statistics() {
    return statistics;
  }

  @Override
  public @Nullable RawSamples rawSamples() {
    return distances != null
        ? null
        : new RawSamples(
            Arrays.stream(recipe.selection().columns())
                .mapToObj(matrix.samples().ids()::get)
                .toList(),
            recipe.selection().paired(),
            recipe.pooled() && recipe.missing() == StudyOptions.Missing.MEAN,
            recipe.transforms(),
            librarySizes,
            statistics,
            builder
                .columns()
                .besides(Studies.designColumns(builder.options()), recipe.selection().columns()));
  }

  /** Warns of what the ids of all the features have shown. */
  public void report(IdAudit audit) {
    audit.report(name, sampleIds(), messages);
  }

  /** Takes over what the reader of a part had to say. */
  public void remark(List<String> warnings, List<String> notes) {
    warnings.forEach(messages::warn);
    notes.forEach(messages::note);
  }

  private void requireReadable(FilePart part) {
    if (part.count() > 1 && !splittable()) {
      throw new Refusal(
          name
              + " cannot be read in parts; use npy, PLINK or uncompressed text with the features in rows, and give a centre by id");
    }
  }

  /** Checks the summary of all the features, and warns of those that had missing values. */
  public void conclude(FeatureSummary whole) {
    if (summary != null && !summary.equals(whole)) {
      throw Refusal.ofRun(name + " changed while it was being read; run again when it is complete");
    }
    if (whole.read() == 0) {
      throw new Refusal(name + " has no features; check that it is the data file, and complete");
    }
    matrix.checkCount(whole.read());
    recipe.centre().checkCount(whole.read(), name);
    VariantFilter.report(name, whole, messages);
    String first = "; the first missing value is at " + whole.firstMissing();
    if (whole.kept() == 0) {
      throw new Refusal(
          name
              + ": every feature has a missing value"
              + first
              + "; use --missing mean, or leave out the samples that lack values");
    }
    if (librarySizes != null && librarySizes.tmm() != null && whole.unexpressed() > 0) {
      messages.note(
          "%s: tmm left out %s of %s for having less than %s"
              .formatted(
                  name,
                  whole.unexpressed(),
                  ReaderMessages.count(whole.read(), "feature"),
                  librarySizes.tmm().requirement()));
    }
    if (whole.dropped() > 0) {
      messages.warn(
          name
              + ": left out "
              + whole.dropped()
              + " of "
              + ReaderMessages.count(whole.read(), "feature")
              + " for missing values"
              + first);
    }
    if (whole.filled() > 0) {
      messages.warn(
          name
              + ": the missing values of "
              + ReaderMessages.count(whole.filled(), "feature")
              + " are set to "
              + (recipe.pooled()
                  ? "the feature's mean over all the samples used"
                  : "the hypothesised centre, which keeps a one-sample test valid"));
    }
    summary = whole;
  }

  public String name() {
    return name;
  }

  public int window() {
    return variants.window();
  }

  public @Nullable PendingSets sets() {
    return builder.sets();
  }

  @Override
  public List<String> warnings() {
    return messages.warnings();
  }

  @Override
  public List<String> notes() {
    Map<String, List<String>> labelsByNote = new LinkedHashMap<>();
    messagesByLabel.forEach(
        (label, own) ->
            own.notes()
                .forEach(
                    note ->
                        labelsByNote.computeIfAbsent(note, key -> new ArrayList<>()).add(label)));
    return Stream.concat(
            messages.notes().stream(),
            Comparison.lines(labelsByNote, messagesByLabel.size(), ": ").stream())
        .toList();
  }

  @Override
  public void close() {
    matrix.close();
  }
}
