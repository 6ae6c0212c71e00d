package io.widestat.kernels.internal;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Supplies the values of one test's batches: from here, from a checkpoint or from a cluster. */
@FunctionalInterface
public interface BatchSource {
  BatchSource LOCAL = (method, batch, local) -> local.get();

  /** A batch of the schedule: its number, the index of its first draw, and its size. */
  record Batch(int number, long first, int count) {}

  /** Returns what {@code local} would. Batches are asked for in rising order, from 0. */
  double[] values(String method, Batch batch, Supplier<double[]> local);

  /** Returns where to keep the parts of batches that are computed here, or null. */
  default @Nullable DrawStore store() {
    return null;
  }

  /** Returns a source that computes every batch here, and keeps the parts. */
  static BatchSource keeping(DrawStore store) {
    return new BatchSource() {
      @Override
      public double[] values(String method, Batch batch, Supplier<double[]> local) {
        return local.get();
      }

      @Override
      public DrawStore store() {
        return store;
      }
    };
  }
}
