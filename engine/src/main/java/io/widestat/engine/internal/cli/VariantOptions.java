package io.widestat.engine.internal.cli;

import io.widestat.engine.internal.request.StudyOptions;
import picocli.CommandLine.Option;

/** The options that choose among the variants of a PLINK or VCF file. */
final class VariantOptions {
  @Option(names = "--dosage", description = "Read the dosages (DS) of a VCF file, not GT.")
  boolean dosage;

  @Option(names = "--all-filters", description = "Keep VCF records whose FILTER is not PASS.")
  boolean allFilters;

  @Option(
      names = "--maf",
      paramLabel = "F",
      description = "Leave out variants whose minor allele frequency is below F.")
  double maf;

  @Option(
      names = "--max-missing",
      paramLabel = "F",
      description = "Leave out variants with a share of missing calls above F.")
  double maxMissing = 1;

  @Option(
      names = "--window",
      paramLabel = "BP",
      description = "Widen each region of --sets by so many base pairs on both sides.")
  int window;

  StudyOptions.Variants variants() {
    return new StudyOptions.Variants(dosage, allFilters, maf, maxMissing, window);
  }
}
