package io.widestat.kernels.internal.cpu;

import io.widestat.kernels.internal.Backend;
import io.widestat.kernels.internal.BackendConformance;
import io.widestat.kernels.internal.Precision;
import io.widestat.kernels.internal.threads.Workers;

class BestCpuConformanceTest extends BackendConformance {
  @Override
  protected Backend open(Precision precision) {
    return CpuBackends.best(new Workers(1), precision);
  }
}
