package io.widestat.engine.internal.input.source;

import java.nio.ByteBuffer;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;

/** A source as a channel, for a library. A read fills the buffer as far as the source goes. */
public final class SourceChannel implements SeekableByteChannel {
  private final ByteSource source;
  private final long size;
  private final byte[] bytes = new byte[1 << 16];
  private long position;

  /** Closing the channel leaves the source open. */
  public SourceChannel(ByteSource source) {
    this.source = source;
    size = Bytes.size(source);
  }

  @Override
  public int read(ByteBuffer into) {
    if (position >= size) {
      return -1;
    }
    int wanted = (int) Math.min(into.remaining(), size - position);
    for (int left = wanted, count; left > 0; left -= count, position += count) {
      count = Math.min(left, bytes.length);
      Bytes.read(source, position, bytes, count);
      into.put(bytes, 0, count);
    }
    return wanted;
  }

  @Override
  public long position() {
    return position;
  }

  @Override
  public SeekableByteChannel position(long next) {
    position = next;
    return this;
  }

  @Override
  public long size() {
    return size;
  }

  @Override
  public int write(ByteBuffer from) {
    throw new NonWritableChannelException();
  }

  @Override
  public SeekableByteChannel truncate(long length) {
    throw new NonWritableChannelException();
  }

  @Override
  public boolean isOpen() {
    return true;
  }

  @Override
  public void close() {}
}
