package io.widestat.kernels.internal.threads;

import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Lets a long loop give its run the chance to stop, without a parameter through every solver. A
 * check belongs to the thread that started the work, and {@link Workers} hands it on with the
 * tasks.
 */
public final class Cancellation {
  private static final long INTERVAL_NANOS = 50_000_000;
  private static final ThreadLocal<@Nullable Cancellation> CURRENT = new ThreadLocal<>();

  private final Runnable check;
  private volatile long due = System.nanoTime() + INTERVAL_NANOS;

  private Cancellation(Runnable check) {
    this.check = check;
  }

  /** Does some work, during which a check is run from any thread. It cancels by throwing. */
  public static <T> T during(Runnable check, Supplier<T> work) {
    Cancellation outer = swap(new Cancellation(check));
    try {
      return work.get();
    } finally {
      swap(outer);
    }
  }

  /** Runs the check of the present work if it is due. This costs some 30 ns. */
  public static void poll() {
    Cancellation current = CURRENT.get();
    if (current != null && System.nanoTime() - current.due > 0) {
      current.check.run();
      // Only now, so that a check which throws does so for every thread.
      current.due = System.nanoTime() + INTERVAL_NANOS;
    }
  }

  /**
   * Does work that cannot poll, such as a library's decomposition, on a thread of its own. After a
   * cancellation it runs to its end unheeded, so it must write to nothing that others use.
   *
   * @param lengthy whether it may take a second, and so is worth a thread
   */
  public static <T> T around(boolean lengthy, Supplier<T> work) {
    if (!lengthy || CURRENT.get() == null) {
      return work.get();
    }
    FutureTask<T> task = new FutureTask<>(work::get);
    Thread thread = new Thread(task, "widestat-library-call");
    thread.setDaemon(true);
    thread.start();
    while (true) {
      try {
        return task.get(INTERVAL_NANOS, TimeUnit.NANOSECONDS);
      } catch (TimeoutException e) {
        poll();
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new CancellationException("the work was interrupted");
      } catch (ExecutionException e) {
        if (e.getCause() instanceof Error error) {
          throw error;
        }
        throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
      }
    }
  }

  static @Nullable Cancellation current() {
    return CURRENT.get();
  }

  /** Makes a check this thread's, and returns the one before. */
  static @Nullable Cancellation swap(@Nullable Cancellation next) {
    Cancellation before = CURRENT.get();
    CURRENT.set(next);
    return before;
  }
}
