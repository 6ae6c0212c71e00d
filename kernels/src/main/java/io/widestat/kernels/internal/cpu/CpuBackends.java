package io.widestat.kernels.internal.cpu;

import io.widestat.kernels.DeviceException;
import io.widestat.kernels.internal.Backend;
import io.widestat.kernels.internal.Precision;
import io.widestat.kernels.internal.cpu.plain.PlainBackend;
import io.widestat.kernels.internal.cpu.vector.KernelChoice;
import io.widestat.kernels.internal.cpu.vector.Lanes;
import io.widestat.kernels.internal.cpu.vector.VectorBackend;
import io.widestat.kernels.internal.threads.Workers;
import java.util.Optional;
import java.util.function.BiFunction;

/** Chooses the CPU backend. */
public final class CpuBackends {
  private CpuBackends() {}

  /** Returns the fastest CPU backend that this JVM can run, and logs why if it is the plain one. */
  public static Backend best(Workers workers, Precision precision) {
    if (obstacle().isEmpty()) {
      return new VectorBackend(workers, precision, KernelChoice.FASTER);
    }
    return Fallback.open(workers);
  }

  /** Runs a computation on all cores, in double precision. */
  public static <T> T compute(BiFunction<Backend, Workers, T> computation) {
    try (Workers workers = new Workers(Runtime.getRuntime().availableProcessors());
        Backend backend = best(workers, Precision.DOUBLE)) {
      return computation.apply(backend, workers);
    }
  }

  /** The JVM initialises a class once, so the reason is logged once however many backends open. */
  private static final class Fallback {
    static {
      System.getLogger("io.widestat")
          .log(
              System.Logger.Level.INFO,
              "widestat uses its slower plain kernels: " + obstacle().orElseThrow());
    }

    static Backend open(Workers workers) {
      return plain(workers);
    }
  }

  /** Returns the plain backend, which defines the kernels and always works in double precision. */
  public static Backend plain(Workers workers) {
    return new PlainBackend(workers);
  }

  /**
   * Returns the vector backend, on vectors from its first call. It gives the same bits as {@link
   * #best}, but is slow until the JVM has compiled it.
   *
   * @throws DeviceException if this JVM cannot run it
   */
  public static Backend vector(Workers workers, Precision precision) {
    Optional<String> obstacle = obstacle();
    if (obstacle.isPresent()) {
      throw new DeviceException("the vector kernels are unavailable: " + obstacle.get());
    }
    return new VectorBackend(workers, precision, KernelChoice.VECTOR);
  }

  /** Returns why this JVM cannot run the vector backend, if it cannot. */
  public static Optional<String> obstacle() {
    if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
      return Optional.of("start Java with --add-modules jdk.incubator.vector");
    }
    return Lanes.suffice()
        ? Optional.empty()
        : Optional.of(
            "this processor or JVM has no vectors with a fused multiply-add, such as AVX2");
  }
}
