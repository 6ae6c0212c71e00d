package io.widestat;

import io.widestat.host.internal.device.Devices;
import io.widestat.kernels.internal.Backend;
import io.widestat.kernels.internal.Precision;
import io.widestat.kernels.internal.threads.Workers;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * A CPU or GPU with its threads, to be shared by many tests. Thread-safe. A test that names none
 * runs on all the CPU's cores, on daemon threads.
 */
public final class Device implements AutoCloseable {
  private final Workers workers;
  private final Backend backend;
  private final List<String> warnings = new CopyOnWriteArrayList<>();
  private volatile boolean closed;

  private Device(String name, int threads, Precision precision) {
    Objects.requireNonNull(name, "name");
    workers = new Workers(threads);
    backend = Devices.open(name, precision, workers, warnings::add);
  }

  /**
   * Opens {@code auto}, {@code cpu}, {@code cuda[:i]} or {@code opencl[:i]} in double precision,
   * with all cores. A GPU needs its optional dependency on the class path.
   *
   * @throws io.widestat.kernels.DeviceException if a GPU that is named is unavailable
   */
  public static Device open(String name) {
    return open(name, Runtime.getRuntime().availableProcessors(), false);
  }

  /** Opens a device with so many CPU threads, in single precision if asked. */
  public static Device open(String name, int threads, boolean singlePrecision) {
    return new Device(name, threads, singlePrecision ? Precision.SINGLE : Precision.DOUBLE);
  }

  /** Returns the default device, which is made at its first use and never closed. */
  static Device shared() {
    return Shared.CPU;
  }

  private static final class Shared {
    static final Device CPU = open("cpu");
  }

  Workers workers() {
    return workers;
  }

  Backend backend() {
    if (closed) {
      throw new IllegalStateException("the device is closed");
    }
    return backend;
  }

  List<String> warnings() {
    return warnings;
  }

  /** Frees the device's threads and memory. No test may still be running on it. */
  @Override
  public void close() {
    closed = true;
    try (workers) {
      backend.close();
    }
  }
}
