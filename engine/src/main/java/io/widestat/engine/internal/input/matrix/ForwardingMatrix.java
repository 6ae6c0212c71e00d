package io.widestat.engine.internal.input.matrix;

import java.util.Map;
import java.util.OptionalLong;

/** A matrix that is like another, but for what it overrides. */
public interface ForwardingMatrix extends MatrixFile {
  MatrixFile file();

  @Override
  default Cursor open(FilePart part) {
    return file().open(part);
  }

  @Override
  default String format() {
    return file().format();
  }

  @Override
  default FileSamples samples() {
    return file().samples();
  }

  @Override
  default OptionalLong features() {
    return file().features();
  }

  @Override
  default boolean genotypes() {
    return file().genotypes();
  }

  @Override
  default Map<String, ColumnRole> roles() {
    return file().roles();
  }

  @Override
  default void checkCount(long read) {
    file().checkCount(read);
  }

  @Override
  default boolean splittable() {
    return file().splittable();
  }

  @Override
  default TextExtent extent(FilePart part) {
    return file().extent(part);
  }

  @Override
  default boolean repeatable() {
    return file().repeatable();
  }

  @Override
  default void lastPass() {
    file().lastPass();
  }

  @Override
  default void close() {
    file().close();
  }
}
