package io.widestat.spark.internal;

import io.widestat.engine.internal.input.matrix.FilePart;
import io.widestat.host.internal.analysis.Analysis;
import io.widestat.host.internal.analysis.Plan;
import io.widestat.host.internal.data.Data;
import io.widestat.host.internal.resampling.Progress;
import io.widestat.kernels.internal.BatchSource;
import io.widestat.kernels.internal.draws.DrawSchedule;
import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/**
 * Has executors compute a test's batches of draws, in waves ahead of the driver, which counts them
 * in their order. A draw depends only on its index, so stopping rules see what they would locally.
 */
final class SplitDraws implements BatchSource {
  /** The values of a wave wait on the driver: 128 MB. */
  private static final long MOST_DRAWS = 1 << 24;

  /** Every task prepares its method anew, so there are only enough to even out the load. */
  private static final int TASKS_PER_SLOT = 4;

  private record Shared(ExecutorLocal<Analysis> analysis, Data data) implements Serializable {}

  private final Cluster cluster;
  private final ExecutorLocal<Analysis> test;
  private final Data data;
  private final DrawSchedule schedule;
  private final Progress progress;
  private @Nullable Broadcast<Shared> shared;

  private @Nullable Replies<List<double[]>> wave;
  private final Deque<double[]> ready = new ArrayDeque<>();
  private String method = "";

  /** The numbers of the batch that the wave yields next, and of the first one after the wave. */
  private int next;

  private int end;

  SplitDraws(Cluster cluster, Analysis analysis, Data data) {
    this.cluster = cluster;
    this.data = data;
    schedule = analysis.schedule();
    progress = analysis.progress();
    Plan plan = analysis.plan();
    test = new ExecutorLocal<>(own -> new Analysis(plan, own));
  }

  @Override
  public double[] values(String name, Batch batch, Supplier<double[]> local) {
    if (wave == null || !name.equals(method) || batch.number() != next || next == end) {
      start(name, batch);
    }
    if (ready.isEmpty()) {
      ready.addAll(Objects.requireNonNull(wave).next());
    }
    next++;
    return ready.remove();
  }

  private void start(String name, Batch batch) {
    if (wave != null) {
      // What is left of it lies past a sequential stop.
      wave.close();
    }
    ready.clear();
    method = name;
    next = batch.number();
    int usual = cluster.partitions((long) TASKS_PER_SLOT * cluster.slots());
    // Under a sequential stop each wave at most doubles the batches, which bounds the waste.
    long wanted = schedule.stopAt() == 0 ? schedule.batches() : next + (long) Math.max(next, usual);
    end = next + 1;
    while (end < Math.min(wanted, schedule.batches())
        && schedule.start(end + 1) - batch.first() <= MOST_DRAWS) {
      end++;
    }
    if (shared == null) {
      shared = cluster.broadcast(new Shared(test, data));
    }
    int tasks = Math.min(usual, end - next);
    wave =
        cluster.submit(cluster.tasks(tasks, task(shared, name, next, end - next, tasks)), progress);
  }

  private static Task<List<double[]>> task(
      Broadcast<Shared> shared, String method, int first, int batches, int tasks) {
    return (index, resources) -> {
      FilePart part = new FilePart(index, tasks);
      return shared
          .value()
          .analysis()
          .get(resources)
          .values(
              shared.value().data(),
              method,
              first + (int) part.start(batches),
              first + (int) part.end(batches));
    };
  }
}
