package io.widestat.engine.internal.input.text;

import io.widestat.engine.internal.input.source.ByteSource;
import io.widestat.engine.internal.input.source.Bytes;
import io.widestat.host.internal.data.Refusal;
import java.util.Locale;

/**
 * Knows the formats that are not read by their first bytes or their ending, and how to convert
 * them.
 */
public final class UnreadFormats {
  /** What is said of a BIOM table, which is JSON in version 1 and HDF5 in version 2. */
  public static final String BIOM =
      "is a BIOM table; convert it with biom convert -i FILE -o table.tsv --to-tsv";

  /** What is said of any of PLINK 2's three files. */
  public static final String PLINK_2 =
      "belongs to a PLINK 2 study; convert it with plink2 --pfile PREFIX --max-alleles 2 --make-bed --out NEW";

  private static final String RDS =
      "is an R data file (RDS); in R, save the matrix with write.csv(readRDS(FILE), \"data.csv\")";
  private static final String R_DATA =
      "is an R data file (RData); in R, load it and save the matrix with write.csv";
  private static final String ADAT =
      "is a SomaScan ADAT file; in R, convert it with write.csv(SomaDataIO::read_adat(FILE), \"data.csv\")";
  private static final String WEB_PAGE = "is a web page, not a table; download the file itself";

  private static final String[][] BY_START = {
    {"BZh91AY", "is compressed with bzip2; decompress it, or pipe it in with bzcat"},
    {"\u00fd7zXZ", "is compressed with xz; decompress it, or pipe it in with xzcat"},
    {"(\u00b5/\u00fd", "is compressed with zstd; decompress it, or pipe it in with zstdcat"},
    {"\u001f\u008b", "is compressed twice; decompress it once"},
    {
      "\u00d0\u00cf\u0011\u00e0",
      "is an old or encrypted Excel workbook; save it as plain .xlsx or CSV"
    },
    {
      "ARROW1\0",
      "is a Feather file; convert it with pandas.read_feather(FILE).to_csv(\"data.csv\")"
    },
    {"X\n\0\0", RDS},
    {"A\n2\n", RDS},
    {"A\n3\n", RDS},
    {"RDX2\n", R_DATA},
    {"RDX3\n", R_DATA},
    {"RDA2\n", R_DATA},
    {"RDA3\n", R_DATA},
    {"BCF\2", "is a BCF file; convert it with bcftools view FILE -Oz -o data.vcf.gz"},
    {"BAM\1", "is a BAM file of reads; count them for each gene first, as with featureCounts"},
    {"MATLAB 5.0", "is a MATLAB file; save the matrix with writematrix"},
    {"^HEADER", ADAT},
    {"!Checksum", ADAT},
    {"<!DOCTYPE", WEB_PAGE},
    {"<!doctype", WEB_PAGE},
    {"version https://git-lfs", "is a Git LFS pointer; fetch the file with git lfs pull"}
  };

  private UnreadFormats() {}

  /** Refuses a file that is no text, by the start of its content. */
  static void check(ByteSource source, String start) {
    for (String[] format : BY_START) {
      if (start.startsWith(format[0])) {
        // R also compresses with bzip2 and xz, which hide its own first bytes.
        String name = source.fileName().toLowerCase(Locale.ROOT);
        boolean saved = name.endsWith(".rda") || name.endsWith(".rdata");
        throw new Refusal(
            source.name() + " " + (name.endsWith(".rds") ? RDS : saved ? R_DATA : format[1]));
      }
    }
  }

  /** Returns whether the start of a file is that of a .pgen file: a .bed's, with another mode. */
  public static boolean isPgen(String start) {
    return start.startsWith("\154\033") && start.length() > 2 && start.charAt(2) > 1;
  }

  /** Refuses GenePattern's RES, whose header would name its columns of calls. */
  public static void checkRes(TextFile file) {
    CellCursor cells = file.peekCells();
    boolean res =
        cells.nextRow()
            && cells.text().equalsIgnoreCase("Description")
            && cells.more()
            && cells.text().equalsIgnoreCase("Accession");
    // The number of rows is on the third line, or the second if the scaling line is empty.
    for (int line = 0; res && line < 2 && cells.nextRow(); line++) {
      if (cells.row().used() == 1 && NumberParser.isWhole(cells.text())) {
        throw new Refusal(
            file.name()
                + " is a RES file, with a call beside each value; convert it to GCT, as GenePattern's PreprocessDataset does");
      }
    }
  }

  /** Returns whether text starts as an object or an array of JSON does. */
  static boolean isJson(String text) {
    // A byte-order mark, a comment or a fence above it makes JSON invalid, but no table.
    return (text.indexOf('{') >= 0 || text.indexOf('[') >= 0)
        && text.matches(
            "(?s)\\ufeff?((//|#|`)[^\\n]*\\n)*\\s*(\\{\\s*[\"}]|\\[\\s*([\\[{\"]|-?[\\d.]+\\s*,\\s*-?\\d)).*");
  }

  /** Returns whether JSON is a BIOM table. */
  public static boolean isBiom(TextFile file) {
    return file.hasEnding("biom")
        || Bytes.start(file.source()).contains("Biological Observation Matrix");
  }

  /** Returns the refusal of JSON where a table is wanted. */
  static Refusal json(TextFile file) {
    if (isBiom(file)) {
      return new Refusal(file.name() + " " + BIOM);
    }
    return new Refusal(
        file.name()
            + " is JSON, which is read only as feature sets, after {@option sets}; save a table as CSV");
  }
}
