package io.widestat.host;

import static io.widestat.host.internal.methods.TallSamples.inverse;
import static io.widestat.host.internal.methods.TallSamples.normal;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.widestat.host.internal.methods.TallSamples;
import io.widestat.kernels.internal.arrays.Matrix;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class FlipFlopTest {
  @Test
  void solvesItsFixedPointEquations() {
    int n = 6;
    double[][] x = TallSamples.times(normal(n, 28, 1), normal(28, 28, 2));
    FlipFlop fit = FlipFlop.fit(x, 4, 7);
    double[][] mean = fit.mean();
    double[][] a = inverse(fit.rowCovariance());
    double[][] b = inverse(fit.columnCovariance());
    double[][] omega = new double[4][4];
    double[][] psi = new double[7][7];
    for (int k = 0; k < 28; k++) {
      assertThat(mean[k % 4][k / 4])
          .isCloseTo(Arrays.stream(TallSamples.transposed(x)[k]).sum() / n, within(1e-12));
      for (int l = 0; l < 28; l++) {
        for (double[] sample : x) {
          double product = (sample[k] - mean[k % 4][k / 4]) * (sample[l] - mean[l % 4][l / 4]);
          omega[k % 4][l % 4] += product * b[k / 4][l / 4] / (n * 7);
          psi[k / 4][l / 4] += product * a[k % 4][l % 4] / (n * 4);
        }
      }
    }
    assertThat(Matrix.of(fit.rowCovariance()).values())
        .containsExactly(Matrix.of(omega).values(), within(1e-8));
    assertThat(Matrix.of(fit.columnCovariance()).values())
        .containsExactly(Matrix.of(psi).values(), within(1e-9));
    assertThat(fit.columnCovariance()[6][6]).isEqualTo(1);
  }

  @Test
  void sharesNoArrayWithItsCaller() {
    double[][] x = normal(5, 4, 3);
    FlipFlop fit = FlipFlop.fit(x, 2, 2);
    fit.rowCovariance()[0][0] = -1;
    assertThat(fit.rowCovariance()[0][0]).isPositive();
    assertThat(x).isDeepEqualTo(normal(5, 4, 3));
  }

  @Test
  void refusesWhatItCannotFit() {
    double[][] x = normal(4, 8, 4);
    assertThatThrownBy(() -> FlipFlop.fit(x, 3, 3)).hasMessageContaining("cannot hold 8");
    assertThatThrownBy(() -> FlipFlop.fit(x, -2, -4)).hasMessageContaining("cannot hold 8");
    assertThatThrownBy(() -> FlipFlop.fit(x, 1, 8)).hasMessageContaining("no unique 1x8");
    assertThatThrownBy(() -> FlipFlop.fit(new double[4][8], 2, 4)).hasMessageContaining("singular");
    assertThatThrownBy(() -> FlipFlop.fit(TallSamples.map(x, v -> v * 1e200), 2, 4))
        .hasMessageContaining("range of a double");
    x[1][2] = Double.NaN;
    assertThatThrownBy(() -> FlipFlop.fit(x, 2, 4))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("samples[1][2]");
  }
}
