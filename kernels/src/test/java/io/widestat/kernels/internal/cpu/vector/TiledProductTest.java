package io.widestat.kernels.internal.cpu.vector;

import static io.widestat.kernels.internal.Conformance.gaussian;
import static io.widestat.kernels.internal.Precision.DOUBLE;
import static io.widestat.kernels.internal.cpu.vector.Blocking.PRODUCT_BLOCK;
import static io.widestat.kernels.internal.cpu.vector.Blocking.PRODUCT_COLUMNS;
import static io.widestat.kernels.internal.cpu.vector.Blocking.PRODUCT_DEPTH;
import static io.widestat.kernels.internal.cpu.vector.Blocking.PRODUCT_ROWS;
import static org.assertj.core.api.Assertions.assertThat;

import io.widestat.kernels.internal.Backend;
import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.cpu.CpuBackends;
import io.widestat.kernels.internal.threads.Workers;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TiledProductTest {
  /** An entry that is exactly this chain cannot depend on the threads or on the other entries. */
  private static void assertIsOneChain(Backend backend, int m, int k, int n) {
    Matrix a = gaussian(m, k, 1);
    Matrix b = gaussian(k, n, 2);
    double[] expected = new double[m * n];
    for (int e = 0; e < expected.length; e++) {
      for (int step = 0; step < k; step++) {
        expected[e] = Math.fma(a.get(e / n, step), b.get(step, e % n), expected[e]);
      }
    }
    for (int form = 0; form < 4; form++) {
      Matrix c = new Matrix(m, n);
      Arrays.fill(c.values(), Double.NaN);
      backend.multiply(
          form % 2 == 1 ? a.transposed() : a,
          form % 2 == 1,
          form > 1 ? b.transposed() : b,
          form > 1,
          c);
      assertThat(Arrays.mismatch(c.values(), expected))
          .as("%d x %d x %d, form %d", m, k, n, form)
          .isEqualTo(-1);
    }
  }

  @Test
  void addsEachEntryInOrderAroundEveryTileAndBlock() {
    Backend backend = KernelVariants.scalar(DOUBLE);
    for (int m : new int[] {1, PRODUCT_ROWS - 1, PRODUCT_ROWS, 2 * PRODUCT_ROWS + 1}) {
      for (int step = -1; step <= 1; step++) {
        for (int k : new int[] {1, 20, PRODUCT_DEPTH - 1, PRODUCT_DEPTH, PRODUCT_DEPTH + 1}) {
          assertIsOneChain(backend, m, k, PRODUCT_COLUMNS + step);
          assertIsOneChain(backend, m, k, PRODUCT_BLOCK + step);
        }
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"7, 2000, 401", "1201, 300, 19", "205, 130, 211", "3001, 40, 50"})
  void addsInTheSameOrderOnSeveralThreads(int m, int k, int n) {
    try (Workers workers = new Workers(3)) {
      assertIsOneChain(new VectorBackend(workers, DOUBLE, KernelChoice.SCALAR), m, k, n);
    }
  }

  @Test
  void addsInTheSameOrderOnVectors() {
    Backend backend = CpuBackends.vector(new Workers(1), DOUBLE);
    assertIsOneChain(backend, PRODUCT_ROWS + 1, 9, PRODUCT_COLUMNS + 1);
    assertIsOneChain(backend, PRODUCT_ROWS + 1, PRODUCT_DEPTH + 1, PRODUCT_COLUMNS + 1);
  }
}
