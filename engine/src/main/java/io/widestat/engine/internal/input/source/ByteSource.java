package io.widestat.engine.internal.input.source;

import java.io.IOException;
import java.util.Optional;

/**
 * Bytes that can be read at any position. Every reader gets its bytes here, so another file system
 * needs only this interface. One thread reads at a time.
 */
public interface ByteSource extends AutoCloseable {
  /** Returns the name for messages; its last part is the name of the file. */
  String name();

  /** Returns the length in bytes. A pipe is read to its end for that. */
  long size() throws IOException;

  /** Reads at least one of {@code length} bytes and returns how many, or −1 at the end. */
  int read(long position, byte[] into, int offset, int length) throws IOException;

  /** Opens another file of the same folder, if it exists. */
  default Optional<ByteSource> sibling(String fileName) {
    return Optional.empty();
  }

  /** Returns whether the bytes can be read again after {@link #lastPass}. */
  default boolean repeatable() {
    return true;
  }

  /** Says that one more sequential read follows, so that a pipe need not keep what it yields. */
  default void lastPass() {}

  /** Returns the name without its folder. */
  default String fileName() {
    return name().substring(Math.max(name().lastIndexOf('/'), name().lastIndexOf('\\')) + 1);
  }

  @Override
  void close();
}
