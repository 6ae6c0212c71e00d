package io.widestat.host.internal.methods.kronecker;

import io.widestat.kernels.internal.Backend;
import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.linalg.Cholesky;
import io.widestat.kernels.internal.linalg.Dense;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One run of the flip-flop iteration from Ω = I, in whitened coordinates:
 *
 * <pre>
 * Ψ = (Σ X_i' Ω⁻¹ X_i − M' Ω⁻¹ M) / (Np),   Ω = (Σ X_i Ψ⁻¹ X_i' − M Ψ⁻¹ M') / (Nq),
 * T² = tr(Ω⁻¹ M Ψ⁻¹ M').</pre>
 *
 * With M = Σ c_i X_i for a contrast c of length 1, the brackets are the scatter of the residuals,
 * so all draws share the sums' X_i. Where the X_i are residuals already, M is not subtracted.
 */
final class FlipFlopIteration {
  /** Where a fit stands. */
  enum State {
    RUNNING,
    CONVERGED,
    SINGULAR
  }

  static final int MOST_ITERATIONS = 1000;

  /** An Ω this far from the whitened start is on its way to a singular matrix. */
  private static final double LARGEST_PRECISION = 1e8;

  /** The rise of the deviance, per feature, that rounding can explain. */
  private static final double DEVIANCE_SLACK = 1e-10;

  private final Matrix mean;
  private final boolean subtract;
  private final int samples;
  private final double tolerance;
  private final Backend small;
  private Anderson acceleration = new Anderson();
  private State state = State.RUNNING;
  private int iterations;
  private double statistic = Double.NaN;
  private Matrix omega;
  private Matrix omegaInverse;
  private double omegaLogDeterminant;
  private Matrix psi;
  private Matrix psiInverse;
  private double deviance;

  /** The plain step that the present Ω replaced, and the deviance before that step. */
  private @Nullable Matrix fallback;

  private double lastDeviance;

  /**
   * Starts a fit.
   *
   * @param samples the divisor N
   * @param tolerance on the relative change of Ω in a step, as a root mean square over directions
   * @param small multiplies matrices of the size of one sample
   */
  FlipFlopIteration(Matrix mean, boolean subtract, int samples, double tolerance, Backend small) {
    this.mean = mean;
    this.subtract = subtract;
    this.samples = samples;
    this.tolerance = tolerance;
    this.small = small;
    omega = Dense.identity(mean.rows());
    omegaInverse = omega;
    psi = new Matrix(0, 0);
    psiInverse = psi;
  }

  /** Iterates the fits side by side. Each stops by its own rule, whatever the others do. */
  static void run(List<FlipFlopIteration> fits, Scatter scatter, Backend backend) {
    List<FlipFlopIteration> running = new ArrayList<>(fits);
    for (int step = 0; step < 2 * MOST_ITERATIONS && !running.isEmpty(); step++) {
      boolean columns = step % 2 == 0;
      List<Matrix> weights = new ArrayList<>();
      for (FlipFlopIteration fit : running) {
        weights.add(columns ? fit.omegaInverse : fit.psiInverse);
      }
      // All fits start from the same Ω, so they share their first sum.
      List<Matrix> sums =
          columns
              ? scatter.ofColumns(step == 0 ? weights.subList(0, 1) : weights, backend)
              : scatter.ofRows(weights, backend);
      for (int i = 0; i < running.size(); i++) {
        if (step == 0) {
          Matrix shared = sums.get(0);
          running
              .get(i)
              .updatePsi(new Matrix(shared.rows(), shared.columns(), shared.values().clone()));
        } else if (columns) {
          running.get(i).updatePsi(sums.get(i));
        } else {
          running.get(i).updateOmega(sums.get(i));
        }
      }
      running.removeIf(fit -> fit.state != State.RUNNING);
    }
  }

  private void updatePsi(Matrix sum) {
    if (subtract) {
      Dense.add(
          sum.values(),
          -1,
          small.transposedTimes(mean, small.multiply(omegaInverse, mean)).values());
    }
    psi = Dense.scale(sum, 1.0 / samples / mean.rows());
    Cholesky factor = Cholesky.of(psi);
    if (factor == null) {
      state = State.SINGULAR;
      return;
    }
    psiInverse = factor.inverse(small);
    deviance = omegaLogDeterminant / mean.rows() + factor.logDeterminant() / mean.columns();
  }

  private void updateOmega(Matrix sum) {
    iterations++;
    // A plain step never lowers the likelihood, so going back to it keeps the iteration convergent.
    if (fallback != null && deviance > lastDeviance + DEVIANCE_SLACK) {
      restartFrom(fallback);
      return;
    }
    Matrix explained = small.timesTransposed(small.multiply(mean, psiInverse), mean);
    if (subtract) {
      Dense.add(sum.values(), -1, explained.values());
    }
    // Only the product of the two scales is determined; a trace of p fixes Ω's.
    int p = mean.rows();
    double trace = Dense.trace(sum);
    double precision = 0;
    for (int a = 0; a < p; a++) {
      precision = Math.max(precision, omegaInverse.get(a, a));
    }
    if (!(trace > 0 && precision < LARGEST_PRECISION)) {
      state = State.SINGULAR;
      return;
    }
    Matrix image = Dense.scale(sum, p / trace);
    double[] residual = Anderson.difference(image.values(), omega.values());
    if (precision * Math.sqrt(Dense.dot(residual, residual) / p) <= tolerance) {
      statistic = Dense.dot(omegaInverse.values(), explained.values());
      state = State.CONVERGED;
      return;
    }
    fallback = image;
    lastDeviance = deviance;
    if (!moveTo(new Matrix(p, p, acceleration.next(image.values(), residual, small)))) {
      restartFrom(image);
    }
  }

  private void restartFrom(Matrix plain) {
    fallback = null;
    acceleration = new Anderson();
    state = moveTo(plain) ? State.RUNNING : State.SINGULAR;
  }

  private boolean moveTo(Matrix next) {
    Cholesky factor = Cholesky.of(next);
    if (factor != null) {
      omega = next;
      omegaInverse = factor.inverse(small);
      omegaLogDeterminant = factor.logDeterminant();
    }
    return factor != null;
  }

  State state() {
    return state;
  }

  int iterations() {
    return iterations;
  }

  /** Returns T², or NaN unless the fit converged. */
  double statistic() {
    return statistic;
  }

  Matrix omega() {
    return omega;
  }

  Matrix psi() {
    return psi;
  }
}
