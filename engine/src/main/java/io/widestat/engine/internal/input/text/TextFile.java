package io.widestat.engine.internal.input.text;

import com.glaforge.i18n.io.CharsetToolkit;
import io.widestat.engine.internal.input.parquet.ParquetText;
import io.widestat.engine.internal.input.source.ByteSource;
import io.widestat.engine.internal.input.source.Bytes;
import io.widestat.engine.internal.input.source.ReaderMessages;
import io.widestat.host.internal.data.Refusal;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.apache.commons.io.input.ReaderInputStream;
import org.jspecify.annotations.Nullable;

/** A source seen as lines, whatever its compression and encoding. It owns the source. */
public final class TextFile implements AutoCloseable {
  private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");

  private final ByteSource source;
  private final ReaderMessages messages;
  private final boolean workbook;
  private @Nullable ParquetText parquet;
  private final Charset charset;
  private final String start;
  private @Nullable LineCursor peeked;
  private char separator;
  private @Nullable List<TextRow> head;

  private TextFile(ByteSource source, ReaderMessages messages, boolean workbook, String bytes) {
    this.source = source;
    this.messages = messages;
    this.workbook = workbook;
    byte[] first = bytes.getBytes(StandardCharsets.ISO_8859_1);
    charset = charset(first, 0, first.length);
    start = new String(first, charset);
  }

  /** Opens text, a workbook or Parquet, and closes the source if it is none of them. */
  public static TextFile of(ByteSource source, ReaderMessages messages) {
    try {
      String start = Bytes.start(source);
      if (start.startsWith("PK\3\4")) {
        try (source) {
          return new TextFile(Workbook.asText(source, messages), messages, true, "");
        }
      }
      if (start.startsWith("PAR1\25")) {
        TextFile file = new TextFile(Bytes.seekableContent(source), messages, true, "");
        file.parquet = new ParquetText(file.source);
        return file;
      }
      UnreadFormats.check(source, start);
      TextFile file = new TextFile(source, messages, false, start);
      if (file.start.indexOf(0) >= 0) {
        throw new Refusal(
            source.name()
                + " holds zero bytes, so it is neither UTF-8 nor UTF-16 with its mark, nor a binary format that can stand here;"
                + " save it as CSV, TSV or xlsx");
      }
      return file;
    } catch (Refusal e) {
      source.close();
      throw e;
    }
  }

  /**
   * Returns the encoding of some bytes: that of a byte-order mark, else UTF-8 if they are valid in
   * it, else Windows-1252. It is asked of each cell, since the first accent may be far down a file.
   * A statistical detector would not do: juniversalchardet takes UTF-8 with many an ô for Chinese.
   */
  static Charset charset(byte[] bytes, int from, int to) {
    // The library does not look at the last six bytes.
    return new CharsetToolkit(Arrays.copyOfRange(bytes, from, to + 6), WINDOWS_1252)
        .guessEncoding();
  }

  /** Returns whether the separators and digits are single bytes, as the cursors need them. */
  private boolean narrow() {
    return !charset.name().startsWith("UTF-16");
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

  /** Records a warning about this file, after its name. */
  public void warn(String text) {
    messages.warn(name() + ": " + text);
  }

  /** Raises a {@linkplain ReaderMessages#doubt doubt} about this file, after its name. */
  public void doubt(String text) {
    messages.doubt(name() + ": " + text);
  }

  /** Records a note about this file, after its name. */
  public void note(String text) {
    messages.note(name() + ": " + text);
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
    return UnreadFormats.isJson(start);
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

  /** Returns the character between the cells. */
  public char separator() {
    if (separator == 0) {
      separator = Separators.of(this);
    }
    return separator;
  }

  /** Returns the cells from the start, for a look at a few. */
  public CellCursor peekCells() {
    // Finding the separator moves the lines, so it comes first.
    char found = separator();
    return new CellCursor(peek(), found);
  }

  /** Returns the {@linkplain RowReader#head first rows}, which several formats look at in turn. */
  public List<TextRow> head() {
    if (head == null) {
      head = List.copyOf(RowReader.head(this, separator(), 0));
    }
    return head;
  }

  /** Returns the lines from the start for a whole pass, going on from what was peeked at. */
  public LineCursor take() {
    LineCursor lines = peek();
    peeked = null;
    head = null;
    lines.rewind(false);
    return lines;
  }

  /** Returns the lines from the start, leaving what was peeked at for {@link #take}. */
  public LineCursor open() {
    InputStream content = parquet == null ? Bytes.content(source) : parquet.open();
    try {
      return new LineCursor(
          this,
          narrow()
              ? content
              : ReaderInputStream.builder()
                  .setReader(new InputStreamReader(content, charset))
                  .setCharset(StandardCharsets.UTF_8)
                  .get(),
          0);
    } catch (IOException e) {
      throw Bytes.unreadable(name(), e);
    }
  }

  /** Returns whether {@link #openAt} works: positions in the text are positions in the source. */
  public boolean seekable() {
    return narrow() && !workbook && source.repeatable() && !Bytes.isGzip(source);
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
}
