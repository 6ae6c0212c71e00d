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
import io.widestat.engine.internal.input.text.RowReader;
import io.widestat.engine.internal.input.text.TextFile;
import io.widestat.engine.internal.input.text.TextRow;
import io.widestat.host.internal.data.Refusal;
import io.widestat.kernels.internal.arrays.PackedGenotypes;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;

/** PLINK 1 genotypes: a .bed file with its .bim and .fam. A value counts the first allele. */
public final class Plink implements MatrixFile {
  /** How every .bed file starts. */
  public static final String MAGIC = "\154\033";

  private static final int HEADER = 3;

  private final ByteSource bed;
  private final ReaderMessages messages;
  private final FileSamples samples;
  private final int stride;
  private final long variants;

  public Plink(ByteSource bed, ReadingHints hints, ReaderMessages messages) {
    this.bed = bed;
    this.messages = messages;
    if (hints.samplesIn() != null) {
      messages.note(
          "--samples-in is ignored: the samples of a PLINK study are those of its .fam file");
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
    beside(".bim").close();
    stride = (samples.count() + 3) / 4;
    long bytes = Bytes.size(bed) - HEADER;
    variants = bytes / stride;
    if (bytes % stride != 0 || variants == 0) {
      throw mismatch(
          "its size does not fit the "
              + ReaderMessages.count(samples.count(), "sample")
              + " of the .fam file");
    }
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
                        bed.name() + " needs " + wanted + " in the same folder; put it there"));
    return TextFile.of(source, messages);
  }

  private Refusal mismatch(String problem) {
    return new Refusal(
        bed.name()
            + ": "
            + problem
            + "; one of the files is cut short or from another study, so copy all three again");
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
    List<String> ids = rows.stream().map(row -> row.cell(1)).toList();
    if (new HashSet<>(ids).size() < ids.size()) {
      ids = rows.stream().map(row -> row.cell(0) + "_" + row.cell(1)).toList();
    }
    List<String> phenotypes = field(rows, 5, "-9");
    Map<String, List<String>> metadata = new LinkedHashMap<>();
    if (Set.of("", "0", "1", "2").containsAll(phenotypes)
        && phenotypes.containsAll(List.of("1", "2"))) {
      // Beside 1 and 2, a 0 means that the status is unknown.
      phenotypes = phenotypes.stream().map(code -> code.equals("0") ? "" : code).toList();
      metadata.put(
          FileSamples.GROUP,
          phenotypes.stream()
              .map(code -> code.isEmpty() ? "" : code.equals("2") ? "case" : "control")
              .toList());
    }
    metadata.put("phenotype", phenotypes);
    metadata.put("sex", field(rows, 4, "0"));
    metadata.put("family", field(rows, 0, ""));
    return FileSamples.named(fam.name(), ids, metadata);
  }

  private static List<String> field(List<TextRow> rows, int column, String unknown) {
    return rows.stream()
        .map(row -> row.cell(column).equals(unknown) ? "" : row.cell(column))
        .toList();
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
    return OptionalLong.of(variants);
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
    private long listed;
    private String chromosome = "";

    Pass(FilePart part) {
      next = part.start(variants);
      end = part.end(variants);
    }

    @Override
    public void fill(FeatureBuffer buffer) {
      int count = (int) Math.min(buffer.room(), end - next);
      Bytes.read(bed, HEADER + next * stride, bytes, count * stride);
      for (int k = 0; k < count; k++, next++) {
        buffer.pack(k, codes(k * stride));
        describe(buffer);
      }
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

    /** Adds the next variant, by its line of the .bim file. */
    private void describe(FeatureBuffer buffer) {
      for (; listed <= next; listed++) {
        if (!cells.nextRow()) {
          throw listMismatch(Long.toString(listed));
        }
      }
      String name = cells.text();
      chromosome = name.equals(chromosome) ? chromosome : name;
      if (!cells.more()) {
        throw lines.refusal("a .bim line has a chromosome, an id, two positions and two alleles");
      }
      String id = cells.text();
      String third = cells.more() ? cells.text() : "";
      String fourth = cells.more() ? cells.text() : "";
      if (cells.more()) {
        cells.skip();
      }
      // The genetic distance may be left out, which leaves five fields.
      buffer.locate(buffer.count(), chromosome, BasePairs.parse(cells.more() ? fourth : third));
      buffer.add(id.equals(".") ? chromosome + ":" + fourth : id, next, 0);
      if (listed == variants && cells.nextRow()) {
        throw listMismatch("more");
      }
    }

    private Refusal listMismatch(String count) {
      return mismatch(
          "it holds "
              + ReaderMessages.count(variants, "variant")
              + ", but the .bim file lists "
              + count);
    }

    @Override
    public void close() {
      lines.close();
      bim.close();
    }
  }
}
