package io.widestat.host.internal.device;

import io.widestat.kernels.DeviceException;
import io.widestat.kernels.internal.Backend;
import io.widestat.kernels.internal.SetCounter;
import io.widestat.kernels.internal.SetStatistic;
import io.widestat.kernels.internal.arrays.Slab;
import io.widestat.kernels.internal.gpu.GpuBackend;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Counts sets on the GPU of {@code auto}, if it gains. After a failure the host tests them as
 * usual.
 */
final class AutoSetCounter implements SetCounter {
  private final OffloadPolicy offload;
  private final Slab features;
  private @Nullable SetCounter onGpu;

  AutoSetCounter(OffloadPolicy offload, Slab features) {
    this.offload = offload;
    this.features = features;
  }

  @Override
  public boolean takes(SetStatistic statistic, double draws) {
    Backend gpu =
        GpuBackend.counts(statistic)
            ? offload.forecast(OperationCost.ofSets(statistic, features.samples(), draws))
            : null;
    synchronized (this) {
      onGpu = onGpu == null && gpu != null ? gpu.setCounter(features) : onGpu;
      return gpu != null && opened().takes(statistic, draws);
    }
  }

  private synchronized SetCounter opened() {
    return onGpu == null ? NONE : onGpu;
  }

  @Override
  public List<@Nullable SetCounts> count(SetJob job) {
    try {
      List<@Nullable SetCounts> counts = opened().count(job);
      if (counts.stream().anyMatch(Objects::nonNull)) {
        offload.succeed();
      }
      return counts;
    } catch (DeviceException e) {
      offload.fail(e);
      return NONE.count(job);
    }
  }

  @Override
  public void close() {
    offload.release(opened()::close);
  }
}
