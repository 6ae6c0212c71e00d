package io.widestat.kernels.internal.cuda;

import io.widestat.kernels.internal.Backend;
import io.widestat.kernels.internal.BackendConformance;
import io.widestat.kernels.internal.Conformance;
import io.widestat.kernels.internal.Precision;
import io.widestat.kernels.internal.gpu.Accelerator;
import io.widestat.kernels.internal.gpu.DeviceLimits;
import io.widestat.kernels.internal.gpu.GpuBackend;

/**
 * The suite on a real card without cuBLAS, in so little memory and such short launches that copies
 * overlap kernels and fits resume. Only the trial runs it.
 */
class CrampedCardConformance extends BackendConformance {
  @Override
  protected Backend open(Precision precision) {
    RealCardConformance.assumeCard();
    Accelerator card = new CudaProvider(Long.MAX_VALUE).accelerator(0);
    DeviceLimits limits = card.limits().withMemory(750_000).withLaunchWork(4_000_000);
    return new GpuBackend(card, limits, precision, Conformance.plain());
  }

  @Override
  public boolean holdsLargeSets() {
    return false;
  }
}
