package io.widestat.kernels.internal.cuda;

import static io.widestat.kernels.internal.CompactFoldConformance.assertFolds;
import static io.widestat.kernels.internal.CompactFoldConformance.distances;
import static io.widestat.kernels.internal.CompactFoldConformance.genotypes;
import static org.assertj.core.api.Assertions.assertThat;

import io.widestat.kernels.internal.Backend;
import io.widestat.kernels.internal.Precision;
import io.widestat.kernels.internal.arrays.FloatValues;
import io.widestat.kernels.internal.gpu.Accelerator;
import io.widestat.kernels.internal.gpu.GpuBackend;
import io.widestat.testing.StandIn;
import org.junit.jupiter.api.Test;

/** Compact values cross the bus at their own size, in work of any length. */
class CompactTransferTest extends OnStandIn {
  private Backend card(String settings, long launchWork) {
    StandIn.configure("devices=1 " + settings);
    Accelerator card = new CudaProvider().accelerator(0);
    return new GpuBackend(card, card.limits().withLaunchWork(launchWork), Precision.DOUBLE, plain);
  }

  @Test
  void completeVariantsAreCountedInShortLaunches() {
    // A launch has room for two words of one tile: 64 variants, and there are six tiles.
    try (Backend card = card("", 2 * 8 * 64 * 64)) {
      assertFolds(card, 1e-13, false, distances("euclidean"), genotypes(144, 150, 0, 1));
      assertThat(StandIn.count("count_differences")).isEqualTo(6 + 6 + 3);
      assertThat(StandIn.count("bytesWritten")).isEqualTo(150 * 144 / 4);
    }
  }

  @Test
  void anImputedVariantTakesOneDoubleMore() {
    try (Backend card = card("", 100_000)) {
      assertFolds(card, 1e-12, false, distances("manhattan"), genotypes(48, 50, 0.1, 1));
      assertThat(StandIn.count("widen_genotypes")).isGreaterThan(2);
      assertThat(StandIn.count("bytesWritten")).isEqualTo(50 * (48 / 4 + Double.BYTES));
    }
  }

  @Test
  void floatsTakeFourBytesEach() {
    float[] values = new float[7 * 50];
    for (int i = 0; i < values.length; i++) {
      values[i] = (float) Math.sin(i);
    }
    try (Backend card = card("", 100_000)) {
      assertFolds(card, 1e-12, false, distances("manhattan"), new FloatValues(7, 50, values));
      assertThat(StandIn.count("bytesWritten")).isEqualTo((long) Float.BYTES * values.length);
    }
  }

  @Test
  void countsThatDoNotFitTheCardAreSummedInWindows() {
    try (Backend card = card("memory=500000", 1 << 30)) {
      assertFolds(card, 0, false, distances("manhattan"), genotypes(260, 20, 0, 1));
      assertThat(StandIn.count("count_differences")).isZero();
    }
  }
}
