package io.widestat.kernels.internal.cpu.vector;

import static io.widestat.kernels.internal.cpu.vector.KernelChoice.SCALAR;
import static io.widestat.kernels.internal.cpu.vector.KernelChoice.VECTOR;
import static org.assertj.core.api.Assertions.assertThat;

import io.widestat.kernels.internal.Backend;
import io.widestat.kernels.internal.Precision;
import io.widestat.kernels.internal.threads.Workers;
import java.util.Arrays;
import java.util.function.Function;

/**
 * The backends under test. Scalar and vector kernels share all the blocking, so large sizes run on
 * the scalar ones, which need no compiling to be quick, and small sizes show that the vector ones
 * give their bits.
 */
final class KernelVariants {
  private KernelVariants() {}

  static Backend scalar(Precision precision) {
    return new VectorBackend(new Workers(1), precision, SCALAR);
  }

  /** Checks that the other version, on three threads, gives the same bits. */
  static void assertSameOnVectors(Precision precision, Function<Backend, double[][]> job) {
    assertSame(VECTOR, precision, job);
  }

  static void assertSameOnThreads(Precision precision, Function<Backend, double[][]> job) {
    assertSame(SCALAR, precision, job);
  }

  private static void assertSame(
      KernelChoice kernels, Precision precision, Function<Backend, double[][]> job) {
    double[][] expected = job.apply(scalar(precision));
    try (Workers workers = new Workers(3)) {
      double[][] actual = job.apply(new VectorBackend(workers, precision, kernels));
      for (int i = 0; i < expected.length; i++) {
        assertThat(Arrays.mismatch(actual[i], expected[i]))
            .as("first difference in result %d", i)
            .isEqualTo(-1);
      }
    }
  }
}
