package io.widestat.kernels.internal.gpu;

/**
 * What the planning must respect on one device.
 *
 * @param memory the bytes that all workspaces may hold together
 * @param largestAllocation the bytes that the device gives in one piece; at most the memory
 * @param groups how many groups of threads it takes to fill the device
 * @param launchWork the double-precision operations of one launch. Windows resets a GPU after a
 *     launch of 2 s, so this should take the device about a tenth of a second at most.
 */
public record DeviceLimits(long memory, long largestAllocation, int groups, long launchWork) {
  /**
   * The most operations of one block, which has a single multiprocessor however large the device:
   * about 0.25 s with two double-precision lanes.
   */
  static final long BLOCK_WORK = 900_000_000;

  /** The fewest terms that are worth a group of their own when a sum is split. */
  private static final int SHORTEST_SPLIT = 64;

  /** Returns the bytes that one workspace may hold, since its kernels index it in 32 bits. */
  long largestBuffer() {
    return Math.min(largestAllocation, Integer.MAX_VALUE);
  }

  public DeviceLimits withMemory(long bytes) {
    return new DeviceLimits(bytes, Math.min(bytes, largestAllocation), groups, launchWork);
  }

  public DeviceLimits withLaunchWork(long operations) {
    return new DeviceLimits(memory, largestAllocation, groups, operations);
  }

  /** Returns how many tiles cover a length. */
  public static int tiles(int length) {
    return (int) ((length + (long) Program.TILE - 1) / Program.TILE);
  }

  /** Returns how many tiles of a square with this side lie on or below the diagonal. */
  static long lowerTiles(int side) {
    return tiles(side) * (tiles(side) + 1L) / 2;
  }

  /** Returns a length rounded up to whole tiles. */
  public static int padded(int length) {
    return tiles(length) * Program.TILE;
  }

  /**
   * Returns into how many runs to cut a sum so that few tiles still fill the device.
   *
   * @param room how many partial tiles there is memory for
   */
  int splits(long tiles, int terms, int room) {
    return (int) Math.max(1, Math.min(Math.min(groups, room) / tiles, terms / SHORTEST_SPLIT));
  }
}
