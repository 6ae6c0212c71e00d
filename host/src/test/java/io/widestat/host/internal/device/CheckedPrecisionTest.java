package io.widestat.host.internal.device;

import static org.assertj.core.api.Assertions.assertThat;

import io.widestat.kernels.internal.Backend;
import io.widestat.kernels.internal.Precision;
import io.widestat.kernels.internal.cpu.CpuBackends;
import io.widestat.kernels.internal.threads.Workers;
import org.junit.jupiter.api.Test;

class CheckedPrecisionTest {
  @Test
  void theCheckOfSinglePrecisionFoldsRunsInSinglePrecision() {
    try (Backend cpu = CpuBackends.best(new Workers(1), Precision.SINGLE)) {
      assertThat(DeviceBenchmark.run(cpu, Precision.SINGLE, 0.001).subList(0, 3))
          .allMatch(fold -> fold.correct() && fold.error() > 1e-9);
    }
  }
}
