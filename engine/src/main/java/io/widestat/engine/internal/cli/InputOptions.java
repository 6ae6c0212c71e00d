package io.widestat.engine.internal.cli;

import io.widestat.engine.internal.request.StudyOptions;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that say how to read a study. */
final class InputOptions {
  @Option(
      names = "--labels",
      paramLabel = "FILE",
      description = "A CLS file, or a sample sheet matched by sample id.")
  @Nullable Path labels;

  @Option(
      names = "--group",
      paramLabel = "COLUMN",
      description = "The grouping column of the sheet, the data or its sample metadata.")
  @Nullable String group;

  @Option(
      names = "--compare",
      paramLabel = "A,B",
      split = ",",
      hideParamSyntax = true,
      description = "Which groups, in this order (default: all, as they first appear).")
  List<String> compare = new ArrayList<>();

  @Option(names = "--only", paramLabel = "A", description = "A one-sample test on this group.")
  @Nullable String only;

  @Option(
      names = "--center",
      paramLabel = "X",
      description =
          "The centre of a one-sample test: a number, or a file with a value per feature (default 0).")
  @Nullable String center;

  @Option(
      names = "--pairs",
      paramLabel = "COLUMN",
      description = "A paired design: one-sample tests on the differences A - B.")
  @Nullable String pairs;

  @Option(
      names = "--strata",
      paramLabel = "COLUMN",
      description = "Permute labels only within these blocks.")
  @Nullable String strata;

  @Option(
      names = "--samples-in",
      paramLabel = "rows|columns",
      description = "Where the samples are, if the file does not settle it.")
  @Nullable String samplesIn;

  @Option(
      names = "--id-column",
      paramLabel = "COLUMN",
      description = "The column of ids in the data or the sheet, by name or number.")
  @Nullable String idColumn;

  @Option(
      names = "--exclude",
      paramLabel = "COLUMNS",
      split = ",",
      hideParamSyntax = true,
      description = "Columns of the data to leave out: names, numbers or patterns with *.")
  List<String> exclude = new ArrayList<>();

  @Option(
      names = "--na",
      paramLabel = "WORDS",
      split = ",",
      hideParamSyntax = true,
      description = "Further words or numbers that stand for a missing value, such as ND,-999.")
  List<String> na = new ArrayList<>();

  @Option(
      names = "--layer",
      paramLabel = "NAME",
      description = "The layer of an h5ad file (default X), or a kind of feature of 10x.")
  @Nullable String layer;

  @Option(
      names = "--sample-ids",
      paramLabel = "FILE",
      description = "For npy or Matrix Market: the samples' ids, one on each line.")
  @Nullable String sampleIds;

  @Option(names = "--feature-ids", paramLabel = "FILE", description = "Likewise the features' ids.")
  @Nullable String featureIds;

  @Option(
      names = "--missing",
      paramLabel = "drop|mean|error",
      description = "What to do with a feature that has a missing value (default drop).")
  String missing = "drop";

  @Option(
      names = "--transform",
      paramLabel = "T[,T]",
      split = ",",
      hideParamSyntax = true,
      description =
          "For counts thin, then tmm or log-cpm; log2 (of 1 + x), rank, standardize (default none).")
  List<String> transforms = new ArrayList<>();

  @Mixin final VariantOptions variants = new VariantOptions();

  StudyOptions study(Path data, long seed) {
    List<StudyOptions.Transform> chosen = new ArrayList<>();
    for (String transform : transforms) {
      chosen.add(Parse.choice("--transform", transform, StudyOptions.Transform.class));
    }
    return new StudyOptions(
        data,
        labels,
        group,
        Parse.unquoted(compare),
        only,
        center,
        pairs,
        strata,
        samplesIn == null
            ? null
            : Parse.choice("--samples-in", samplesIn, StudyOptions.SamplesIn.class),
        Parse.choice("--missing", missing, StudyOptions.Missing.class),
        chosen,
        new StudyOptions.Reading(
            idColumn, Parse.unquoted(exclude), Parse.unquoted(na), layer, sampleIds, featureIds),
        variants.variants(),
        seed,
        StudyOptions.DesignOptions.NONE);
  }

  /** Returns the files that a run reads: the given ones, and those that these options name. */
  List<Path> files(Path... given) {
    List<Path> files = new ArrayList<>(List.of(given));
    if (labels != null) {
      files.add(labels);
    }
    if (center != null && new File(center).exists()) {
      files.add(Path.of(center));
    }
    Stream.of(sampleIds, featureIds).filter(Objects::nonNull).map(Path::of).forEach(files::add);
    return files;
  }
}
