package io.widestat.engine.internal.cli;

import io.widestat.engine.internal.request.StudyOptions;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options for covariates, traits, subjects and many hypotheses. */
final class DesignArguments {
  @Option(
      names = "--covariates",
      paramLabel = "C[,C]",
      split = ",",
      hideParamSyntax = true,
      description = "Adjust for these columns; C:factor and C:numeric say how to read one.")
  List<String> covariates = new ArrayList<>();

  @Option(
      names = "--trait",
      paramLabel = "COLUMN",
      description = "Test a numeric phenotype in place of groups.")
  @Nullable String trait;

  @Option(
      names = "--subjects",
      paramLabel = "COLUMN",
      description =
          "Make one sample of each subject's samples or cells within a group: summed under tmm, log-cpm or thin, else averaged.")
  @Nullable String subjects;

  @Option(names = "--pairwise", description = "Test every pair of groups.")
  boolean pairwise;

  @Option(
      names = "--reference",
      paramLabel = "G",
      description = "Test each group against this one.")
  @Nullable String reference;

  @Option(
      names = "--by",
      paramLabel = "COLUMN",
      description = "Do the whole analysis once for each value, such as a cell type.")
  @Nullable String by;

  @Option(
      names = "--distances",
      description = "DATA is a square matrix of distances between the samples (test only).")
  boolean distances;

  StudyOptions.DesignOptions options() {
    return new StudyOptions.DesignOptions(
        Parse.unquoted(covariates), trait, subjects, pairwise, reference, by, distances);
  }
}
