package io.widestat.kernels.internal.threads;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A fixed number of threads, counting the caller's, for loops of independent tasks. Loops may nest:
 * a thread with nothing to do joins the newest open loop. A thread that waits for its own loop runs
 * tasks of other loops only when it is not inside a task itself.
 */
public final class Workers implements AutoCloseable {
  /**
   * How long an idle thread stays awake. Waking one takes about as long, and a fold starts a loop
   * for every slab, several times in a millisecond.
   */
  private static final long SPIN_NANOS = 50_000;

  private final int threads;
  private final Object monitor = new Object();
  private final Deque<Loop> open = new ArrayDeque<>();
  private final Set<Thread> busy = new HashSet<>();
  private final AtomicLong signals = new AtomicLong();
  private boolean started;
  private boolean closed;

  public Workers(int threads) {
    if (threads < 1) {
      throw new IllegalArgumentException(
          "the number of threads must be at least 1; got " + threads);
    }
    this.threads = threads;
  }

  public int threads() {
    return threads;
  }

  /**
   * Runs tasks 0 to count − 1 and waits for them. The first failure ends the loop and is thrown.
   */
  public void forEach(int count, IntConsumer task) {
    if (threads == 1 || count <= 1) {
      for (int i = 0; i < count; i++) {
        Cancellation.poll();
        task.accept(i);
      }
      return;
    }
    Loop loop = new Loop(count, task);
    boolean nested;
    synchronized (monitor) {
      start();
      nested = busy.contains(Thread.currentThread());
      open.addFirst(loop);
      signal();
    }
    work(loop, nested);
    if (loop.failure instanceof Error error) {
      throw error;
    }
    if (loop.failure instanceof RuntimeException exception) {
      throw exception;
    }
  }

  /** Runs the tasks in order, and at most so many at once. After a failure no more start. */
  public void forEach(int count, int atOnce, IntConsumer task) {
    AtomicInteger next = new AtomicInteger();
    forEach(
        Math.min(count, atOnce),
        thread -> {
          try {
            for (int i = next.getAndIncrement(); i < count; i = next.getAndIncrement()) {
              Cancellation.poll();
              task.accept(i);
            }
          } finally {
            next.set(count);
          }
        });
  }

  /** A task for the indices from one up to, but without, another. */
  public interface Range {
    void run(int from, int to);
  }

  /** Cuts the indices 0 to count − 1 into ranges of one length, and runs a task for each. */
  public void forRanges(int count, int length, Range task) {
    forEach(
        (count + length - 1) / length,
        i -> task.run(i * length, Math.min(count, (i + 1) * length)));
  }

  private void start() {
    for (int i = 1; i < threads && !started; i++) {
      Thread thread = new Thread(() -> work(null, false), "widestat-worker-" + i);
      thread.setDaemon(true);
      thread.start();
    }
    started = true;
  }

  /** Runs tasks until {@code own} is finished or, for a pool thread, until the pool is closed. */
  private void work(@Nullable Loop own, boolean nested) {
    boolean interrupted = false;
    long seen = -1;
    while (true) {
      Loop loop;
      int index;
      spinWhile(seen);
      synchronized (monitor) {
        if (own == null ? closed : own.next == own.count && own.running == 0) {
          break;
        }
        loop = own != null && own.next < own.count ? own : nested ? null : open.peekFirst();
        if (loop == null && seen != signals.get()) {
          seen = signals.get();
          continue;
        }
        if (loop == null) {
          try {
            monitor.wait();
          } catch (InterruptedException e) {
            // Running tasks write into the caller's arrays, so the loop cannot be abandoned.
            interrupted = true;
          }
          continue;
        }
        seen = -1;
        index = loop.next++;
        loop.running++;
        if (loop.next == loop.count) {
          open.remove(loop);
        }
        busy.add(Thread.currentThread());
      }
      run(loop, index, nested);
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /** For a thread that holds the monitor. */
  private void signal() {
    signals.incrementAndGet();
    monitor.notifyAll();
  }

  private void spinWhile(long seen) {
    if (signals.get() == seen) {
      long start = System.nanoTime();
      while (signals.get() == seen && System.nanoTime() - start < SPIN_NANOS) {
        Thread.onSpinWait();
      }
    }
  }

  private void run(Loop loop, int index, boolean nested) {
    Throwable failure = null;
    Cancellation own = Cancellation.swap(loop.cancellation);
    try {
      Cancellation.poll();
      loop.task.accept(index);
    } catch (RuntimeException | Error e) {
      failure = e;
    }
    Cancellation.swap(own);
    synchronized (monitor) {
      if (!nested) {
        busy.remove(Thread.currentThread());
      }
      if (failure != null && loop.failure == null) {
        loop.failure = failure;
        loop.next = loop.count;
        open.remove(loop);
      }
      if (--loop.running == 0 && loop.next == loop.count) {
        signal();
      }
    }
  }

  @Override
  public void close() {
    synchronized (monitor) {
      closed = true;
      signal();
    }
  }

  private static final class Loop {
    final int count;
    final IntConsumer task;
    final @Nullable Cancellation cancellation = Cancellation.current();
    int next;
    int running;
    @Nullable Throwable failure;

    Loop(int count, IntConsumer task) {
      this.count = count;
      this.task = task;
    }
  }
}
