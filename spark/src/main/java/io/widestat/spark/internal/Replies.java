package io.widestat.spark.internal;

import io.widestat.host.internal.data.Refusal;
import io.widestat.host.internal.resampling.Progress;
import io.widestat.kernels.DeviceException;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.apache.spark.FutureAction;
import org.apache.spark.api.java.JavaRDD;
import scala.Function1;
import scala.jdk.javaapi.CollectionConverters;
import scala.runtime.BoxedUnit;

/**
 * The values of a running job, taken while it runs. Spark delivers each partition once, however
 * often it had to compute it. Closing cancels what is left.
 */
final class Replies<T> implements AutoCloseable {
  private static final long POLL_MILLIS = 100;
  private static final int POLLS_OF_PATIENCE = 200;

  private record Arrival<T>(int index, Reply<T> reply) {}

  private record First<T>() implements Function1<scala.collection.Iterator<T>, T>, Serializable {
    @Override
    public T apply(scala.collection.Iterator<T> partition) {
      return partition.next();
    }
  }

  private final Cluster cluster;
  private final Progress progress;
  private final int count;
  private final BlockingQueue<Arrival<T>> arrivals = new LinkedBlockingQueue<>();
  private final Map<Integer, Reply<T>> early = new HashMap<>();
  private final FutureAction<BoxedUnit> job;
  private int taken;

  Replies(Cluster cluster, JavaRDD<Reply<T>> tasks, Progress progress) {
    this.cluster = cluster;
    this.progress = progress;
    count = tasks.getNumPartitions();
    List<Object> partitions = IntStream.range(0, count).<Object>mapToObj(i -> i).toList();
    job =
        tasks
            .context()
            .submitJob(
                tasks.rdd(),
                new First<Reply<T>>(),
                CollectionConverters.asScala(partitions).toList(),
                (index, reply) -> {
                  // This is the scheduler's own thread, which must not be kept.
                  arrivals.add(new Arrival<>((Integer) index, reply));
                  return BoxedUnit.UNIT;
                },
                () -> BoxedUnit.UNIT);
  }

  boolean hasNext() {
    return taken < count;
  }

  /** Returns the values in the order of the tasks, so that the first fault is the one reported. */
  T next() {
    while (!early.containsKey(taken)) {
      Arrival<T> arrival = await();
      early.put(arrival.index(), arrival.reply());
    }
    return take(early.remove(taken));
  }

  /** Returns the values as they come. A job is read either by this or by {@link #next}. */
  T nextFinished() {
    return take(await().reply());
  }

  private T take(Reply<T> reply) {
    taken++;
    cluster.heard(reply);
    if (!cluster.local() && reply.failure() instanceof Refusal refusal) {
      throw onExecutor(refusal);
    }
    return reply.get();
  }

  /** An executor's heap is a setting of Spark, and no option of the command. */
  static Refusal onExecutor(Refusal refusal) {
    String reason =
        refusal.reason().replaceFirst("\\{@option heap (\\w+)}", "spark.executor.memory=$1");
    return reason.equals(refusal.reason())
        ? refusal
        : new Refusal("on an executor, " + reason, refusal);
  }

  private Arrival<T> await() {
    try {
      for (int polls = 1; ; polls++) {
        Arrival<T> arrival = arrivals.poll(POLL_MILLIS, TimeUnit.MILLISECONDS);
        if (arrival != null) {
          return arrival;
        }
        if (job.isCompleted() && job.value().get().isFailure()) {
          throw explain(job.value().get().failed().get());
        }
        progress.poll();
        if (polls == POLLS_OF_PATIENCE) {
          cluster.explainDelay();
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("the wait for Spark was interrupted");
    }
  }

  private RuntimeException explain(Throwable failure) {
    Throwable cause = failure.getCause();
    if (cause instanceof Refusal || cause instanceof DeviceException) {
      // From a part that was lost, and failed when it was read again.
      return (RuntimeException) cause;
    }
    if (cause instanceof OutOfMemoryError heap && cluster.local()) {
      throw heap;
    }
    return cause instanceof RuntimeException
        ? new IllegalStateException(failure)
        : cluster.failure(failure);
  }

  @Override
  public void close() {
    if (hasNext() && !job.isCompleted()) {
      job.cancel();
    }
  }
}
