package io.widestat.host.internal.methods.kronecker;

import io.widestat.host.internal.data.Refusal;
import io.widestat.kernels.internal.Backend;
import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.arrays.Slab;
import io.widestat.kernels.internal.linalg.Dense;
import java.util.Arrays;
import java.util.List;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;

/** A flip-flop fit to explicit residuals, at full accuracy. */
public final class FlipFlopEstimate {
  /** Four digits above rounding in whitened coordinates. */
  private static final double TOLERANCE = 1e-11;

  private static final String SINGULAR =
      "is singular: a row or a column of the slices is constant, mostly constant or a combination of the others";

  private final Whitening whitening;
  private final FlipFlopIteration fit;

  private FlipFlopEstimate(Whitening whitening, FlipFlopIteration fit) {
    this.whitening = whitening;
    this.fit = fit;
  }

  /** The mean and the two factors of the covariance, scaled so that the last entry of Ψ is 1. */
  public record Parameters(Matrix mean, Matrix omega, Matrix psi, int iterations) {}

  /**
   * Fits residuals, which it overwrites.
   *
   * @param mean the M of T² = tr(Ω⁻¹ M Ψ⁻¹ M')
   * @throws Refusal if the fit is singular or does not converge; the message has no remedy
   */
  static FlipFlopEstimate of(Slices residuals, Matrix mean, Backend backend, Backend small) {
    String subject = "the " + residuals.rows() + "x" + residuals.columns() + " fit ";
    Whitening whitening = Whitening.of(residuals, backend);
    if (whitening == null) {
      throw new Refusal(subject + SINGULAR);
    }
    FlipFlopIteration fit =
        new FlipFlopIteration(
            whitening.apply(mean, small), false, residuals.samples(), TOLERANCE, small);
    FlipFlopIteration.run(List.of(fit), whitening.slices(), backend);
    return switch (fit.state()) {
      case CONVERGED -> new FlipFlopEstimate(whitening, fit);
      case SINGULAR -> throw new Refusal(subject + SINGULAR);
      case RUNNING ->
          throw new Refusal(
              subject + "did not converge in " + FlipFlopIteration.MOST_ITERATIONS + " iterations");
    };
  }

  /** Fits one block of one sample about its mean. */
  public static Parameters parameters(Slab values, FeatureBlock block, Backend backend) {
    Slices residuals = Slices.of(values, block);
    Matrix mean = residuals.centre();
    FlipFlopEstimate estimate = of(residuals, mean, backend, backend);
    Matrix psi = restore(estimate.fit.psi(), estimate.whitening.right(), backend);
    Matrix omega = restore(estimate.fit.omega(), estimate.whitening.left(), backend);
    double scale = psi.get(block.columns() - 1, block.columns() - 1);
    Arrays.setAll(psi.values(), k -> psi.values()[k] / scale);
    return new Parameters(mean, Dense.scale(omega, scale), psi, estimate.iterations());
  }

  /** Returns W⁻¹ S W⁻ᵀ, symmetric to the last bit. */
  private static Matrix restore(Matrix white, Matrix whitener, Backend backend) {
    int n = whitener.rows();
    Matrix factor = new Matrix(n, n, whitener.values().clone());
    TriangularSolver_DDRM.invertLower(factor.values(), n);
    Matrix restored = backend.timesTransposed(backend.multiply(factor, white), factor);
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < i; j++) {
        restored.set(j, i, restored.get(i, j));
      }
    }
    return restored;
  }

  double statistic() {
    return fit.statistic();
  }

  int iterations() {
    return fit.iterations();
  }
}
