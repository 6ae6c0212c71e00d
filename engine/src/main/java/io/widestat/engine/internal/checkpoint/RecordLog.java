package io.widestat.engine.internal.checkpoint;

import io.widestat.engine.internal.output.Destination;
import io.widestat.engine.internal.request.Option;
import io.widestat.host.internal.data.Refusal;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * A file of records. One counts once its checksum is written, so a run may be killed at any byte.
 */
final class RecordLog implements AutoCloseable {
  /** A record is its length, its bytes and their CRC-32. */
  private static final int FRAME = 2 * Integer.BYTES;

  private final Path path;
  private final FileChannel channel;
  private final List<Long> records = new ArrayList<>();
  private long end;

  private RecordLog(Path path, FileChannel channel) {
    this.path = path;
    this.channel = channel;
  }

  /** Takes the file's lock, finds its whole records, and cuts off whatever follows them. */
  static RecordLog open(Path path) throws IOException {
    RecordLog log =
        new RecordLog(
            path,
            FileChannel.open(
                path,
                StandardOpenOption.CREATE,
                StandardOpenOption.READ,
                StandardOpenOption.WRITE));
    try {
      if (!log.lock()) {
        throw Refusal.ofRun(
            Option.CHECKPOINT.tag(path.resolveSibling(""))
                + " is in use by another run; wait for it, or name another folder");
      }
      for (byte[] record = log.read(0); record != null; record = log.read(log.end)) {
        log.records.add(log.end);
        log.end += FRAME + record.length;
      }
      log.channel.truncate(log.end);
      return log;
    } catch (IOException | RuntimeException e) {
      log.close();
      throw e;
    }
  }

  private boolean lock() throws IOException {
    try {
      return channel.tryLock() != null;
    } catch (OverlappingFileLockException e) {
      return false;
    }
  }

  private byte @Nullable [] read(long position) throws IOException {
    long left = channel.size() - position - FRAME;
    int length = left < 0 ? 0 : bytes(position, Integer.BYTES).getInt();
    return length < 1 || length > left ? null : unframed(bytes(position, FRAME + length));
  }

  private ByteBuffer bytes(long position, int count) throws IOException {
    ByteBuffer buffer = ByteBuffer.allocate(count);
    while (buffer.hasRemaining()) {
      if (channel.read(buffer, position + buffer.position()) < 0) {
        throw new IOException("a log shrank while it was read");
      }
    }
    return buffer.flip();
  }

  static ByteBuffer framed(byte[] record) {
    return ByteBuffer.allocate(FRAME + record.length)
        .putInt(record.length)
        .put(record)
        .putInt(checksum(record))
        .flip();
  }

  static byte @Nullable [] unframed(ByteBuffer frame) {
    if (frame.remaining() < FRAME || frame.getInt() != frame.remaining() - Integer.BYTES) {
      return null;
    }
    byte[] record = new byte[frame.remaining() - Integer.BYTES];
    return frame.get(record).getInt() == checksum(record) ? record : null;
  }

  private static int checksum(byte[] record) {
    CRC32 crc = new CRC32();
    crc.update(record);
    return (int) crc.getValue();
  }

  int records() {
    return records.size();
  }

  byte[] record(int index) {
    try {
      return Objects.requireNonNull(read(records.get(index)));
    } catch (IOException e) {
      throw failure(path, e);
    }
  }

  void append(byte[] record) {
    try {
      records.add(end);
      for (ByteBuffer frame = framed(record); frame.hasRemaining(); ) {
        end += channel.write(frame, end);
      }
    } catch (IOException e) {
      throw failure(path, e);
    }
  }

  static UncheckedIOException failure(Path path, IOException e) {
    return new UncheckedIOException("the checkpoint " + path + ": " + Destination.cause(e), e);
  }

  @Override
  public void close() {
    try {
      channel.close();
    } catch (IOException e) {
      throw failure(path, e);
    }
  }
}
