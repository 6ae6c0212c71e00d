package io.widestat.kernels.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.widestat.kernels.internal.arrays.Slab;
import org.junit.jupiter.api.Test;

class SafeRangeTest {
  private static boolean holds(Precision precision, double... feature) {
    return new SafeRange(precision, 0.25, 8).holds(new Slab(feature.length, 1, feature));
  }

  @Test
  void inDoublePrecisionEveryValueIsZeroOrWithinTheLimits() {
    assertThat(holds(Precision.DOUBLE, 0, -0.0, 0.25, -0.25, 8, -8)).isTrue();
    for (double outside : new double[] {Math.nextDown(0.25), Math.nextUp(8.0), Double.MIN_VALUE}) {
      assertThat(holds(Precision.DOUBLE, 1, outside, 1)).isFalse();
      assertThat(holds(Precision.DOUBLE, 1, -outside, 1)).isFalse();
    }
  }

  @Test
  void inSinglePrecisionTheSpreadMustReachTheLowerLimit() {
    assertThat(holds(Precision.SINGLE, 0, -0.0)).isTrue();
    assertThat(holds(Precision.SINGLE, 0.25, 0.25)).isTrue();
    assertThat(holds(Precision.SINGLE, 0.125, 0.125)).isFalse();
    assertThat(holds(Precision.SINGLE, 1, 1.125, 0.75)).isTrue();
    assertThat(holds(Precision.SINGLE, 1, 1.125)).isFalse();
    assertThat(holds(Precision.SINGLE, 1e-9, -4)).isTrue();
    assertThat(holds(Precision.SINGLE, 1, Math.nextDown(-4.0))).isFalse();
  }
}
