package io.widestat.kernels.internal.cuda;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.widestat.kernels.internal.Backend;
import io.widestat.kernels.internal.BackendConformance;
import io.widestat.kernels.internal.Conformance;
import io.widestat.kernels.internal.Precision;
import io.widestat.kernels.internal.gpu.DeviceInfo;

/** The suite on the first real card. The build leaves it out by its name; the trial runs it. */
class RealCardConformance extends BackendConformance {
  static void assumeCard() {
    DeviceInfo card = new CudaProvider().devices().get(0);
    assumeTrue(card.available(), card.reason());
  }

  @Override
  protected Backend open(Precision precision) {
    assumeCard();
    // Double precision takes cuBLAS where it is installed, and single our own products.
    long cublasWork = precision == Precision.DOUBLE ? 0 : Long.MAX_VALUE;
    return new CudaProvider(cublasWork).open(0, precision, Conformance.plain());
  }
}
