package io.widestat.engine.internal.input.text;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/**
 * The names that tools give to columns which are not measurements. A name is taken apart into
 * words, so that {@code gene_start}, {@code geneStart} and {@code Gene start (bp)} are alike.
 */
public final class ColumnNames {
  /** What a name alone says of its column. */
  public enum Meaning {
    /** Written over row names or row numbers: nothing, {@code index}, {@code Unnamed: 0}. */
    ROW_NAME,
    /** Ids of features, or of either kind. */
    ID,
    /** Ids of samples. */
    SAMPLE_ID,
    /** Where a feature lies on the genome. */
    COORDINATE,
    /** Describes a feature, but could have been measured on a sample: length, width. */
    PROPERTY,
    /** The result of a test on a feature. */
    STATISTIC,
    /** A statistic beside others, but alone perhaps a sample: limma's {@code B}. */
    POSSIBLE_STATISTIC,
    /** Sums up the other columns. */
    SUMMARY,
    /** Puts samples into classes: batch, sex. */
    FACTOR,
    /** Was measured on samples, and in a wide table is no feature: age. */
    COVARIATE,
    /** A covariate if it stands beside others: time, weight. */
    POSSIBLE_COVARIATE,
    /** A quantity that a table has once for a single sample: TPM, count. */
    MEASURE,
    UNKNOWN
  }

  private static final Map<String, Meaning> KNOWN = known();

  /** Words that only say whose or which property it is. */
  private static final Set<String> QUALIFIERS =
      setOf(
          "gene genes transcript tx exon exonic cds utr feature probe peak region protein sequence"
              + " seq snp variant cpg base bp kb aa kda name names scaffold genomic genome effective"
              + " eff union merged total mean median max average percent percentage pct content of"
              + " no number num to thick block external hgnc mgi ensembl entrez ncbi refseq stable"
              + " hg18 hg19 hg38 grch37 grch38 mm9 mm10 mm39 majority unique razor mol molecular"
              + " transcription site nearest");

  private static final Set<String> LAST_WORDS_OF_IDS =
      setOf("id ids symbol symbols accession accessions identifier barcode");
  private static final Set<String> SAMPLE_WORDS =
      setOf(
          "sample samples subject patient participant donor individual specimen cell barcode"
              + " library animal mouse case run person");
  private static final Set<String> FEATURE_WORDS =
      setOf(
          "gene genes symbol feature features probe transcript protein peptide metabolite compound"
              + "  analyte assay otu asv taxon snp marker cpg peak entrez ensembl");
  private static final Set<String> ENDS_OF_COVARIATES = setOf("age sex gender batch status");

  private ColumnNames() {}

  private static Map<String, Meaning> known() {
    Map<String, Meaning> known = new HashMap<>();
    known.put("", Meaning.ROW_NAME);
    add(
        known,
        Meaning.ROW_NAME,
        "rownames rowname row index unnamed0 unnamed01 level0 rowid rownumber rownum rowno"
            + " indexlevel0");
    add(
        known,
        Meaning.ID,
        "id ids idref name names gene genes genename genenames symbol genesymbol entrez entrezgene"
            + " ensembl ensemblgene uniprot refseq unigene feature features probe probes probeset"
            + " probename transcript snp rsid otu asv accession identifier ilmnid targetid"
            + " hgnc ncbigene taxid");
    add(
        known,
        Meaning.SAMPLE_ID,
        "sample samples samplename subject patient participant barcode iid fid");
    add(
        known,
        Meaning.COORDINATE,
        "chr chrom chromosome seqnames seqname contig start end stop strand pos position mapinfo"
            + " coordinate coord tss locus cytoband genomebuild");
    add(
        known,
        Meaning.PROPERTY,
        "length len width description desc annotation biotype genetype gc cm counted alt ref"
            + " taxonomy peptides proteins coverage molweight molweightkda mw mwkda mz rowmz rt"
            + " retentiontime rowretentiontime charge psms aas msmscount gweight gorder version"
            + " distancetotss");
    add(
        known,
        Meaning.STATISTIC,
        "basemean lfcse lfc fdr pval pvalue padj qval qvalue aveexpr avgexpr logcpm teststat"
            + " tstat tstatistic zscore svalue oddsratio pct1 pct2");
    add(
        known,
        Meaning.POSSIBLE_STATISTIC,
        "t b f z p q lr se or fc beta stat statistic score rank significant dispersion df n maf"
            + " chisq nmiss l95 u95 estimate stderror effect a1 a2 value1 value2");
    add(
        known,
        Meaning.SUMMARY,
        "total totals sum grandtotal mean average avg median sd stdev variance rowsum rowsums"
            + " rowmean rowmeans");
    add(
        known,
        Meaning.FACTOR,
        "sex gender batch plate lane replicate phenotype pheno class label labels condition"
            + " treatment diagnosis status outcome cohort timepoint visit cluster casecontrol"
            + " seuratclusters leiden louvain subtype");
    add(
        known,
        Meaning.COVARIATE,
        "age bmi rin pmi libsize librarysize sizefactor sizefactors normfactors ncountrna"
            + " nfeaturerna percentmt totalcounts ncounts ngenes pctcountsmt totalreads runorder"
            + " injectionorder osmonths osdays ostime survival survivaltime tumorpurity");
    add(
        known,
        Meaning.POSSIBLE_COVARIATE,
        "weight height time hour hours day days week weeks month months year years dose stage"
            + " grade site center centre run rep type y target response responder smoker smoking"
            + " race ethnicity purity event os pfs dfs censored disease case control treated"
            + " genotype tissue arm pair block cage litter donor slide chip well order depth");
    add(
        known,
        Meaning.MEASURE,
        "value values count counts rawcount readcount reads numreads estcounts expectedcount tpm"
            + " fpkm rpkm cpm expression expr abundance intensity npx isopct unstranded"
            + " strandedfirst strandedsecond tpmunstranded fpkmunstranded fpkmuqunstranded"
            + " normalizedcount scaledestimate");
    return known;
  }

  private static void add(Map<String, Meaning> known, Meaning meaning, String names) {
    for (String name : names.split(" ", -1)) {
      known.put(name, meaning);
    }
  }

  private static Set<String> setOf(String text) {
    return Set.of(text.split(" ", -1));
  }

  /** Returns what a name says of its column. */
  public static Meaning meaning(String name) {
    String key = key(name);
    Meaning known = KNOWN.get(key);
    if (known != null) {
      return known;
    }
    if (name.startsWith("...") && NumberParser.isWhole(key)) {
      return Meaning.ROW_NAME;
    }
    if (isStatistic(key)) {
      return Meaning.STATISTIC;
    }
    Meaning stem = key.endsWith("id") ? KNOWN.get(key.substring(0, key.length() - 2)) : null;
    if (stem == Meaning.ID || stem == Meaning.SAMPLE_ID) {
      return stem;
    }
    List<String> words = words(name);
    return words.size() > 1 ? ofWords(words) : ofCompound(key);
  }

  /** These parts are long enough to stand in no name of a sample: {@code AvsB_log2FoldChange}. */
  private static boolean isStatistic(String key) {
    return key.length() > 4
        && (key.contains("foldchange")
            || key.contains("logfc")
            || key.contains("log2fc")
            || key.contains("adjpval")
            || key.startsWith("pvalue")
            || key.endsWith("pvalue")
            || key.endsWith("qvalue"));
  }

  private static Meaning ofWords(List<String> words) {
    String first = words.get(0);
    String last = words.get(words.size() - 1);
    if (LAST_WORDS_OF_IDS.contains(last)) {
      return isAmong(words, SAMPLE_WORDS) && !isAmong(words, FEATURE_WORDS)
          ? Meaning.SAMPLE_ID
          : Meaning.ID;
    }
    if (KNOWN.get(first) == Meaning.STATISTIC
        || KNOWN.get(last) == Meaning.STATISTIC
        || KNOWN.get(first + words.get(1)) == Meaning.STATISTIC) {
      return Meaning.STATISTIC;
    }
    if (ENDS_OF_COVARIATES.contains(first) || ENDS_OF_COVARIATES.contains(last)) {
      // Age_12 and batch_1_s3 rather name a feature or a sample.
      return String.join("", words).chars().anyMatch(Character::isDigit)
          ? Meaning.UNKNOWN
          : Meaning.COVARIATE;
    }
    Meaning meaning = last.startsWith("name") ? Meaning.ID : Meaning.UNKNOWN;
    for (String word : words) {
      Meaning known = KNOWN.get(word);
      if (known == Meaning.COORDINATE || known == Meaning.PROPERTY) {
        meaning = meaning == Meaning.COORDINATE ? meaning : known;
      } else if (!QUALIFIERS.contains(word)) {
        return Meaning.UNKNOWN;
      }
    }
    return meaning;
  }

  /** Knows words that are run together: {@code genelength}, {@code TXSTART}. */
  private static Meaning ofCompound(String key) {
    for (int cut = 2; key.length() >= 7 && cut <= key.length() - 3; cut++) {
      Meaning known = KNOWN.get(key.substring(cut));
      if ((known == Meaning.COORDINATE || known == Meaning.PROPERTY)
          && (QUALIFIERS.contains(key.substring(0, cut))
              || KNOWN.get(key.substring(0, cut)) == Meaning.COORDINATE)) {
        return known;
      }
    }
    return Meaning.UNKNOWN;
  }

  /** Returns a name as options are compared with it: in lower case, and on one line. */
  public static String typed(String name) {
    return name.replace('\n', ' ').toLowerCase(Locale.ROOT);
  }

  /** Returns whether a name is one that id columns have. */
  public static boolean isId(String name) {
    Meaning meaning = meaning(name);
    return meaning == Meaning.ROW_NAME || meaning == Meaning.ID || meaning == Meaning.SAMPLE_ID;
  }

  /** Returns whether a name says that its column holds ids, and not merely row names. */
  public static boolean namesIds(String name) {
    return isId(name) && meaning(name) != Meaning.ROW_NAME;
  }

  public static boolean namesOtherIds(String name) {
    return meaning(name) == Meaning.ID;
  }

  /** Returns whether a name is one that describes a feature, even in numbers: Start, Length. */
  public static boolean isAnnotation(String name) {
    Meaning meaning = meaning(name);
    return meaning == Meaning.COORDINATE
        || meaning == Meaning.PROPERTY
        || (!name.isEmpty() && isId(name));
  }

  /** Returns whether a name speaks of samples: {@code Sample_Id}, {@code patient}. */
  public static boolean speaksOfSamples(String name) {
    return meaning(name) == Meaning.SAMPLE_ID || isAmong(words(name), SAMPLE_WORDS);
  }

  /** Returns whether a name speaks of features: {@code Hugo_Symbol}, {@code protein}. */
  public static boolean speaksOfFeatures(String name) {
    return isAmong(words(name), FEATURE_WORDS) || key(name).equals("geneid");
  }

  /** Returns the quantity in a name such as {@code s1_fpkm} or {@code Intensity s1}, or nothing. */
  public static String measure(String name) {
    List<String> words = words(name);
    for (int i = 0; words.size() > 1 && i < words.size(); i++) {
      String word = words.get(i);
      if (KNOWN.get(word) == Meaning.MEASURE || word.equals("lfq") || word.equals("peptides")) {
        return word;
      }
    }
    return "";
  }

  /** Returns whether a cell is neither a number nor a missing value. */
  public static boolean isText(String cell) {
    return !NumberParser.looksNumeric(cell) && !NumberParser.isMissing(cell);
  }

  private static boolean isAmong(List<String> words, Set<String> wanted) {
    return !Collections.disjoint(wanted, words);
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
