package io.widestat.host.internal.data;

import java.util.Optional;

/** Refuses work that cannot fit, before it allocates. */
public final class Memory {
  /** The most samples: N² entries must fit one array. */
  public static final int MAX_SAMPLES = 40_000;

  private static final long MEGABYTE = 1 << 20;

  /** What the JVM, the readers and the kernels' panels take besides a job's own arrays. */
  private static final long RESERVE = 24 * MEGABYTE;

  private Memory() {}

  /** Returns the bytes that a job's own arrays may take. Large arrays need room to move. */
  public static long budget() {
    return Math.max(MEGABYTE, (long) (0.7 * (Runtime.getRuntime().maxMemory() - RESERVE)));
  }

  /** Refuses work whose bytes do not fit. */
  public static void require(double bytes, String work) {
    Refusal.throwIfPresent(shortage(bytes, work));
  }

  /** Says how to grant the memory, unless {@code bytes} fit. */
  public static Optional<String> shortage(double bytes, String work) {
    if (bytes <= budget()) {
      return Optional.empty();
    }
    long needed = (long) Math.ceil((bytes / 0.6 + 2 * RESERVE) / MEGABYTE);
    return Optional.of(
        "%s needs a heap of about %s MB, but Java has %s MB; grant it with {@option heap %sm}"
            .formatted(work, needed, Runtime.getRuntime().maxMemory() / MEGABYTE, needed));
  }
}
