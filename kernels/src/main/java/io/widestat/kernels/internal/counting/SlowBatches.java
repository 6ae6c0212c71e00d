package io.widestat.kernels.internal.counting;

import io.widestat.kernels.internal.CountJob;
import io.widestat.kernels.internal.DrawStore;
import io.widestat.kernels.internal.draws.DrawSchedule;
import io.widestat.kernels.internal.draws.Draws;
import io.widestat.kernels.internal.threads.Cancellation;
import io.widestat.kernels.internal.threads.Workers;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates batches that may take minutes, as fits to thousands of samples do. It reports the draws
 * as they come in, and where work is saved it takes a batch in pieces of a few seconds. A draw's
 * value does not depend on its neighbours, so the cuts change nothing.
 */
final class SlowBatches {
  /** Marks a draw that has no value yet. No statistic is this number. */
  private static final double PENDING = -0x1.23456789abcdep1020;

  private static final double PIECE_SECONDS = 15;

  /** Pieces are multiples of this. A lone draw would be taken for the observed labels. */
  private static final int FEWEST_DRAWS = 8;

  private final CountJob job;
  private final StatisticEvaluator evaluator;
  private final Workers workers;

  private final boolean divisible;
  private double secondsPerDraw;

  /**
   * Takes over the batches of a job.
   *
   * @param divisible false for quadratic forms, whose batches are short and computed as a whole
   */
  SlowBatches(CountJob job, StatisticEvaluator evaluator, boolean divisible, Workers workers) {
    this.job = job;
    this.evaluator = evaluator;
    this.divisible = divisible;
    this.workers = workers;
  }

  /** Fills {@code out} as the evaluator does. */
  void evaluate(int batch, boolean[] active, double @Nullable [] cutoffs, double[][] out) {
    DrawSchedule schedule = job.schedule();
    DrawStore store = job.source().store();
    long first = schedule.start(batch);
    int count = (int) (schedule.start(batch + 1) - first);
    if (store == null) {
      compute(schedule.batch(batch), first, active, cutoffs, out);
      return;
    }
    int[] sets = IntStream.range(0, active.length).filter(i -> active[i]).toArray();
    for (int from = 0; from < count; ) {
      double[][] piece = store.restore(job.method(), first + from);
      if (piece == null || piece.length != sets.length || piece[0].length > count - from) {
        int size = pieceSize(count - from);
        double[][] all = size == count ? out : new double[active.length][size];
        long start = System.nanoTime();
        compute(
            size == count ? schedule.batch(batch) : schedule.draws(first + from, size),
            first + from,
            active,
            cutoffs,
            all);
        secondsPerDraw = (System.nanoTime() - start) / 1e9 / size;
        piece = Arrays.stream(sets).mapToObj(i -> all[i]).toArray(double[][]::new);
        store.save(job.method(), first + from, piece);
      }
      for (int i = 0; i < sets.length; i++) {
        System.arraycopy(piece[i], 0, out[sets[i]], from, piece[i].length);
      }
      from += piece[0].length;
    }
  }

  /** The first piece is as short as keeps the threads busy, and shows how long a draw takes. */
  private int pieceSize(int left) {
    double wanted = secondsPerDraw > 0 ? PIECE_SECONDS / secondsPerDraw : 0;
    double size =
        FEWEST_DRAWS
            * Math.max(Math.ceil(workers.threads() / 4.0), Math.floor(wanted / FEWEST_DRAWS));
    return !divisible || size + FEWEST_DRAWS > left ? left : (int) size;
  }

  private void compute(
      Draws draws, long first, boolean[] active, double @Nullable [] cutoffs, double[][] out) {

    if (!divisible) {
      evaluator.evaluate(draws, active, cutoffs, out);
      return;
    }
    for (int i = 0; i < active.length; i++) {
      if (active[i]) {
        Arrays.fill(out[i], PENDING);
      }
    }
    Cancellation.during(
        () -> job.progress().accept(first + finished(active, out)),
        () -> {
          evaluator.evaluate(draws, active, cutoffs, out);
          return out;
        });
  }

  /** Returns the mean number of draws with a value. Others write meanwhile, so it may lag. */
  private static long finished(boolean[] active, double[][] out) {
    long values = 0;
    int sets = 0;
    for (int i = 0; i < active.length; i++) {
      for (int draw = 0; active[i] && draw < out[i].length; draw++) {
        values += out[i][draw] == PENDING ? 0 : 1;
      }
      sets += active[i] ? 1 : 0;
    }
    return values / sets;
  }
}
