package io.widestat.engine.internal.input.genotypes;

import io.widestat.engine.internal.input.matrix.FilePart;
import io.widestat.engine.internal.input.matrix.FileSamples;
import io.widestat.engine.internal.input.matrix.MatrixFile;
import io.widestat.engine.internal.input.matrix.ReadingHints;
import io.widestat.engine.internal.input.matrix.TextExtent;
import io.widestat.engine.internal.input.source.InputLimits;
import io.widestat.engine.internal.input.text.LineCursor;
import io.widestat.engine.internal.input.text.TextFile;
import io.widestat.engine.internal.request.StudyOptions.Variants;
import io.widestat.host.internal.data.Refusal;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;

/**
 * The Variant Call Format, version 4, which is streamed. Each ALT allele of a record is a feature,
 * whose value counts that allele (GT) or is its dosage (DS).
 */
public final class Vcf implements MatrixFile {
  /** The columns before the samples. */
  static final List<String> COLUMNS =
      List.of("#CHROM", "POS", "ID", "REF", "ALT", "QUAL", "FILTER", "INFO", "FORMAT");

  /**
   * What the lines above the records say.
   *
   * @param blocks whether a record may depend on earlier ones, whose reference blocks reach over it
   * @param line the number of the #CHROM line, which starts at {@code offset}
   */
  record Header(FileSamples samples, boolean blocks, long line, long offset) {}

  private final TextFile file;
  private final Variants options;
  private final Header header;

  public Vcf(TextFile file, ReadingHints hints, Variants options) {
    this.file = file;
    this.options = options;
    if (hints.samplesIn() != null) {
      file.messages()
          .note("{@option samples-in} is ignored: the samples of a VCF file are its columns");
    }
    LineCursor lines = file.peek();
    String line;
    boolean blocks = false;
    do {
      if (!lines.next()) {
        throw new Refusal(file.name() + " ends before its #CHROM line; copy or download it again");
      }
      line = lines.text();
      blocks |= line.startsWith("##FORMAT=<ID=LEN,");
    } while (line.isEmpty() || line.startsWith("##"));
    header =
        new Header(
            samples(lines, List.of(line.split("\t", -1))), blocks, lines.number(), lines.offset());
  }

  /** Returns whether a file starts as VCF does, or as one that has lost its ## lines. */
  public static boolean recognises(TextFile file) {
    LineCursor lines = file.peek();
    if (!lines.next() || lines.first() != '#') {
      return false;
    }
    String first = lines.text();
    return first.startsWith("##fileformat=VCF") || first.startsWith(String.join("\t", COLUMNS));
  }

  private static FileSamples samples(LineCursor lines, List<String> names) {
    int fixed = Math.min(names.size(), COLUMNS.size());
    if (fixed < COLUMNS.size() - 1 || !names.subList(0, fixed).equals(COLUMNS.subList(0, fixed))) {
      throw lines.refusal(
          "the header of a VCF file ends with the line "
              + String.join(" ", COLUMNS)
              + " and the samples, with tabs between");
    }
    if (names.size() == fixed) {
      throw lines.refusal("the file lists sites but no samples; use the one with the genotypes");
    }
    InputLimits.samples(lines.place(), names.size() - fixed);
    return FileSamples.named(lines.place(), names.subList(fixed, names.size()), Map.of());
  }

  @Override
  public String format() {
    return options.dosage() ? "VCF dosages" : "VCF genotypes";
  }

  @Override
  public FileSamples samples() {
    return header.samples();
  }

  @Override
  public OptionalLong features() {
    return OptionalLong.empty();
  }

  @Override
  public boolean genotypes() {
    return true;
  }

  @Override
  public Cursor open(FilePart part) {
    return new VcfRecords(file, header, part, options);
  }

  @Override
  public TextExtent extent(FilePart part) {
    try (VcfRecords records = new VcfRecords(file, header, part, options)) {
      return records.extent();
    }
  }

  @Override
  public boolean splittable() {
    return file.seekable() && !header.blocks();
  }

  @Override
  public boolean repeatable() {
    return file.source().repeatable();
  }

  @Override
  public void lastPass() {
    file.source().lastPass();
  }

  @Override
  public void close() {
    file.close();
  }
}
