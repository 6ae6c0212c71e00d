package io.widestat.kernels.internal.cpu.vector;

import io.widestat.kernels.internal.Backend;
import io.widestat.kernels.internal.BackendConformance;
import io.widestat.kernels.internal.Precision;
import io.widestat.kernels.internal.cpu.CpuBackends;
import io.widestat.kernels.internal.threads.Workers;

/** The suite on the vector tiles themselves, which small jobs would otherwise never reach. */
class VectorConformanceTest extends BackendConformance {
  @Override
  protected Backend open(Precision precision) {
    return CpuBackends.vector(new Workers(2), precision);
  }
}
