package io.widestat.bench.internal.jmh;

import io.widestat.kernels.internal.Backend;
import io.widestat.kernels.internal.Precision;
import io.widestat.kernels.internal.cpu.CpuBackends;
import io.widestat.kernels.internal.threads.Workers;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** The backend that a benchmark runs on. */
@State(Scope.Benchmark)
public class Machine {
  /** {@code vector} is forced, so a JVM without it fails and does not time something else. */
  public enum Kind {
    VECTOR,
    VECTOR_SINGLE,
    PLAIN
  }

  @Param("VECTOR")
  public Kind kind = Kind.VECTOR;

  /** 0 means every core. */
  @Param("0")
  public int threads;

  private Workers workers = new Workers(1);
  private Backend backend = CpuBackends.plain(workers);

  @Setup
  public void open() {
    workers = new Workers(threads == 0 ? Runtime.getRuntime().availableProcessors() : threads);
    backend =
        switch (kind) {
          case VECTOR -> CpuBackends.vector(workers, Precision.DOUBLE);
          case VECTOR_SINGLE -> CpuBackends.vector(workers, Precision.SINGLE);
          case PLAIN -> CpuBackends.plain(workers);
        };
  }

  @TearDown
  public void close() {
    backend.close();
    workers.close();
  }

  Backend backend() {
    return backend;
  }

  Workers workers() {
    return workers;
  }

  static double[] gaussian(int count, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double[] values = new double[count];
    Arrays.setAll(values, i -> random.nextGaussian());
    return values;
  }

  /** Reads sizes such as 200x102400. */
  static int[] sizes(String shape) {
    return Arrays.stream(shape.split("x", -1)).mapToInt(Integer::parseInt).toArray();
  }
}
