package io.widestat.engine.internal.input.genotypes;

import io.widestat.engine.internal.input.matrix.FeatureBuffer;
import io.widestat.engine.internal.input.matrix.FilePart;
import io.widestat.engine.internal.input.matrix.MatrixFile;
import io.widestat.engine.internal.input.matrix.TextExtent;
import io.widestat.engine.internal.input.source.Bytes;
import io.widestat.engine.internal.input.source.ReaderMessages;
import io.widestat.engine.internal.input.text.LineCursor;
import io.widestat.engine.internal.input.text.TextFile;
import io.widestat.engine.internal.request.StudyOptions.Variants;
import io.widestat.host.internal.data.Refusal;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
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

  /** These stand for a deletion that another record has, and for any allele that was not seen. */
  private static final Set<String> NO_VARIANTS = Set.of("*", "<*>", "<NON_REF>");

  /** Minimac says in FILTER whether a variant was on the array, which is no failure. */
  private static final Set<String> PASSING = Set.of("PASS", ".", "GENOTYPED", "GENOTYPED_ONLY");

  private final TextFile file;
  private final LineCursor lines;
  private final long end;
  private final boolean whole;
  private final @Nullable TextExtent before;
  private final Variants options;
  private final boolean blocks;
  private final VcfCalls calls;
  private final Set<String> failedFilters = new TreeSet<>();

  /** Where each fixed field of the record starts, and then the first sample. */
  private final int[] starts = new int[Vcf.COLUMNS.size() + 1];

  private String chromosome = "";
  private long position;
  private String[] alleles = {};
  private VcfCalls.Format format = VcfCalls.Format.of("");
  private int nextAllele;
  private int variants;
  private long linesRead;
  private long features;
  private long failed;
  private boolean keyFound;
  private boolean finished;

  /** A record belongs to the part in whose bytes it starts. */
  VcfRecords(TextFile file, Vcf.Header header, FilePart part, Variants options) {
    this.file = file;
    this.options = options;
    blocks = header.blocks();
    whole = part.count() == 1;
    before = whole ? TextExtent.NONE : part.before();
    if (whole) {
      end = Long.MAX_VALUE;
      lines = file.take();
      lines.skip(header.line());
    } else {
      long first = header.offset() + 1;
      long bytes = Bytes.size(file.source()) - first;
      end = first + part.end(bytes);
      lines = file.openAt(first + part.start(bytes));
      if (before != null) {
        lines.numberAs(header.line() + before.lines());
      }
    }
    calls = new VcfCalls(lines, header.samples().ids(), file);
  }

  @Override
  public void fill(FeatureBuffer buffer) {
    while (buffer.room() > 0 && (nextAllele < alleles.length || nextRecord())) {
      int allele = ++nextAllele;
      if (NO_VARIANTS.contains(alleles[allele - 1])) {
        continue;
      }
      int k = buffer.count();
      if (options.dosage()) {
        calls.dosages(allele, buffer.values(), k * buffer.samples());
      } else {
        buffer.pack(k, calls.genotypes(allele));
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
      features += variants;
    }
    return new TextExtent(linesRead, features);
  }

  /** The alleles of one record share its id, so each adds its own bases. */
  private String id(String allele) {
    String id = field(ID);
    if (id.equals(".")) {
      return chromosome + ":" + position + ":" + field(REF) + ":" + allele;
    }
    return variants > 1 ? id + "|" + allele : id;
  }

  /** Moves to the next record that is wanted, and returns whether there is one. */
  private boolean nextRecord() {
    while (!finished && lines.next() && lines.offset() < end) {
      linesRead++;
      if (lines.first() < 0 || (lines.first() <= ' ' && lines.text().isEmpty())) {
        continue;
      }
      readFixedFields();
      if (options.allFilters() || passes(field(FILTER))) {
        startCalls();
        return true;
      }
      failed++;
    }
    if (!finished) {
      report();
    }
    finished = true;
    return false;
  }

  private boolean passes(String filter) {
    if (PASSING.contains(filter)) {
      return true;
    }
    List<String> failures = new ArrayList<>(List.of(filter.split(";", -1)));
    failures.removeAll(PASSING);
    failedFilters.addAll(failures);
    return failures.isEmpty();
  }

  private void startCalls() {
    alleles = field(ALT).split(",", -1);
    nextAllele = 0;
    variants = 0;
    for (String allele : alleles) {
      variants += NO_VARIANTS.contains(allele) ? 0 : 1;
    }
    String keys = field(FORMAT);
    if (!keys.equals(format.text())) {
      format = VcfCalls.Format.of(keys);
      keyFound |= (options.dosage() ? format.dosage() : format.genotype()) >= 0;
      if (format.genotype() < 0 && !(options.dosage() && format.dosage() >= 0)) {
        file.warn("the calls of records without GT are missing");
      }
    }
    calls.start(format, starts[FORMAT + 1], alleles[0].equals(".") ? 0 : alleles.length, position);
    if (blocks && format.length() >= 0) {
      calls.startBlocks();
    }
  }

  private void report() {
    if (failed > 0) {
      file.warn(
          "left out %s whose FILTER is not PASS but %s; {@option all-filters} keeps them"
              .formatted(
                  whole ? ReaderMessages.count(failed, "record") : "the records",
                  ReaderMessages.some(failedFilters, 12)));
    }
    if (whole && !keyFound && alleles.length > 0) {
      String remedy =
          format.genotype() >= 0
              ? "leave out {@option dosage} to read GT"
              : format.dosage() >= 0
                  ? "add {@option dosage} to read DS"
                  : "call the genotypes first, as with bcftools call";
      throw new Refusal(
          file.name() + ": no record has " + (options.dosage() ? "DS; " : "GT; ") + remedy);
    }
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
    if (!name.equals(chromosome)) {
      chromosome = name;
      calls.endBlocks();
    }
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

  @Override
  public void close() {
    lines.close();
  }
}
