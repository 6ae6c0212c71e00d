package io.widestat.kernels.internal.draws;

import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.threads.Workers;
import java.util.function.IntConsumer;

/**
 * The draws from {@code first} on, each a pure function of these values and its index.
 *
 * @param enumerated whether the indices count the arrangements in their fixed order, and not random
 *     ones
 */
public record DrawRange(
    Randomisation randomisation, long seed, boolean enumerated, long first, int count) {
  /** Bytes of draws that are worth a task of their own. */
  private static final int TASK_BYTES = 1 << 16;

  /** Returns what the streams of the draws have in common, for a device that opens them itself. */
  public long key() {
    return CounterRandom.key(seed, "draw");
  }

  /** Returns the draws as {@link Labels} or {@link Vectors}. */
  public Draws expand(Workers workers) {
    return randomisation instanceof Randomisation.OfVectors vectors
        ? expand(vectors, workers)
        : expand((Randomisation.OfLabels) randomisation, workers);
  }

  private Vectors expand(Randomisation.OfVectors randomisation, Workers workers) {
    int rank = randomisation.observed().rows();
    Matrix columns = new Matrix(randomisation.samples(), count * rank);
    forEachDraw(
        workers,
        b -> {
          Matrix rows =
              enumerated ? randomisation.arrangement(first + b) : randomisation.draw(random(b));
          for (int c = 0; c < rank; c++) {
            for (int i = 0; i < columns.rows(); i++) {
              columns.set(i, b * rank + c, rows.get(c, i));
            }
          }
        });
    return new Vectors(rank, columns);
  }

  private CounterRandom random(int draw) {
    return new CounterRandom(seed, "draw", first + draw);
  }

  private void forEachDraw(Workers workers, IntConsumer draw) {
    int step = Math.max(1, TASK_BYTES / randomisation.drawBytes());
    workers.forRanges(
        count,
        step,
        (from, to) -> {
          for (int b = from; b < to; b++) {
            draw.accept(b);
          }
        });
  }

  private Labels expand(Randomisation.OfLabels randomisation, Workers workers) {
    int samples = randomisation.samples();
    byte[] values = new byte[count * samples];
    forEachDraw(
        workers,
        b -> {
          if (enumerated) {
            randomisation.arrangement(first + b, values, b * samples);
          } else {
            randomisation.draw(random(b), values, b * samples);
          }
        });
    // The first arrangements are no random sample of them, so every one has to be measured.
    return new Labels(samples, count, enumerated ? -1 : first, values);
  }
}
