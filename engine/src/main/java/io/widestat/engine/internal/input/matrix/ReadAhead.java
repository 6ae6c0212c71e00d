package io.widestat.engine.internal.input.matrix;

import io.widestat.host.internal.data.Memory;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One pass, in which a thread of its own reads buffers while the caller works on earlier ones. */
public final class ReadAhead implements Runnable {
  /** One is read, one is used, and one evens out their speeds. */
  private static final int BUFFERS = 3;

  private final MatrixFile file;
  private final FilePart part;
  private final Consumer<FeatureBuffer> preparation;
  private final FeatureBuffer[] ring = new FeatureBuffer[BUFFERS];
  private long produced;
  private long consumed;
  private boolean finished;
  private boolean abandoned;
  private @Nullable Throwable failure;

  private ReadAhead(MatrixFile file, FilePart part, Consumer<FeatureBuffer> preparation) {
    this.file = file;
    this.part = part;
    this.preparation = preparation;
  }

  /** Passes each buffer to the preparation on the reading thread, then to the sink on this one. */
  public static void run(
      MatrixFile file,
      FilePart part,
      Consumer<FeatureBuffer> preparation,
      Consumer<FeatureBuffer> sink) {
    // The reserve that Memory keeps covers buffers of the usual size.
    double bytes = 8.0 * BUFFERS * FeatureBuffer.capacity(file) * file.samples().count();
    Memory.require(bytes - (8 << 20), "reading " + file.samples().count() + " samples");
    ReadAhead pass = new ReadAhead(file, part, preparation);
    Thread reader = new Thread(pass, "widestat-reader");
    reader.setDaemon(true);
    reader.start();
    try {
      for (FeatureBuffer buffer = pass.take(); buffer != null; buffer = pass.take()) {
        if (buffer.count() > 0) {
          sink.accept(buffer);
        }
        pass.release();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("the reading was interrupted");
    } finally {
      pass.abandon();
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

  @Override
  public void run() {
    Throwable thrown = null;
    try (MatrixFile.Cursor cursor = file.open(part)) {
      for (boolean full = true; full; ) {
        int slot = freeSlot();
        if (slot < 0) {
          break;
        }
        if (ring[slot] == null) {
          ring[slot] = new FeatureBuffer(file);
        }
        FeatureBuffer buffer = ring[slot];
        buffer.truncate(0);
        cursor.fill(buffer);
        full = buffer.room() == 0;
        preparation.accept(buffer);
        publish();
      }
    } catch (InterruptedException | RuntimeException | Error e) {
      thrown = e;
    }
    finish(thrown);
  }

  private synchronized int freeSlot() throws InterruptedException {
    while (produced - consumed == BUFFERS && !abandoned) {
      wait();
    }
    return abandoned ? -1 : (int) (produced % BUFFERS);
  }

  private synchronized void publish() {
    produced++;
    notifyAll();
  }

  private synchronized void finish(@Nullable Throwable thrown) {
    failure = thrown;
    finished = true;
    notifyAll();
  }

  /**
   * Buffers that were read before a failure come first, so which fault is reported never varies.
   */
  private synchronized @Nullable FeatureBuffer take() throws InterruptedException {
    while (consumed == produced && !finished) {
      wait();
    }
    if (consumed < produced) {
      return ring[(int) (consumed % BUFFERS)];
    }
    if (failure instanceof Error error) {
      throw error;
    }
    if (failure != null) {
      throw failure instanceof RuntimeException exception
          ? exception
          : new IllegalStateException(failure);
    }
    return null;
  }

  private synchronized void release() {
    consumed++;
    notifyAll();
  }

  /**
   * Waits for the reader to let go of the file, unless it is stuck on a pipe, which none shares.
   */
  private synchronized void abandon() {
    abandoned = true;
    notifyAll();
    try {
      while (!finished && file.repeatable()) {
        wait();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
