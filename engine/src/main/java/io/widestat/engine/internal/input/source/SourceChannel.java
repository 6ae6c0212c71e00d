package io.widestat.engine.internal.input.source;

import java.nio.ByteBuffer;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;

/** A source as a channel, for a library. A read fills the buffer as far as the source goes. */
public final class SourceChannel implements SeekableByteChannel {
  private final ByteSource source;
  private final long size;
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
    byte[] bytes = new byte[(int) Math.min(into.remaining(), size - position)];
    Bytes.read(source, position, bytes, bytes.length);
    into.put(bytes);
    position += bytes.length;
    return bytes.length;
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
