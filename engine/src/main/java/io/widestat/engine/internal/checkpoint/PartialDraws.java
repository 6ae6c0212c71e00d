package io.widestat.engine.internal.checkpoint;

import io.widestat.kernels.internal.DrawStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The draws of one unfinished test or block of sets, in a file that lasts until that is saved
 * whole. Work that ends within seconds writes nothing. For one thread.
 */
public final class PartialDraws implements DrawStore, AutoCloseable {
  private record Key(String method, long first) {}

  private final String owner;
  private final Path path;
  private final long savesFrom;
  private final Map<Key, Integer> saved = new HashMap<>();
  private @Nullable RecordLog log;

  /**
   * Opens the draws of some sets.
   *
   * @param places those of the sets of a block; none for a test
   */
  PartialDraws(Checkpoint checkpoint, int[] places, Duration delay) {

    // Each record names its run and its sets, so that a file left by another is never believed.
    owner = checkpoint.identity() + Arrays.toString(places);
    path = checkpoint.draws(places.length == 0 ? 0 : places[0]);
    savesFrom = System.nanoTime() + delay.toNanos();
    for (int i = 0; Files.exists(path) && i < log().records(); i++) {
      RecordReader in = new RecordReader(log().record(i));
      if (in.text().equals(owner)) {
        saved.put(new Key(in.text(), in.whole()), i);
      }
    }
  }

  private RecordLog log() {
    try {
      log = log != null ? log : RecordLog.open(path);
      return log;
    } catch (IOException e) {
      throw RecordLog.failure(path, e);
    }
  }

  @Override
  public double @Nullable [][] restore(String method, long first) {
    Integer index = saved.get(new Key(method, first));
    if (index == null) {
      return null;
    }
    RecordReader in = new RecordReader(log().record(index));
    in.text();
    in.text();
    in.whole();
    return in.list(in::numbers).toArray(double[][]::new);
  }

  @Override
  public void save(String method, long first, double[][] values) {
    if (log != null || System.nanoTime() - savesFrom >= 0) {
      RecordWriter out = new RecordWriter().text(owner).text(method).whole(first);
      log().append(out.each(Arrays.asList(values), out::numbers).bytes());
    }
  }

  /** Removes the file, once the finished work is in the log. */
  public void delete() {
    close();
    try {
      Files.deleteIfExists(path);
    } catch (IOException e) {
      throw RecordLog.failure(path, e);
    }
  }

  @Override
  public void close() {
    if (log != null) {
      log.close();
    }
  }
}
