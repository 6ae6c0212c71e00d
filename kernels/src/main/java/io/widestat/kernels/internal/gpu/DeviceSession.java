package io.widestat.kernels.internal.gpu;

import io.widestat.kernels.DeviceException;
import java.util.LinkedHashSet;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * An open device, and the account of its memory. Thread-safe. Its lock guards the account alone:
 * jobs copy, launch and wait without it.
 */
final class DeviceSession {
  private final Accelerator accelerator;
  private final DeviceLimits limits;

  /** The leases that may be evicted, oldest first. */
  private final Set<Lease> idle = new LinkedHashSet<>();

  private long held;

  /** The brief leases in use, which are worth waiting for. */
  private int running;

  DeviceSession(Accelerator accelerator, DeviceLimits limits) {
    this.accelerator = accelerator;
    this.limits = limits;
  }

  Accelerator accelerator() {
    return accelerator;
  }

  DeviceLimits limits() {
    return limits;
  }

  /** Returns the most that a job should plan for, so that another fits beside it. */
  long share() {
    return Math.min(limits.memory() / 2, limits.largestBuffer());
  }

  /**
   * Reserves memory: at most the {@link #share}, unless the work needs more. It evicts idle leases,
   * and waits for brief ones.
   *
   * @param least the bytes without which the work cannot be done
   * @param most the bytes beyond which it gains nothing
   * @param brief whether the holder soon idles or closes the lease, and reserves nothing meanwhile
   */
  Lease reserve(long least, long most, boolean brief, String work) {
    return reserve(least, most, limits.largestBuffer(), brief, work);
  }

  /**
   * Reserves the memory of a screen's features. Kernels index them in 64 bits, so they may exceed a
   * workspace.
   */
  Lease reserveTable(long bytes) {
    return reserve(bytes, bytes, limits.largestAllocation(), false, "the features of a screen");
  }

  private synchronized Lease reserve(
      long least, long most, long largest, boolean brief, String work) {
    long wanted = Math.max(least, Math.min(most, share()));
    while (limits.memory() - held < wanted && (!idle.isEmpty() || running > 0)) {
      if (!idle.isEmpty()) {
        idle.iterator().next().close();
        continue;
      }
      try {
        wait();
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        break;
      }
    }
    long free = Math.min(limits.memory() - held, largest);
    if (least > free) {
      throw new DeviceException(
          String.format(
              Locale.ROOT,
              "%s is out of memory: %s needs %,d bytes and can have %,d",
              accelerator.id(),
              work,
              least,
              free));
    }
    return new Lease(wanted <= free ? wanted : Math.max(least, free / 2), brief);
  }

  /** Returns a count cut to the range from 1 to {@code most}. */
  static int within(long count, long most) {
    return (int) Math.max(1, Math.min(count, most));
  }

  /** Reserved memory, and the workspace in it. It starts in use. */
  final class Lease implements AutoCloseable {
    private final boolean brief;
    private long bytes;
    private int users;
    private boolean closed;
    private volatile @Nullable Workspace workspace;

    private Lease(long bytes, boolean brief) {
      this.brief = brief;
      resize(bytes);
      resume();
    }

    long bytes() {
      return bytes;
    }

    /** Allocates the workspace, and gives back what it leaves. A failure closes the lease. */
    Workspace open(MemoryLayout layout, @Nullable Workspace beside) {
      resize(layout.bytes());
      try {
        workspace = accelerator.allocate(layout, beside);
        return workspace();
      } catch (RuntimeException e) {
        close();
        throw e;
      }
    }

    Workspace workspace() {
      return Objects.requireNonNull(workspace);
    }

    private void resize(long size) {
      synchronized (DeviceSession.this) {
        held += size - bytes;
        bytes = size;
        DeviceSession.this.notifyAll();
      }
    }

    /** Starts a use, and returns false if the lease has been evicted. */
    boolean resume() {
      synchronized (DeviceSession.this) {
        if (!closed && users++ == 0) {
          idle.remove(this);
          running += brief ? 1 : 0;
        }
        return !closed;
      }
    }

    /** Ends a use. After the last one the lease may be evicted. */
    void release() {
      synchronized (DeviceSession.this) {
        if (!closed && --users == 0) {
          idle.add(this);
          running -= brief ? 1 : 0;
          DeviceSession.this.notifyAll();
        }
      }
    }

    @Override
    public void close() {
      Workspace open;
      synchronized (DeviceSession.this) {
        if (closed) {
          return;
        }
        closed = true;
        idle.remove(this);
        // Until it is freed, the memory is worth waiting for.
        running += brief && users > 0 ? 0 : 1;
        open = workspace;
      }
      try {
        if (open != null) {
          open.close();
        }
      } finally {
        synchronized (DeviceSession.this) {
          running--;
          resize(0);
        }
      }
    }
  }
}
