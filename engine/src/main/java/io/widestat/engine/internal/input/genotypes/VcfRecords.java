package io.widestat.engine.internal.input.genotypes;

import io.widestat.engine.internal.input.matrix.FeatureBuffer;
import io.widestat.engine.internal.input.matrix.FilePart;
import io.widestat.engine.internal.input.matrix.MatrixFile;
import io.widestat.engine.internal.input.matrix.TextExtent;
import io.widestat.engine.internal.input.source.ReaderMessages;
import io.widestat.engine.internal.input.text.LineCursor;
import io.widestat.engine.internal.input.text.TextFile;
import io.widestat.engine.internal.request.StudyOptions.Variants;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One pass over the records of a VCF file, or over those that start in a range of bytes. */
final class VcfRecords implements MatrixFile.Cursor {
  private static final int CHROM = 0;
  private static final int POS = 1;
  private static final int ID = 2;
  private static final int REF = 3;
  private static final int ALT = 4;
  private static final int FILTER = 6;
  private static final int FORMAT = 8;

  private final TextFile file;
  private final LineCursor lines;
  private final long end;
  private final boolean whole;
  private final @Nullable TextExtent before;
  private final Variants options;
  private final VcfCalls calls;

  /** Where each fixed field of the record starts, and then the first sample. */
  private final int[] starts = new int[Vcf.COLUMNS.size() + 1];

  private String chromosome = "";
  private long position;
  private String[] alleles = {};
  private int nextAllele;
  private long linesRead;
  private long features;
  private long failed;
  private boolean finished;

  /** Reads from lines that stand just before the first record wanted. */
  VcfRecords(
      TextFile file,
      LineCursor lines,
      long end,
      FilePart part,
      List<String> samples,
      Variants options) {
    this.file = file;
    this.lines = lines;
    this.end = end;
    this.options = options;
    whole = part.count() == 1;
    before = whole ? TextExtent.NONE : part.before();
    calls = new VcfCalls(lines, samples, file.messages(), file.name());
  }

  @Override
  public void fill(FeatureBuffer buffer) {
    while (buffer.room() > 0 && (nextAllele < alleles.length || nextRecord())) {
      int allele = ++nextAllele;
      int k = buffer.count();
      if (options.dosage()) {
        calls.dosages(
            starts[FORMAT + 1],
            key("DS"),
            allele,
            alleles.length,
            buffer.values(),
            k * buffer.samples());
      } else {
        int listed = alleles[0].equals(".") ? 0 : alleles.length;
        buffer.pack(k, calls.genotypes(starts[FORMAT + 1], key("GT"), allele, listed));
      }
      buffer.locate(k, chromosome, position);
      buffer.add(
          id(alleles[allele - 1]),
          before == null ? FeatureBuffer.UNKNOWN : before.rows() + features++,
          before == null ? 0 : lines.number());
    }
  }

  /** Passes over the lines, and counts them and their features. */
  TextExtent extent() {
    while (nextRecord()) {
      features += alleles.length;
    }
    return new TextExtent(linesRead, features);
  }

  private String id(String allele) {
    String id = field(ID);
    return id.equals(".") ? chromosome + ":" + position + ":" + field(REF) + ":" + allele : id;
  }

  /** Moves to the next record that is wanted, and returns whether there is one. */
  private boolean nextRecord() {
    while (!finished && lines.next() && lines.offset() < end) {
      linesRead++;
      if (lines.first() < 0 || (lines.first() <= ' ' && lines.text().isEmpty())) {
        continue;
      }
      readFixedFields();
      String filter = field(FILTER);
      if (options.allFilters() || filter.equals("PASS") || filter.equals(".")) {
        alleles = field(ALT).split(",", -1);
        nextAllele = 0;
        return true;
      }
      failed++;
    }
    if (!finished && failed > 0) {
      file.messages()
          .warn(
              file.name()
                  + ": left out "
                  + (whole ? ReaderMessages.count(failed, "record") : "the records")
                  + " whose FILTER is not PASS; --all-filters keeps them");
    }
    finished = true;
    return false;
  }

  private void readFixedFields() {
    if (lines.first() == '#') {
      throw lines.refusal(
          "a header line stands among the records; join VCF files with bcftools concat, which checks their samples");
    }
    byte[] bytes = lines.bytes();
    int found = 0;
    starts[0] = lines.start();
    for (int i = lines.start(); i < lines.end() && found <= FORMAT; i++) {
      if (bytes[i] == '\t') {
        starts[++found] = i + 1;
      }
    }
    if (found <= FORMAT) {
      throw lines.refusal(
          "the record has "
              + ReaderMessages.count(found + 1, "field")
              + ", and needs nine before its samples, with tabs between; the file may be cut short");
    }
    for (int f = 0; f <= FORMAT; f++) {
      if (starts[f + 1] == starts[f] + 1) {
        throw lines.refusal(Vcf.COLUMNS.get(f) + " is empty; write . for a missing value");
      }
    }
    String name = field(CHROM);
    chromosome = name.equals(chromosome) ? chromosome : name;
    position = BasePairs.parse(field(POS));
    if (position < 0) {
      throw lines.refusal(
          "POS is " + ReaderMessages.quote(field(POS)) + "; write it as a whole number");
    }
    if (!lines.terminated()) {
      file.messages()
          .warn(file.name() + " does not end with a line break; check that it is not cut short");
    }
  }

  private String field(int index) {
    return lines.decode(starts[index], starts[index + 1] - 1);
  }

  /** Returns the place of a key in FORMAT. */
  private int key(String wanted) {
    List<String> keys = Arrays.asList(field(FORMAT).split(":", -1));
    if (!keys.contains(wanted)) {
      throw lines.refusal(
          "FORMAT ("
              + ReaderMessages.quote(field(FORMAT))
              + ") has no "
              + wanted
              + (options.dosage() && keys.contains("GT")
                  ? "; leave out --dosage to read GT"
                  : keys.contains("DS")
                      ? "; add --dosage to read DS"
                      : "; call the genotypes first, as with bcftools call"));
    }
    return keys.indexOf(wanted);
  }

  @Override
  public void close() {
    lines.close();
  }
}
