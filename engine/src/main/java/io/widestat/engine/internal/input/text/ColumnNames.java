package io.widestat.engine.internal.input.text;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** The names that tools give to columns of ids, in data and in sample sheets. */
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
    String key = key(name);
    return ROW_NAMES.contains(key)
        || name.startsWith("...")
        || OF_SAMPLES.contains(key)
        || namesFeatureIds(name, key);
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
  public static boolean namesFeatureIds(String name) {
    return namesFeatureIds(name, key(name));
  }

  private static boolean namesFeatureIds(String name, String key) {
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
