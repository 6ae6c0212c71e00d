package io.widestat.host;

import io.widestat.host.internal.data.Memory;
import io.widestat.host.internal.data.Refusal;
import io.widestat.host.internal.methods.kronecker.FeatureBlock;
import io.widestat.host.internal.methods.kronecker.FlipFlopEstimate;
import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.arrays.Slab;
import io.widestat.kernels.internal.cpu.CpuBackends;
import java.util.stream.IntStream;

/**
 * The maximum likelihood estimate of a matrix normal distribution, whose covariance is the
 * Kronecker product Ψ ⊗ Ω. It can be nonsingular with far fewer samples than features. Immutable.
 *
 * <p>Each run of p consecutive values of a sample is a column of a p×q matrix X<sub>i</sub>. With
 * R<sub>i</sub> the residuals about the mean of N samples, the estimate solves
 *
 * <pre>
 * Ω = Σ R_i Ψ⁻¹ R_i' / (Nq),   Ψ = Σ R_i' Ω⁻¹ R_i / (Np),</pre>
 *
 * to a relative step of 1e-11, and is scaled so that the last diagonal entry of Ψ is 1.
 *
 * <pre>{@code
 * FlipFlop fit = FlipFlop.fit(samples, 40, 50);
 * double[][] omega = fit.rowCovariance();
 * }</pre>
 */
public final class FlipFlop {
  private final FlipFlopEstimate.Parameters parameters;

  private FlipFlop(FlipFlopEstimate.Parameters parameters) {
    this.parameters = parameters;
  }

  /**
   * Fits the samples, on the CPU.
   *
   * @param samples one row of p·q finite values per sample; not changed
   * @param rows p
   * @param columns q
   * @return the estimate
   * @throws IllegalArgumentException if the sizes disagree; if there are too few samples for a
   *     unique estimate (N − 1 > p/q + q/p is enough); or if the fit is singular, does not converge
   *     or lies outside the range of a double
   */
  public static FlipFlop fit(double[][] samples, int rows, int columns) {
    Matrix values = CallerArrays.checked("samples", samples);
    FeatureBlock block = new FeatureBlock(0, rows, columns);
    if (rows < 1 || (long) rows * columns != values.columns()) {
      throw new Refusal(
          "a %s matrix cannot hold %s values; give two factors of that number"
              .formatted(block, values.columns()));
    }
    if (!block.estimable(values.rows() - 1)) {
      throw new Refusal(
          "%s samples give no unique %s estimate; give more samples, or sizes nearer to a square"
              .formatted(values.rows(), block));
    }
    Memory.require(block.bytes(values.rows()), "fitting " + block + " slices");
    Slab slab = new Slab(values.rows(), values.columns(), values.transposed().values());
    FlipFlopEstimate.Parameters parameters =
        CpuBackends.compute(
            (backend, workers) -> FlipFlopEstimate.parameters(slab, block, backend));
    if (!inRange(parameters.omega()) || !inRange(parameters.psi())) {
      throw new Refusal("the variances lie outside the range of a double; rescale the values");
    }
    return new FlipFlop(parameters);
  }

  private static boolean inRange(Matrix covariance) {
    return IntStream.range(0, covariance.rows())
        .mapToDouble(i -> covariance.get(i, i))
        .allMatch(variance -> variance >= Double.MIN_NORMAL && variance <= Double.MAX_VALUE);
  }

  /** {@return a copy of the p×q mean} */
  public double[][] mean() {
    return parameters.mean().toArrays();
  }

  /** {@return a copy of Ω, the p×p covariance of the last column} */
  public double[][] rowCovariance() {
    return parameters.omega().toArrays();
  }

  /** {@return a copy of Ψ, the q×q covariance between columns relative to the last} */
  public double[][] columnCovariance() {
    return parameters.psi().toArrays();
  }
}
