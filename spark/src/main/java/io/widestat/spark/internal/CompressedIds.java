package io.widestat.spark.internal;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStreamWriter;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.function.Consumer;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;

/**
 * The ids of a part's features, compressed. They go to the driver, because a repeated id may have
 * its twin in any other part.
 */
record CompressedIds(byte[] bytes) implements Serializable {
  /** What follows each id. */
  static final String END = "\0";

  static CompressedIds of(CharSequence ids) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (Writer out =
        new OutputStreamWriter(new DeflaterOutputStream(bytes), StandardCharsets.UTF_8)) {
      out.append(ids);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return new CompressedIds(bytes.toByteArray());
  }

  void forEach(Consumer<String> sink) {
    try (InputStream in = new InflaterInputStream(new ByteArrayInputStream(bytes))) {
      String ids = new String(in.readAllBytes(), StandardCharsets.UTF_8);
      for (int from = 0, end; (end = ids.indexOf(END, from)) >= 0; from = end + 1) {
        sink.accept(ids.substring(from, end));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
