package io.widestat.kernels.internal.opencl;

import io.widestat.kernels.internal.Backend;
import io.widestat.kernels.internal.BackendConformance;
import io.widestat.kernels.internal.Precision;

/**
 * The suite in so little memory and such short launches that fits resume. Only the trial runs it.
 */
class CrampedOpenClConformance extends BackendConformance {
  @Override
  protected Backend open(Precision precision) {
    return TestDevice.open(
        TestDevice.find(),
        precision,
        limits -> limits.withMemory(750_000).withLaunchWork(4_000_000));
  }

  @Override
  public boolean holdsLargeSets() {
    return false;
  }
}
