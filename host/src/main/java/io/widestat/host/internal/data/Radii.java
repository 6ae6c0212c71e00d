package io.widestat.host.internal.data;

import io.widestat.kernels.Metric;
import io.widestat.kernels.internal.arrays.Slab;
import io.widestat.kernels.internal.metric.MetricFormula;
import java.util.Arrays;

/** Sums each sample's distance from the origin, slab by slab. For one thread. */
public final class Radii {
  private final Metric metric;
  private final double[] sums;

  public Radii(Metric metric, int samples) {
    this.metric = metric;
    sums = new double[samples];
  }

  public void add(Slab slab) {
    for (int feature = 0; feature < slab.features(); feature++) {
      for (int i = 0; i < sums.length; i++) {
        sums[i] += MetricFormula.of(metric).psi(Math.abs(slab.get(i, feature)));
      }
    }
  }

  public double[] finish() {
    return Arrays.stream(sums).map(MetricFormula.of(metric)::h).toArray();
  }
}
