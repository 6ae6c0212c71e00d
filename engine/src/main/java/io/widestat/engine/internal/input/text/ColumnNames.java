package io.widestat.engine.internal.input.text;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The names that tools give to ids and to annotation, in data and in sample sheets, and in rows as
 * in columns. docs/input.md lists them. A name is taken apart into words, so that {@code
 * gene_start} and {@code Gene start (bp)} are alike.
 */
public final class ColumnNames {
  /** What R, pandas and spreadsheets write over row names or row numbers. */
  private static final Set<String> ROW_NAMES =
      setOf(" rownames rowname row index unnamed0 unnamed01 level0 rownumber rownum indexlevel0");

  private static final Set<String> LAST_WORDS =
      setOf("id ids name names symbol symbols accession accessions identifier barcode");

  private static final Set<String> OF_SAMPLES =
      setOf("sample samples samplename subject patient participant barcode iid fid");

  private static final Set<String> OF_FEATURES =
      setOf(
          "gene genes genename genesymbol symbol feature features probe probes probeset transcript"
              + " entrez entrezgene ensembl uniprot refseq hgnc snp rsid otu asv taxid idref ilmnid");

  private static final Set<String> SAMPLE_WORDS =
      setOf("donor individual specimen cell library animal mouse case run person");

  private static final Set<String> FEATURE_WORDS =
      setOf("protein peptide metabolite compound analyte assay taxon marker cpg peak");

  private static final Set<String> TOTALS = setOf("total totals sum grandtotal rowsum rowsums");

  private static final Set<String> COORDINATES =
      setOf(
          "chr chrom chromosome seqnames txstart txend start end stop strand pos position mapinfo tss bp");

  /** The other properties of a feature. */
  private static final Set<String> PROPERTIES =
      setOf(
          "length genelength width build gc cm mz rt retentiontime ccs charge molweight mw peptides proteins"
              + " coverage description note notes remark taxonomy gweight mean average median sd");

  /** Words that only say whose property it is, or its unit. */
  private static final Set<String> QUALIFIERS =
      setOf(
          "gene transcript tx exon chrom chromosome scaffold genome peak row sequence effective eff distance to"
              + " number of razor unique name position content bp kda hg19 hg38");

  private static final Set<String> STATISTICS = setOf("basemean aveexpr logcpm lfcse stat fdr");

  /** These are long enough to stand in no name of a sample: {@code AvsB_log2FoldChange}. */
  private static final Set<String> PARTS_OF_STATISTICS =
      setOf("foldchange logfc log2fc pval qval padj");

  /** Statistics beside others, but also names of samples. */
  private static final Set<String> SHORT_STATISTICS =
      setOf("t b f z p lr se or fc beta score rank n df maf nmiss chisq");

  /** The properties of a sample. */
  private static final Set<String> COVARIATES =
      setOf(
          "age sex gender batch plate lane replicate class label condition treatment diagnosis"
              + " phenotype status outcome cohort cluster timepoint visit libsize");

  /** Properties of a sample that may also be what was measured. */
  private static final Set<String> POSSIBLE_COVARIATES =
      setOf(
          "concentration height stage grade site order runorder depth totalreads totalcounts purity"
              + " survival target response donor mean average median");

  /** The same, also with further words before or after them. */
  private static final Set<String> COVARIATE_WORDS =
      setOf(
          "age sex batch status dose time hours day days week weeks month months year years weight bmi");

  private static final Set<String> MEASURES =
      setOf(
          "value count counts est expected num reads tpm fpkm rpkm cpm raw norm normalized expression"
              + " abundance intensity lfq ibaq spectral peptides peak area height signal methylated"
              + " unmethylated beta avg stderr npx");

  /** The rows in which STAR and HTSeq count the reads that fit no gene. */
  private static final Set<String> UNASSIGNED =
      setOf(
          "no_feature ambiguous too_low_aQual not_aligned alignment_not_unique N_unmapped"
              + " N_multimapping N_noFeature N_ambiguous");

  /** The keys of all the names that are listed whole for the side of the features. */
  private static final Set<String> LISTED_KEYS = new HashSet<>(Set.of("rin"));

  /** The words that count at the start or the end of a name on that side. */
  private static final String[] LISTED_ENDS =
      Stream.concat(LAST_WORDS.stream(), COVARIATE_WORDS.stream()).toArray(String[]::new);

  static {
    for (Set<String> names :
        List.of(
            ROW_NAMES,
            OF_SAMPLES,
            OF_FEATURES,
            TOTALS,
            COVARIATES,
            POSSIBLE_COVARIATES,
            UNASSIGNED)) {
      names.forEach(name -> LISTED_KEYS.add(key(name)));
    }
  }

  private ColumnNames() {}

  private static Set<String> setOf(String words) {
    return Set.of(words.split(" ", -1));
  }

  /** Returns a name as options are compared with it: in lower case, and on one line. */
  public static String typed(String name) {
    return name.replace('\n', ' ').toLowerCase(Locale.ROOT);
  }

  /** Returns whether a name is one that id columns have. */
  public static boolean isId(String name) {
    return namesRows(name) || namesIds(name);
  }

  /** Returns whether a name is none of the column's own: nothing, index, Unnamed: 0. */
  public static boolean namesRows(String name) {
    return ROW_NAMES.contains(key(name)) || name.startsWith("...");
  }

  /** Returns whether a name says that its column holds ids, and not merely row names. */
  public static boolean namesIds(String name) {
    return OF_SAMPLES.contains(key(name)) || namesFeatureIds(name);
  }

  /** Returns whether a name says so, and cannot be that of a sample, as Patient can. */
  private static boolean namesFeatureIds(String name) {
    String key = key(name);
    String stem = key.endsWith("id") ? key.substring(0, key.length() - 2) : "";
    List<String> words = words(name);
    return OF_FEATURES.contains(key)
        || OF_FEATURES.contains(stem)
        || OF_SAMPLES.contains(stem)
        || (!words.isEmpty() && LAST_WORDS.contains(words.get(words.size() - 1)));
  }

  /** Returns whether a name speaks of samples: {@code Sample_Id}, {@code patient}. */
  public static boolean speaksOfSamples(String name) {
    return hasWord(name, OF_SAMPLES) || hasWord(name, SAMPLE_WORDS);
  }

  /** Returns whether a name speaks of features: {@code Hugo_Symbol}, {@code protein}. */
  public static boolean speaksOfFeatures(String name) {
    return hasWord(name, OF_FEATURES) || hasWord(name, FEATURE_WORDS);
  }

  private static boolean hasWord(String name, Set<String> wanted) {
    return !Collections.disjoint(wanted, words(name))
        || wanted.contains(key(name).replaceFirst("id$", ""));
  }

  /**
   * Returns true only if no list can apply to the name of a feature. This spares nearly all of a
   * table's many names the rules, which would cost half a second to compile.
   */
  public static boolean isOrdinary(String name) {
    if (name.isEmpty() || !Character.isLetterOrDigit(name.charAt(0)) || isMetadata(name)) {
      return false;
    }
    if (hasDigit(name)) {
      return true;
    }
    String key = key(name);
    for (String word : LISTED_ENDS) {
      if (key.startsWith(word) || key.endsWith(word)) {
        return false;
      }
    }
    return !LISTED_KEYS.contains(key);
  }

  /** Returns whether a name among the samples is that of a property of the features. */
  public static boolean describesFeatures(String name) {
    String key = key(name);
    String bare = withoutQualifiers(name);
    return COORDINATES.contains(bare)
        || PROPERTIES.contains(bare)
        || TOTALS.contains(key)
        || isStatistic(name)
        || isMetadata(name)
        || namesFeatureIds(name);
  }

  /** Returns whether a name is on any list of what is no data. */
  public static boolean isKnown(String name) {
    return describesFeatures(name) || describesSamples(name) || mayDescribeSamples(name);
  }

  public static boolean isCoordinate(String name) {
    return COORDINATES.contains(withoutQualifiers(name));
  }

  /** A name of qualifiers alone, such as chromosome, is its first word. */
  private static String withoutQualifiers(String name) {
    List<String> words = words(name);
    if (words.size() == 1 || (!words.isEmpty() && QUALIFIERS.containsAll(words))) {
      return words.get(0);
    }
    words.removeAll(QUALIFIERS);
    return String.join("", words);
  }

  public static boolean isStatistic(String name) {
    String key = key(name);
    for (String part : PARTS_OF_STATISTICS) {
      if (key.contains(part)) {
        return true;
      }
    }
    return STATISTICS.contains(key) || (key.endsWith("fdr") && words(name).contains("fdr"));
  }

  public static boolean isShortStatistic(String name) {
    return SHORT_STATISTICS.contains(key(name));
  }

  /** Returns whether a name among the features is that of a property of the samples. */
  public static boolean describesSamples(String name) {
    if (hasDigit(name) || isMetadata(name)) {
      return isMetadata(name);
    }
    String key = key(name);
    return COVARIATES.contains(key)
        || name.equals("RIN")
        || TOTALS.contains(key)
        || (!name.isEmpty() && isId(name));
  }

  /** Returns whether a name among the features may be that of a property of the samples. */
  public static boolean mayDescribeSamples(String name) {
    List<String> words = hasDigit(name) ? List.of() : words(name);
    return !words.isEmpty()
        && (POSSIBLE_COVARIATES.contains(String.join("", words))
            || COVARIATE_WORDS.contains(words.get(0))
            || COVARIATE_WORDS.contains(words.get(words.size() - 1)));
  }

  /** CellProfiler and its kin mark whatever is no feature in this way. */
  public static boolean isMetadata(String name) {
    return name.length() > 8
        && switch (name.charAt(0)) {
          case 'M', 'm' -> name.regionMatches(true, 0, "Metadata", 0, 8);
          case 'I' -> name.startsWith("Image_Metadata_");
          default -> false;
        };
  }

  public static boolean countsUnassignedReads(String name) {
    return UNASSIGNED.contains(name.startsWith("__") ? name.substring(2) : name)
        || name.startsWith("__ambiguous[");
  }

  /** Returns the words of a name that say what was measured, or else all the others. */
  public static List<String> measureWords(String name, boolean measures) {
    List<String> words = words(name);
    words.removeIf(word -> MEASURES.contains(word) != measures);
    return words;
  }

  public static boolean hasDigit(String name) {
    for (int i = name.length() - 1; i >= 0; i--) {
      if (Character.isDigit(name.charAt(i))) {
        return true;
      }
    }
    return false;
  }

  /** Returns whether a cell is neither a number nor a missing value. */
  public static boolean isText(String cell) {
    return !NumberParser.looksNumeric(cell) && !NumberParser.isMissing(cell);
  }

  /** Splits at signs, and before a capital that follows a small letter. */
  public static List<String> words(String name) {
    List<String> words = new ArrayList<>(2);
    int start = 0;
    for (int i = 0; i <= name.length(); i++) {
      boolean sign = i == name.length() || !Character.isLetterOrDigit(name.charAt(i));
      if (sign
          || (i > start + 1
              && Character.isUpperCase(name.charAt(i))
              && Character.isLowerCase(name.charAt(i - 1)))) {
        if (i > start) {
          words.add(name.substring(start, i).toLowerCase(Locale.ROOT));
        }
        start = sign ? i + 1 : i;
      }
    }
    return words;
  }

  /** Returns the letters and digits of a name, in lower case. */
  public static String key(String name) {
    char[] key = name.toCharArray();
    int length = 0;
    for (char c : key) {
      if (Character.isLetterOrDigit(c)) {
        key[length++] = Character.toLowerCase(c);
      }
    }
    return new String(key, 0, length);
  }
}
