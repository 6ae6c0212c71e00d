package io.widestat.engine.internal.input.binary;

import io.widestat.engine.internal.input.matrix.FilePart;
import io.widestat.engine.internal.input.matrix.FileSamples;
import io.widestat.engine.internal.input.matrix.MatrixFile;
import io.widestat.engine.internal.input.matrix.ReadingHints;
import io.widestat.engine.internal.input.source.ByteSource;
import io.widestat.engine.internal.input.source.Bytes;
import io.widestat.engine.internal.input.source.ReaderMessages;
import io.widestat.engine.internal.input.text.NumberParser;
import io.widestat.engine.internal.request.StudyOptions.SamplesIn;
import io.widestat.host.internal.data.Refusal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;

/** NumPy's array file, versions 1 to 3. Either order is streamed, by seeking where need be. */
public final class Npy implements MatrixFile {
  /** How every such file starts. */
  public static final String MAGIC = "\u0093NUMPY";

  private static final int LONGEST_HEADER = 1 << 16;
  private static final Set<String> TYPES =
      Set.of("f8", "f4", "f2", "i8", "i4", "i2", "i1", "u8", "u4", "u2", "u1", "b1");

  private final boolean compressed;
  private final ByteSource source;
  private final NpyCursor.Storage storage;
  private final long features;
  private final boolean samplesInRows;
  private final FileSamples samples;

  public Npy(ByteSource stored, ReadingHints hints) {
    compressed = Bytes.isGzip(stored);
    source = Bytes.seekableContent(stored);
    byte[] start = new byte[12];
    Bytes.read(source, 0, start, start.length);
    ByteBuffer fields = ByteBuffer.wrap(start).order(ByteOrder.LITTLE_ENDIAN);
    int length = start[6] == 1 ? fields.getChar(8) : fields.getInt(8);
    if (start[6] < 1 || start[6] > 3 || length < 0 || length > LONGEST_HEADER) {
      throw damaged();
    }
    byte[] bytes = new byte[length];
    long dataStart = (start[6] == 1 ? 10L : 12L) + length;
    Bytes.read(source, dataStart - length, bytes, length);
    String header =
        new String(bytes, StandardCharsets.ISO_8859_1).replace(" ", "").replace('"', '\'');
    String descriptor =
        header.contains("'descr':[") ? "records" : between(header, "'descr':'", '\'');
    String type = descriptor.isEmpty() ? "" : descriptor.substring(1);
    if (!TYPES.contains(type) || "<>|".indexOf(descriptor.charAt(0)) < 0) {
      throw new Refusal(
          "%s holds the type %s, not real numbers; save x.astype(float)"
              .formatted(source.name(), ReaderMessages.quote(descriptor)));
    }
    ByteOrder order = descriptor.charAt(0) == '>' ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    boolean fortran = header.contains("'fortran_order':True");
    if (!fortran && !header.contains("'fortran_order':False")) {
      throw damaged();
    }
    samplesInRows = hints.samplesIn() != SamplesIn.COLUMNS;
    storage = new NpyCursor.Storage(source, dataStart, type, order, fortran == samplesInRows);
    long[] shape = shape(between(header, "'shape':(", ')'));
    features = shape[samplesInRows ? 1 : 0];
    samples = FileSamples.numbered(source.name(), shape[samplesInRows ? 0 : 1], Map.of());
  }

  private String between(String header, String before, char after) {
    int from = header.indexOf(before);
    int to = from < 0 ? -1 : header.indexOf(after, from + before.length());
    if (to < 0) {
      throw damaged();
    }
    return header.substring(from + before.length(), to);
  }

  /** Returns rows and columns, once the file is seen to hold that many. Axes of length 1 may go. */
  private long[] shape(String tuple) {
    List<Long> axes = new ArrayList<>();
    for (String axis : tuple.replace("L", "").split(",", -1)) {
      if (NumberParser.isWhole(axis)) {
        axes.add(Long.parseLong(axis));
      } else if (!axis.isEmpty()) {
        throw damaged();
      }
    }
    while (axes.size() > 2 && axes.contains(1L)) {
      axes.remove(axes.lastIndexOf(1L));
    }
    String stated = source.name() + " has the shape " + ReaderMessages.quote("(" + tuple + ")");
    if (axes.isEmpty() || axes.size() > 2 || axes.contains(0L)) {
      throw new Refusal(stated + ", which is no matrix with values; save x.reshape(len(x), -1)");
    }
    long[] shape = {axes.get(0), axes.size() == 1 ? 1 : axes.get(1)};
    long held = Bytes.size(source) - storage.start();
    if (held / storage.itemBytes() / shape[0] < shape[1]) {
      throw new Refusal(stated + ", and is cut short; copy or save it again");
    }
    if (held != shape[0] * shape[1] * storage.itemBytes()) {
      throw new Refusal(stated + ", and more bytes than that needs; save one array to a file");
    }
    return shape;
  }

  private Refusal damaged() {
    return new Refusal(
        source.name() + ": the npy header is damaged; save the array again with numpy.save");
  }

  @Override
  public String format() {
    return "npy (" + storage.type() + "), samples in " + (samplesInRows ? "rows" : "columns");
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
  public boolean splittable() {
    return !compressed;
  }

  @Override
  public Cursor open(FilePart part) {
    return new NpyCursor(storage, this, part);
  }

  @Override
  public void close() {
    source.close();
  }
}
