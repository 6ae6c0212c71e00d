package io.widestat.engine.internal.request;

import io.widestat.host.internal.data.Refusal;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The options that say what to read, named as on the command line. A data path of - is stdin. */
public record StudyOptions(
    Path data,
    @Nullable Path labels,
    @Nullable String group,
    List<String> compare,
    @Nullable String only,
    @Nullable String center,
    @Nullable String pairs,
    @Nullable String strata,
    @Nullable SamplesIn samplesIn,
    Missing missing,
    List<Transform> transforms,
    Reading reading,
    Variants variants,
    long seed,
    DesignOptions design) {

  /** Returns the transforms that change values. */
  public List<Transform> appliedTransforms() {
    return transforms.stream().filter(transform -> transform != Transform.NONE).toList();
  }

  public StudyOptions with(DesignOptions other) {
    return new StudyOptions(
        data,
        labels,
        group,
        compare,
        only,
        center,
        pairs,
        strata,
        samplesIn,
        missing,
        transforms,
        reading,
        variants,
        seed,
        other);
  }

  /** Covariates, a trait, subjects, many hypotheses, and whether the data are distances. */
  public record DesignOptions(
      List<String> covariates,
      @Nullable String trait,
      @Nullable String subjects,
      boolean pairwise,
      @Nullable String reference,
      @Nullable String by,
      boolean distances)
      implements Serializable {
    public static final DesignOptions NONE =
        new DesignOptions(List.of(), null, null, false, null, null, false);

    public DesignOptions {
      // Subjects are often numbered, and their numbers are no amounts.
      covariates =
          covariates.stream()
              .map(
                  name -> name.strip().equalsIgnoreCase(subjects) ? name.strip() + ":factor" : name)
              .toList();
    }

    /** Returns whether a run may have more than one hypothesis. */
    public boolean many() {
      return pairwise || reference != null || by != null;
    }

    public DesignOptions withTrait(String name) {
      return new DesignOptions(covariates, name, subjects, pairwise, reference, by, distances);
    }

    /** Refuses those of these options that contradict each other, or the rest. */
    public void check(StudyOptions rest) {
      boolean contrasts = pairwise || reference != null;
      boolean oneSample = rest.only != null || rest.pairs != null || rest.center != null;
      refuse(
          pairwise && reference != null,
          "--pairwise tests every pair, and --reference some of them; leave one out");
      refuse(
          contrasts && rest.only != null,
          "--only tests one group, so there is no contrast; leave it out");
      refuse(
          trait != null
              && (oneSample || contrasts || rest.group != null || !rest.compare.isEmpty()),
          "--trait is tested in place of groups, so leave out the options that choose them; --covariates adjusts for a group, and --by tests within each");
      refuse(
          rest.pairs != null && !covariates.isEmpty(),
          "--pairs already removes whatever a pair shares; to adjust for more, leave it out and add %s:factor to --covariates"
              .formatted(rest.pairs));
      refuse(
          distances && (oneSample || subjects != null || !rest.appliedTransforms().isEmpty()),
          "--distances leaves no features to subtract, sum or transform; leave out --only, --pairs, --center, --subjects and --transform");
    }

    private static void refuse(boolean contradiction, String reason) {
      if (contradiction) {
        throw new Refusal(reason);
      }
    }
  }

  /**
   * What to take from a file of genotypes.
   *
   * @param dosage whether a VCF file gives DS, and not GT
   * @param allFilters whether VCF records that failed a filter are kept
   * @param maf the least minor allele frequency
   * @param maxMissing the largest share of missing calls
   * @param window the bases that are added to both ends of each region of the sets
   */
  public record Variants(
      boolean dosage, boolean allFilters, double maf, double maxMissing, int window)
      implements Serializable {
    public static final Variants DEFAULT = new Variants(false, false, 0, 1, 0);

    public Variants {
      if (!(maf >= 0 && maf <= 0.5)) {
        throw new Refusal("--maf needs a frequency from 0 to 0.5, such as 0.01; got " + maf);
      }
      if (!(maxMissing >= 0 && maxMissing <= 1)) {
        throw new Refusal(
            "--max-missing needs a share from 0 to 1, such as 0.05; got " + maxMissing);
      }
      if (window < 0) {
        throw new Refusal("--window needs a number of base pairs from 0 up; got " + window);
      }
    }

    /** Returns whether some variant could be left out for its calls. */
    public boolean filters() {
      return maf > 0 || maxMissing < 1;
    }
  }

  /**
   * The user's last word on what the cells of the data file are.
   *
   * @param idColumn the column of row ids, by its name or its number from 1
   * @param exclude columns to leave out, by name, number or a pattern with *
   * @param na further words for a missing value
   * @param layer the matrix of an h5ad file, in place of X
   * @param sampleIds a file with the ids that the data lack, one on each line
   * @param featureIds likewise
   */
  public record Reading(
      @Nullable String idColumn,
      List<String> exclude,
      List<String> na,
      @Nullable String layer,
      @Nullable String sampleIds,
      @Nullable String featureIds)
      implements Serializable {
    public static final Reading DEFAULT = new Reading(null, List.of(), List.of(), null);

    public Reading {
      exclude = List.copyOf(exclude);
      na = List.copyOf(na);
    }

    public Reading(
        @Nullable String idColumn, List<String> exclude, List<String> na, @Nullable String layer) {
      this(idColumn, exclude, na, layer, null, null);
    }

    /** Returns whether a label or covariate is missing. A 0 is not: it names a class. */
    public boolean isMissingLabel(String cell) {
      return !cell.equals("0") && na.stream().anyMatch(cell::equalsIgnoreCase);
    }
  }

  /** The axis of a table that holds the samples. */
  public enum SamplesIn {
    ROWS,
    COLUMNS
  }

  /** What becomes of a feature with a missing value. */
  public enum Missing {
    DROP,
    MEAN,
    ERROR
  }

  /** A change of the values that does not look at the labels. */
  public enum Transform {
    THIN,
    TMM,
    LOG_CPM,
    LOG2,
    RANK,
    STANDARDIZE,
    /** The user's word that the values are to be tested as they are. */
    NONE;

    public boolean takesCounts() {
      return this == THIN || this == TMM || this == LOG_CPM;
    }
  }
}
