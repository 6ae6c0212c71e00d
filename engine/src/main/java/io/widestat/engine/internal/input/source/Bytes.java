package io.widestat.engine.internal.input.source;

import io.widestat.host.internal.data.Refusal;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;

/** Reads a source as a stream or in blocks, and turns failures into refusals. */
public final class Bytes {
  /** How many bytes {@link #start} returns at most. */
  private static final int SIGNATURE = 512;

  private Bytes() {}

  /** Returns the bytes from a position on, as they are stored. */
  public static InputStream stream(ByteSource source, long position) {
    return new Stored(source, position);
  }

  /** Returns the content, inflated if it is gzip. */
  public static InputStream content(ByteSource source) {
    return isGzip(source) ? Gunzip.of(source) : stream(source, 0);
  }

  public static boolean isGzip(ByteSource source) {
    Stored start = new Stored(source, 0);
    return start.read() == 0x1f && start.read() == 0x8b;
  }

  /** Returns the first bytes of the content, one character for each. */
  public static String start(ByteSource source) {
    try (InputStream content = content(source)) {
      return new String(content.readNBytes(SIGNATURE), StandardCharsets.ISO_8859_1);
    } catch (IOException e) {
      throw unreadable(source.name(), e);
    }
  }

  /** Returns a source of the content, for formats that seek. Closing it closes the source. */
  public static ByteSource seekableContent(ByteSource source) {
    return isGzip(source) ? new Pipe(source) : source;
  }

  public static long size(ByteSource source) {
    try {
      return source.size();
    } catch (IOException e) {
      throw unreadable(source.name(), e);
    }
  }

  /** Fills the start of an array, or refuses a source that ends too soon. */
  public static void read(ByteSource source, long position, byte[] into, int length) {
    Stored bytes = new Stored(source, position);
    for (int done = 0, count; done < length; done += count) {
      count = bytes.read(into, done, length - done);
      if (count <= 0) {
        throw unreadable(source.name(), new EOFException());
      }
    }
  }

  public static Refusal unreadable(String name, IOException cause) {
    if (cause instanceof EOFException) {
      return new Refusal(name + " is cut short; copy or download it again", cause);
    }
    return new Refusal(name + " cannot be read: " + cause.getMessage(), cause);
  }

  /** Closes an input. Nothing was written to it, so a failure loses nothing. */
  public static void close(Closeable input) {
    try {
      input.close();
    } catch (IOException ignored) {
      // See above.
    }
  }

  /** A failure of the source is a refusal at once, so that a decoder cannot take it for damage. */
  private static final class Stored extends InputStream {
    private final ByteSource source;
    private long position;

    Stored(ByteSource source, long position) {
      this.source = source;
      this.position = position;
    }

    @Override
    public int read() {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] into, int offset, int length) {
      try {
        int count = length == 0 ? 0 : source.read(position, into, offset, length);
        position += Math.max(count, 0);
        return count;
      } catch (IOException e) {
        throw unreadable(source.name(), e);
      }
    }
  }
}
