package io.widestat.engine.internal.input.source;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import io.widestat.host.internal.data.Refusal;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A stream made seekable by keeping what it has yielded: the start in memory, the rest in a
 * temporary file. In the last pass nothing more is kept, so text of any length needs no disk.
 */
public final class Pipe implements ByteSource {
  private static final int IN_MEMORY = 4 << 20;

  private final String name;
  private final InputStream stream;
  private final byte[] head;
  private @Nullable ByteSource origin;
  private @Nullable FileChannel copy;
  private long kept;
  private long consumed;
  private boolean ended;
  private boolean keeping = true;

  public Pipe(String name, InputStream stream) {
    this.name = name;
    this.stream = stream;
    try {
      head = stream.readNBytes(IN_MEMORY);
    } catch (IOException e) {
      throw Bytes.unreadable(name, e);
    }
    kept = head.length;
    consumed = kept;
    ended = head.length < IN_MEMORY;
  }

  /** Inflates a gzip file, which it then owns. */
  Pipe(ByteSource gzip) {
    this(gzip.name(), Gunzip.of(gzip));
    origin = gzip;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public long size() throws IOException {
    keepUpTo(Long.MAX_VALUE);
    return consumed;
  }

  @Override
  public int read(long position, byte[] into, int offset, int length) throws IOException {
    if (keeping) {
      keepUpTo(position);
    }
    if (position < head.length) {
      int count = (int) Math.min(length, head.length - position);
      System.arraycopy(head, (int) position, into, offset, count);
      return count;
    }
    if (copy != null && position < kept) {
      return copy.read(ByteBuffer.wrap(into, offset, length), position - head.length);
    }
    if (position < consumed) {
      throw new Refusal(name + " is a pipe, which cannot be read twice; save it to a file first");
    }
    int count = ended ? -1 : stream.read(into, offset, length);
    ended = count < 0;
    consumed += Math.max(count, 0);
    return count;
  }

  private void keepUpTo(long position) throws IOException {
    while (!ended && kept <= position) {
      byte[] chunk = stream.readNBytes(1 << 18);
      keep(ByteBuffer.wrap(chunk));
      kept += chunk.length;
      consumed = kept;
      ended = chunk.length == 0;
    }
  }

  private void keep(ByteBuffer chunk) {
    Path folder = temporaryFolder();
    try {
      if (copy == null) {
        // Unix unlinks such a file as it is opened, so that not even a killed run leaves it behind.
        copy =
            FileChannel.open(
                Files.createTempFile(folder, "widestat-", null), READ, WRITE, DELETE_ON_CLOSE);
      }
      while (chunk.hasRemaining()) {
        copy.write(chunk);
      }
    } catch (IOException e) {
      String cause =
          e instanceof NoSuchFileException
              ? "there is no such folder"
              : e instanceof AccessDeniedException ? "permission denied" : e.getMessage();
      throw new UncheckedIOException(
          "the temporary copy of %s cannot be written in %s (%s); set TMPDIR to a folder with room for it"
              .formatted(name, folder, cause),
          e);
    }
  }

  /** On Linux, Java takes /tmp whatever TMPDIR says. A folder that Java was told of comes first. */
  private static Path temporaryFolder() {
    String java = System.getProperty("java.io.tmpdir");
    String wanted = System.getenv().getOrDefault("TMPDIR", "");
    return Path.of(java.equals("/tmp") && !wanted.isEmpty() ? wanted : java);
  }

  @Override
  public boolean repeatable() {
    return ended && kept == consumed;
  }

  @Override
  public void lastPass() {
    keeping = false;
  }

  @Override
  public void close() {
    Bytes.close(stream);
    if (origin != null) {
      origin.close();
    }
    if (copy != null) {
      Bytes.close(copy);
    }
  }
}
