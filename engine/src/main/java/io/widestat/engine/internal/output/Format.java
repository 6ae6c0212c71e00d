package io.widestat.engine.internal.output;

import io.widestat.host.internal.methods.Setting;
import java.util.List;

/** The formats of a result. */
public enum Format {
  TABLE,
  TSV,
  CSV,
  JSON;

  /** Returns the format that a file's name suggests, or else the table. */
  public static Format ofName(String name) {
    for (Format format : List.of(TSV, CSV, JSON)) {
      if (Destination.endsWith(name, Setting.word(format))) {
        return format;
      }
    }
    return TABLE;
  }
}
