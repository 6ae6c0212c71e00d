package io.widestat.engine.internal.input.genotypes;

import io.widestat.engine.internal.input.matrix.FeatureBuffer;
import io.widestat.engine.internal.input.matrix.FilePart;
import io.widestat.engine.internal.input.matrix.FileSamples;
import io.widestat.engine.internal.input.matrix.MatrixFile;
import io.widestat.engine.internal.input.matrix.ReadingHints;
import io.widestat.engine.internal.input.source.ByteSource;
import io.widestat.engine.internal.input.source.Bytes;
import io.widestat.engine.internal.input.source.InputLimits;
import io.widestat.engine.internal.input.source.ReaderMessages;
import io.widestat.engine.internal.input.text.CellCursor;
import io.widestat.engine.internal.input.text.LineCursor;
import io.widestat.engine.internal.input.text.NumberParser;
import io.widestat.engine.internal.input.text.RowReader;
import io.widestat.engine.internal.input.text.TextFile;
import io.widestat.engine.internal.input.text.TextRow;
import io.widestat.host.internal.data.Refusal;
import io.widestat.kernels.internal.arrays.PackedGenotypes;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;

/** PLINK 1 genotypes: a .bed file with its .bim and .fam. A value counts the first allele. */
public final class Plink implements MatrixFile {
  /** How every .bed file starts. */
  public static final String MAGIC = "\154\033";

  private static final int HEADER = 3;

  private final ByteSource bed;
  private final ReaderMessages messages;
  private final FileSamples samples;
  private final int stride;
  private final int features;

  /** The variants with a negative position, which is how a .bim file tells PLINK to skip them. */
  private final BitSet excluded = new BitSet();

  public Plink(ByteSource bed, ReadingHints hints, ReaderMessages messages) {
    this.bed = bed;
    this.messages = messages;
    if (hints.samplesIn() != null) {
      messages.note(
          "{@option samples-in} is ignored: the samples of a PLINK study are those of its .fam file");
    }
    byte[] header = new byte[HEADER];
    Bytes.read(bed, 0, header, HEADER);
    if (header[0] != MAGIC.charAt(0)) {
      throw new Refusal(bed.name() + " is compressed; decompress it beside its .bim and .fam");
    }
    if (header[2] != 1) {
      throw new Refusal(
          bed.name()
              + " is not in PLINK 1's variant-major layout; convert it with plink --make-bed");
    }
    try (TextFile fam = beside(".fam")) {
      samples = samples(fam);
    }
    int listed = scanBim();
    stride = (samples.count() + 3) / 4;
    long bytes = Bytes.size(bed) - HEADER;
    if (bytes % stride != 0 || bytes == 0) {
      throw mismatch(
          "its size does not fit the %s of the .fam file"
              .formatted(ReaderMessages.count(samples.count(), "sample")));
    }
    if (listed != bytes / stride) {
      throw mismatch(
          "it holds %s variants, but the .bim file lists %s"
              .formatted(bytes / stride, listed > bytes / stride ? "more" : listed));
    }
    features = listed - excluded.cardinality();
  }

  /** Finds the variants to exclude, and returns how many are listed with them. */
  private int scanBim() {
    int variant = 0;
    try (TextFile bim = beside(".bim");
        LineCursor lines = bim.take()) {
      CellCursor cells = new CellCursor(lines, CellCursor.SPACE);
      for (; cells.nextRow(); variant++) {
        if (hasMinus(lines) && position(lines, cells.rest()).matches("-0*[1-9].*")) {
          excluded.set(variant);
        }
      }
    }
    if (!excluded.isEmpty()) {
      messages.note(
          "%s: left out %s with a negative position, as PLINK does"
              .formatted(bed.name(), ReaderMessages.count(excluded.cardinality(), "variant")));
    }
    return variant;
  }

  /** Spares nearly every line from being cut into fields twice. */
  private static boolean hasMinus(LineCursor lines) {
    int at = lines.start();
    while (at < lines.end() && lines.bytes()[at] != '-') {
      at++;
    }
    return at < lines.end();
  }

  /** The genetic distance before the position may be left out, which leaves five fields. */
  private static String position(LineCursor lines, List<String> fields) {
    // A space in an id would move the position to where the first allele belongs.
    if (fields.size() < 5 || (fields.size() > 6 && NumberParser.isWhole(fields.get(4)))) {
      throw lines.refusal("a .bim line has a chromosome, an id, two positions and two alleles");
    }
    return fields.get(fields.size() == 5 ? 2 : 3);
  }

  private TextFile beside(String ending) {
    String name = bed.fileName();
    String wanted = (name.contains(".") ? name.substring(0, name.lastIndexOf('.')) : name) + ending;
    ByteSource source =
        bed.sibling(wanted)
            .or(() -> bed.sibling(wanted + ".gz"))
            .orElseThrow(
                () ->
                    new Refusal(
                        bed.name()
                            + " needs "
                            + wanted
                            + " in the same folder, so it cannot be a pipe; put the three files together"));
    return TextFile.of(source, messages);
  }

  private Refusal mismatch(String problem) {
    return new Refusal(
        "%s: %s; one of the files is cut short or from another study, so copy all three again"
            .formatted(bed.name(), problem));
  }

  private static FileSamples samples(TextFile fam) {
    List<TextRow> rows = RowReader.all(fam, CellCursor.SPACE);
    if (rows.isEmpty()) {
      throw new Refusal(fam.name() + " is empty; copy it again");
    }
    for (TextRow row : rows) {
      if (row.used() < 6) {
        throw new Refusal(
            fam.place(row.line())
                + ": a .fam line has six fields: family, id, father, mother, sex and phenotype");
      }
    }
    InputLimits.samples(fam.name(), rows.size());
    // The groups, which are known last, are listed first.
    Map<String, List<String>> metadata = new LinkedHashMap<>(Map.of(FileSamples.GROUP, List.of()));
    metadata.put("phenotype", TextRow.column(rows, 5));
    metadata.put("sex", TextRow.column(rows, 4));
    metadata.put("family", TextRow.column(rows, 0));
    Fam.decode(fam, metadata, "sex", "phenotype");
    metadata.values().removeIf(List::isEmpty);
    return FileSamples.named(
        fam.name(), Fam.ids(TextRow.column(rows, 0), TextRow.column(rows, 1)), metadata);
  }

  @Override
  public String format() {
    return "PLINK genotypes";
  }

  @Override
  public FileSamples samples() {
    return samples;
  }

  @Override
  public OptionalLong features() {
    return OptionalLong.of(features);
  }

  @Override
  public boolean genotypes() {
    return true;
  }

  @Override
  public boolean splittable() {
    return true;
  }

  @Override
  public Cursor open(FilePart part) {
    return new Pass(part);
  }

  @Override
  public void close() {
    bed.close();
  }

  /** Reads the .bed and the .bim side by side. */
  private final class Pass implements Cursor {
    private final int words = PackedGenotypes.words(samples.count());

    /** The last word of a variant is read whole, and so into the next variant. */
    private final byte[] bytes =
        new byte[FeatureBuffer.capacity(Plink.this) * stride + Integer.BYTES];

    private final ByteBuffer view = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    private final TextFile bim = beside(".bim");
    private final LineCursor lines = bim.take();
    private final CellCursor cells = new CellCursor(lines, CellCursor.SPACE);
    private final long end;
    private long next;

    /** How many variants of the files are passed, with those that are excluded. */
    private int listed;

    private String chromosome = "";

    Pass(FilePart part) {
      end = part.end(features);
      while (next < part.start(features)) {
        next += nextVariant() ? 1 : 0;
      }
    }

    @Override
    public void fill(FeatureBuffer buffer) {
      while (buffer.room() > 0 && next < end) {
        int count = (int) Math.min(buffer.room(), end - next);
        Bytes.read(bed, HEADER + (long) listed * stride, bytes, count * stride);
        for (int k = 0; k < count; k++) {
          if (nextVariant()) {
            buffer.pack(buffer.count(), codes(k * stride));
            describe(buffer);
          }
        }
      }
    }

    /** Moves to the next line of the .bim file, and returns whether its variant is a feature. */
    private boolean nextVariant() {
      if (!cells.nextRow()) {
        throw mismatch("the .bim file has lost lines while it was being read");
      }
      return !excluded.get(listed++);
    }

    /** PLINK's 00, 10 and 11 are two, one and no copies, and its 01 is a missing call. */
    private int[] codes(int from) {
      int[] codes = new int[words];
      view.position(from).asIntBuffer().get(codes);
      int used = 2 * (samples.count() - (words - 1) * PackedGenotypes.PER_WORD);
      int padding = 8 * stride - 2 * samples.count();
      if (padding > 0 && ((codes[words - 1] >>> used) & ((1 << padding) - 1)) != 0) {
        messages.warn(
            bed.name()
                + " seems to hold more samples than its .fam file lists; check that the two belong together");
      }
      for (int w = 0; w < codes.length; w++) {
        codes[w] ^= ((codes[w] >>> 1) & PackedGenotypes.LOW_BITS) ^ ~PackedGenotypes.LOW_BITS;
      }
      codes[words - 1] &= -1 >>> (Integer.SIZE - used);
      return codes;
    }

    /** Adds a variant by its line of the .bim file. */
    private void describe(FeatureBuffer buffer) {
      List<String> fields = cells.rest();
      String position = position(lines, fields);
      chromosome = fields.get(0).equals(chromosome) ? chromosome : fields.get(0);
      buffer.locate(buffer.count(), chromosome, BasePairs.parse(position));
      buffer.add(
          fields.get(1).equals(".") ? chromosome + ":" + position : fields.get(1), next++, 0);
    }

    @Override
    public void close() {
      lines.close();
      bim.close();
    }
  }
}
