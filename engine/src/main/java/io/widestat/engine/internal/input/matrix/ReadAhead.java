package io.widestat.engine.internal.input.matrix;

import io.widestat.host.internal.data.Memory;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One pass, in which a thread of its own reads buffers while the caller works on earlier ones. */
public final class ReadAhead {
  /** One is read, one is used, and one evens out their speeds. */
  private static final int BUFFERS = 3;

  private final MatrixFile file;
  private final MatrixFile.Cursor cursor;
  private final Consumer<FeatureBuffer> preparation;
  private final ExecutorService reader = Executors.newSingleThreadExecutor(ReadAhead::daemon);
  private boolean ended;
  private volatile boolean abandoned;

  private ReadAhead(MatrixFile file, FilePart part, Consumer<FeatureBuffer> preparation) {
    this.file = file;
    this.preparation = preparation;
    cursor = file.open(part);
  }

  private static Thread daemon(Runnable work) {
    Thread thread = new Thread(work, "widestat-reader");
    thread.setDaemon(true);
    return thread;
  }

  /**
   * Passes each buffer to the preparation on the reading thread, then to the sink on this one.
   * Buffers that were read before a failure come first, so which fault is reported never varies.
   */
  public static void run(
      MatrixFile file,
      FilePart part,
      Consumer<FeatureBuffer> preparation,
      Consumer<FeatureBuffer> sink) {
    // The reserve that Memory keeps covers buffers of the usual size.
    double bytes = 8.0 * BUFFERS * FeatureBuffer.capacity(file) * file.samples().count();
    Memory.require(bytes - (8 << 20), "reading " + file.samples().count() + " samples");
    try {
      new ReadAhead(file, part, preparation).deliver(sink);
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("the reading was interrupted");
    }
  }

  /** Makes the whole pass on this thread. */
  public static void runHere(MatrixFile file, Consumer<FeatureBuffer> sink) {
    FeatureBuffer buffer = new FeatureBuffer(file);
    try (MatrixFile.Cursor cursor = file.open(FilePart.WHOLE)) {
      for (cursor.fill(buffer); buffer.count() > 0; cursor.fill(buffer)) {
        sink.accept(buffer);
        buffer.truncate(0);
      }
    }
  }

  private void deliver(Consumer<FeatureBuffer> sink)
      throws ExecutionException, InterruptedException {
    try {
      Deque<Future<Optional<FeatureBuffer>>> ahead = new ArrayDeque<>();
      while (ahead.size() < BUFFERS) {
        ahead.add(reader.submit(() -> fill(null)));
      }
      for (var next = ahead.remove().get(); next.isPresent(); next = ahead.remove().get()) {
        FeatureBuffer buffer = next.get();
        if (buffer.count() > 0) {
          sink.accept(buffer);
        }
        ahead.add(reader.submit(() -> fill(buffer)));
      }
    } finally {
      abandoned = true;
      reader.execute(cursor::close);
      reader.shutdown();
      // The reader must let go of the file, unless it is stuck on a pipe, which none shares.
      if (file.repeatable()) {
        reader.awaitTermination(1, TimeUnit.DAYS);
      }
    }
  }

  private Optional<FeatureBuffer> fill(@Nullable FeatureBuffer used) {
    if (ended || abandoned) {
      return Optional.empty();
    }
    // A failure ends the pass too.
    ended = true;
    FeatureBuffer buffer = used != null ? used : new FeatureBuffer(file);
    buffer.truncate(0);
    cursor.fill(buffer);
    boolean full = buffer.room() == 0;
    preparation.accept(buffer);
    ended = !full;
    return Optional.of(buffer);
  }
}
