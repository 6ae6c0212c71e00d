package io.widestat.spark.internal;

import io.widestat.host.internal.device.Devices;
import io.widestat.host.internal.device.GpuAddress;
import io.widestat.host.internal.resampling.Progress;
import io.widestat.kernels.DeviceException;
import io.widestat.kernels.internal.Backend;
import io.widestat.kernels.internal.Precision;
import io.widestat.kernels.internal.threads.Workers;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.apache.spark.TaskContext;
import org.apache.spark.resource.ResourceInformation;
import org.jspecify.annotations.Nullable;

/**
 * The threads and the backend of a task. They last as long as the executor, because opening a GPU
 * takes a second and a CPU backend is slow until it has warmed up. Spark gives an executor no
 * object of its own, so they are held statically; no result depends on them.
 */
record TaskResources(Workers workers, Backend backend) {
  /** Ends a task whose job was cancelled. */
  static final Progress CANCELLATION =
      new Progress() {
        @Override
        public void update(String stage, long done, long total) {
          poll();
        }

        @Override
        public void poll() {
          TaskContext task = TaskContext.get();
          if (task != null) {
            task.killTaskIfInterrupted();
          }
        }
      };

  private record Kind(String device, Precision precision, int threads) {}

  private static final Map<Kind, Deque<TaskResources>> FREE = new ConcurrentHashMap<>();

  /** The GPUs that auto has given up, with the warning. */
  private static final Map<String, String> GIVEN_UP = new ConcurrentHashMap<>();

  /** Returns whether this {@code --device} works on any executor. */
  static boolean optional(String device) {
    return device.strip().equalsIgnoreCase("auto") || device.strip().equalsIgnoreCase("cpu");
  }

  /**
   * Returns the device for {@code --device} and the addresses of the GPUs assigned to a task: a
   * name for {@link Devices#open}, or a backend and its first address, as in cuda@1.
   */
  static String device(String asked, List<String> assigned) {
    String name = asked.strip().toLowerCase(Locale.ROOT);
    if (name.equals("auto")) {
      return assigned.isEmpty() ? "cpu" : "cuda@" + assigned.get(0);
    }
    return !assigned.isEmpty() && name.matches("(cuda|opencl)(:.*)?")
        ? name.replaceFirst(":.*", "") + "@" + assigned.get(0)
        : asked;
  }

  private static Backend open(Kind kind, Workers workers) {
    String[] parts = kind.device().split("@", 2);
    String device =
        parts.length == 2 && parts[0].matches("cuda|opencl")
            ? GpuAddress.resolve(parts[0], parts[1])
            : kind.device();
    // Only auto warns, and it has been decided above.
    return Devices.open(device, kind.precision(), workers, warning -> {});
  }

  /**
   * Does the running task's work. Under auto, work that fails on a GPU is done again on the CPU,
   * and is then told the reason.
   */
  static <T> T use(
      String asked, Precision precision, BiFunction<TaskResources, @Nullable String, T> work) {
    TaskContext task = TaskContext.get();
    ResourceInformation gpus = task.resourcesJMap().get("gpu");
    String device = device(asked, gpus == null ? List.of() : List.of(gpus.addresses()));
    if (!optional(asked) || !GIVEN_UP.containsKey(device)) {
      try {
        return occupy(
            new Kind(device, precision, task.cpus()), resources -> work.apply(resources, null));
      } catch (DeviceException e) {
        if (!optional(asked)) {
          throw e;
        }
        GIVEN_UP.putIfAbsent(
            device, "an executor gave up its GPU and used its CPU: " + e.getMessage());
      }
    }
    return occupy(
        new Kind("cpu", precision, task.cpus()),
        resources -> work.apply(resources, GIVEN_UP.get(device)));
  }

  /**
   * Tasks of one thread all share one backend. A pool of threads belongs to one task at a time, so
   * larger tasks that run side by side have one each.
   */
  private static <T> T occupy(Kind kind, Function<TaskResources, T> work) {
    Deque<TaskResources> free = FREE.computeIfAbsent(kind, key -> new ArrayDeque<>());
    boolean shared = kind.threads() == 1;
    TaskResources resources;
    synchronized (free) {
      if (free.isEmpty()) {
        Workers workers = new Workers(kind.threads());
        free.add(new TaskResources(workers, open(kind, workers)));
      }
      resources = shared ? free.element() : free.pop();
    }
    try {
      return work.apply(resources);
    } finally {
      if (!shared) {
        synchronized (free) {
          free.push(resources);
        }
      }
    }
  }
}
