package io.widestat.engine.internal.input.text;

import io.widestat.engine.internal.input.parquet.ParquetText;
import io.widestat.engine.internal.input.source.ByteSource;
import io.widestat.engine.internal.input.source.Bytes;
import io.widestat.engine.internal.input.source.ReaderMessages;
import io.widestat.host.internal.data.Refusal;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A source seen as UTF-8 lines, whatever its compression and encoding. It owns the source. */
public final class TextFile implements AutoCloseable {
  private final ByteSource source;
  private final ReaderMessages messages;
  private final @Nullable Charset wide;
  private final boolean workbook;
  private final boolean json;
  private @Nullable ParquetText parquet;
  private @Nullable LineCursor peeked;

  private TextFile(
      ByteSource source,
      ReaderMessages messages,
      @Nullable Charset wide,
      boolean workbook,
      boolean json) {
    this.source = source;
    this.messages = messages;
    this.wide = wide;
    this.workbook = workbook;
    this.json = json;
  }

  /** Opens text, a workbook or Parquet, and closes the source if it is none of them. */
  public static TextFile of(ByteSource source, ReaderMessages messages) {
    try {
      String start = Bytes.start(source);
      if (start.startsWith("PK\3\4")) {
        try (source) {
          return new TextFile(Workbook.asText(source, messages), messages, null, true, false);
        }
      }
      if (start.startsWith("PAR1\25")) {
        TextFile file = new TextFile(Bytes.seekableContent(source), messages, null, true, false);
        file.parquet = new ParquetText(file.source);
        return file;
      }
      UnreadFormats.check(source, start);
      Charset wide = wideEncoding(start);
      if (wide == null && start.indexOf(0) >= 0) {
        throw new Refusal(
            source.name()
                + " holds zero bytes, so it is not text, nor is it a binary format that can stand here;"
                + " save it as CSV, TSV or xlsx");
      }
      return new TextFile(source, messages, wide, false, UnreadFormats.isJson(start));
    } catch (Refusal e) {
      source.close();
      throw e;
    }
  }

  /** Knows UTF-16 and UTF-32 by their mark, or by the zeros beside the first two characters. */
  private static @Nullable Charset wideEncoding(String start) {
    int zeros = 0;
    for (int i = 0; i < Math.min(4, start.length()); i++) {
      zeros |= start.charAt(i) == 0 ? 8 >> i : 0;
    }
    if (start.startsWith("\u00ff\u00fe\0\0") || zeros == 0b0111) {
      return Charset.forName("UTF-32LE");
    }
    if (start.startsWith("\0\0\u00fe\u00ff") || zeros == 0b1110) {
      return Charset.forName("UTF-32BE");
    }
    if (start.startsWith("\u00ff\u00fe") || zeros == 0b0101) {
      return StandardCharsets.UTF_16LE;
    }
    return start.startsWith("\u00fe\u00ff") || zeros == 0b1010 ? StandardCharsets.UTF_16BE : null;
  }

  public String name() {
    return source.name();
  }

  public ByteSource source() {
    return source;
  }

  public ReaderMessages messages() {
    return messages;
  }

  /** Returns whether this is a workbook or Parquet, whose cells were typed and are spelt here. */
  public boolean workbook() {
    return workbook;
  }

  /** Returns whether this is Parquet, whose first line surely names the columns. */
  public boolean parquet() {
    return parquet != null;
  }

  public String format() {
    return parquet() ? "Parquet" : workbook ? "xlsx" : "delimited text";
  }

  public boolean json() {
    return json;
  }

  /** Returns whether the name has this ending, perhaps before another: {@code a.gmt.txt}. */
  public boolean hasEnding(String ending) {
    return (source.fileName().toLowerCase(Locale.ROOT) + ".").contains("." + ending + ".");
  }

  /** Names a line for a message. */
  public String place(long line) {
    return name() + (workbook ? ", row " : ", line ") + line;
  }

  /** Returns the lines from the start, for a look at a few. The caller does not close them. */
  public LineCursor peek() {
    if (peeked == null) {
      peeked = open();
    }
    peeked.rewind(true);
    return peeked;
  }

  /** Returns the lines from the start for a whole pass, going on from what was peeked at. */
  public LineCursor take() {
    LineCursor lines = peek();
    peeked = null;
    lines.rewind(false);
    return lines;
  }

  /** Returns the lines from the start, leaving what was peeked at for {@link #take}. */
  public LineCursor open() {
    InputStream content = parquet == null ? Bytes.content(source) : parquet.open();
    return new LineCursor(
        this, wide == null ? content : new Utf8(new InputStreamReader(content, wide)), 0);
  }

  /** Returns whether {@link #openAt} works: positions in the text are positions in the source. */
  public boolean seekable() {
    return wide == null && !workbook && source.repeatable() && !Bytes.isGzip(source);
  }

  /** Returns the lines that start at or after a position beyond the first line. */
  public LineCursor openAt(long position) {
    LineCursor lines = new LineCursor(this, Bytes.stream(source, position - 1), position - 1);
    lines.next();
    return lines;
  }

  @Override
  public void close() {
    if (peeked != null) {
      peeked.close();
    }
    source.close();
  }

  /** Characters encoded again as UTF-8. */
  private static final class Utf8 extends InputStream {
    private final Reader reader;
    private final char[] chars = new char[1 << 14];
    private InputStream encoded = InputStream.nullInputStream();

    Utf8(Reader reader) {
      this.reader = reader;
    }

    private InputStream encoded() throws IOException {
      int count = encoded.available() > 0 ? 0 : reader.read(chars, 0, chars.length - 1);
      if (count > 0) {
        if (Character.isHighSurrogate(chars[count - 1])) {
          count += Math.max(0, reader.read(chars, count, 1));
        }
        encoded =
            new ByteArrayInputStream(new String(chars, 0, count).getBytes(StandardCharsets.UTF_8));
      }
      return encoded;
    }

    @Override
    public int read() throws IOException {
      return encoded().read();
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      return encoded().read(into, offset, length);
    }

    @Override
    public void close() throws IOException {
      reader.close();
    }
  }
}
