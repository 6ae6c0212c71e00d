package io.widestat.engine.internal.input.source;

import io.widestat.host.internal.data.Memory;
import io.widestat.host.internal.data.Refusal;

/** The stated limits on input, each far above real use. */
public final class InputLimits {
  /** The most samples in a file, before any are selected. A sparse entry has 22 bits for one. */
  public static final int SAMPLES_IN_FILE = 4_000_000;

  /** The longest line, in bytes. */
  public static final int LINE = 1 << 30;

  /** The longest id, label or number, in bytes. */
  public static final int CELL = 1 << 20;

  /** Deflate cannot pass 1,032, and a matrix of zeros with ids stays below 700. */
  private static final int EXPANSION = 900;

  private static final long ALWAYS_ALLOWED = 256L << 20;

  private InputLimits() {}

  /** Refuses compressed data that has grown beyond anything real. */
  public static void checkExpansion(String name, long stored, long expanded) {
    if (expanded > ALWAYS_ALLOWED && expanded / EXPANSION > stored) {
      throw new Refusal(
          "%s expands to more than %s times its size, which is the limit; if that is right, decompress it first"
              .formatted(name, EXPANSION));
    }
  }

  /** Returns a declared number of samples, if it is within the limit and their ids fit. */
  public static int samples(String name, long count) {
    if (count > SAMPLES_IN_FILE) {
      throw new Refusal(
          "%s has %s samples, and the limit is %s; check {@option samples-in}"
              .formatted(name, count, SAMPLES_IN_FILE));
    }
    Memory.require(160.0 * count, "reading the " + count + " samples of " + name);
    return (int) count;
  }
}
