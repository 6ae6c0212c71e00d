package io.widestat.engine.internal.input.table;

import io.widestat.engine.internal.input.text.ColumnNames;
import java.util.List;
import java.util.Set;

/**
 * The names that mark a row or column of numbers as no data. docs/input.md lists them. A name is
 * taken apart into words, so that {@code gene_start} and {@code Gene start (bp)} are alike.
 */
final class KnownNames {
  private static final Set<String> TOTALS = set("total totals sum grandtotal rowsum rowsums");

  private static final Set<String> COORDINATES =
      set(
          "chr chrom chromosome seqnames txstart txend start end stop strand pos position mapinfo tss bp");

  /** The other properties of a feature. */
  private static final Set<String> PROPERTIES =
      set(
          "length genelength width build gc cm mz rt retentiontime ccs charge molweight mw peptides proteins"
              + " coverage description note notes remark taxonomy gweight mean average median sd");

  /** Words that only say whose property it is, or its unit. */
  private static final Set<String> QUALIFIERS =
      set(
          "gene transcript tx exon chrom chromosome scaffold genome peak row sequence effective eff distance to"
              + " number of razor unique name position content bp kda hg19 hg38");

  private static final Set<String> STATISTICS = set("basemean aveexpr logcpm lfcse stat fdr");

  /** These are long enough to stand in no name of a sample: {@code AvsB_log2FoldChange}. */
  private static final Set<String> PARTS_OF_STATISTICS =
      set("foldchange logfc log2fc pval qval padj");

  /** Statistics beside others, but also names of samples. */
  private static final Set<String> SHORT_STATISTICS =
      set("t b f z p lr se or fc beta score rank n df maf nmiss chisq");

  /** The properties of a sample. */
  private static final Set<String> COVARIATES =
      set(
          "age sex gender batch plate lane replicate class label condition treatment diagnosis"
              + " phenotype status outcome cohort cluster timepoint visit libsize");

  /** Properties of a sample that may also be what was measured. */
  private static final Set<String> POSSIBLE_COVARIATES =
      set(
          "concentration height stage grade site order runorder depth totalreads totalcounts purity"
              + " survival target response donor mean average median");

  /** The same, also with further words before or after them. */
  private static final Set<String> COVARIATE_WORDS =
      set(
          "age sex batch status dose time hours day days week weeks month months year years weight bmi");

  private static final Set<String> MEASURES =
      set(
          "value count counts est expected num reads tpm fpkm rpkm cpm raw norm normalized expression"
              + " abundance intensity lfq ibaq spectral peptides peak area height signal methylated"
              + " unmethylated beta avg stderr npx");

  /** The rows in which STAR and HTSeq count the reads that fit no gene. */
  private static final Set<String> UNASSIGNED =
      set(
          "no_feature ambiguous too_low_aQual not_aligned alignment_not_unique N_unmapped"
              + " N_multimapping N_noFeature N_ambiguous");

  private KnownNames() {}

  private static Set<String> set(String words) {
    return Set.of(words.split(" ", -1));
  }

  /** Returns whether a name among the samples is that of a property of the features. */
  static boolean describesFeatures(String name) {
    String key = ColumnNames.key(name);
    String bare = withoutQualifiers(name);
    return COORDINATES.contains(bare)
        || PROPERTIES.contains(bare)
        || TOTALS.contains(key)
        || isStatistic(name)
        || isMetadata(name)
        || ColumnNames.namesFeatureIds(name);
  }

  /** Returns whether a name is on any list of what is no data. */
  static boolean isKnown(String name) {
    return describesFeatures(name) || describesSamples(name) || mayDescribeSamples(name);
  }

  static boolean isCoordinate(String name) {
    return COORDINATES.contains(withoutQualifiers(name));
  }

  /** A name of qualifiers alone, such as chromosome, is its first word. */
  private static String withoutQualifiers(String name) {
    List<String> words = ColumnNames.words(name);
    if (words.size() == 1 || (!words.isEmpty() && QUALIFIERS.containsAll(words))) {
      return words.get(0);
    }
    words.removeAll(QUALIFIERS);
    return String.join("", words);
  }

  static boolean isStatistic(String name) {
    String key = ColumnNames.key(name);
    for (String part : PARTS_OF_STATISTICS) {
      if (key.contains(part)) {
        return true;
      }
    }
    return STATISTICS.contains(key)
        || (key.endsWith("fdr") && ColumnNames.words(name).contains("fdr"));
  }

  static boolean isShortStatistic(String name) {
    return SHORT_STATISTICS.contains(ColumnNames.key(name));
  }

  /** Returns whether a name among the features is that of a property of the samples. */
  static boolean describesSamples(String name) {
    if (hasDigit(name) || isMetadata(name)) {
      return isMetadata(name);
    }
    String key = ColumnNames.key(name);
    return COVARIATES.contains(key)
        || name.equals("RIN")
        || TOTALS.contains(key)
        || (!name.isEmpty() && ColumnNames.isId(name));
  }

  /** Returns whether a name among the features may be that of a property of the samples. */
  static boolean mayDescribeSamples(String name) {
    List<String> words = hasDigit(name) ? List.of() : ColumnNames.words(name);
    return !words.isEmpty()
        && (POSSIBLE_COVARIATES.contains(String.join("", words))
            || COVARIATE_WORDS.contains(words.get(0))
            || COVARIATE_WORDS.contains(words.get(words.size() - 1)));
  }

  /** CellProfiler and its kin mark whatever is no feature in this way. */
  static boolean isMetadata(String name) {
    return (name.regionMatches(true, 0, "Metadata", 0, 8) && name.length() > 8)
        || name.startsWith("Image_Metadata_");
  }

  static boolean countsUnassignedReads(String name) {
    return (!hasDigit(name)
            && UNASSIGNED.contains(name.startsWith("__") ? name.substring(2) : name))
        || name.startsWith("__ambiguous[");
  }

  /** Returns the words of a name that say what was measured, or else all the others. */
  static List<String> measureWords(String name, boolean measures) {
    List<String> words = ColumnNames.words(name);
    words.removeIf(word -> MEASURES.contains(word) != measures);
    return words;
  }

  static boolean hasDigit(String name) {
    for (int i = name.length() - 1; i >= 0; i--) {
      if (Character.isDigit(name.charAt(i))) {
        return true;
      }
    }
    return false;
  }
}
