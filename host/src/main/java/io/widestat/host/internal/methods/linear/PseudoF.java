package io.widestat.host.internal.methods.linear;

import io.widestat.host.internal.data.Refusal;
import io.widestat.host.internal.design.Hypothesis;
import io.widestat.host.internal.distribution.LogTails;
import io.widestat.host.internal.distribution.TailProbability;
import io.widestat.host.internal.methods.Context;
import io.widestat.host.internal.methods.Diagnostics;
import io.widestat.host.internal.methods.NullDistribution;
import io.widestat.host.internal.methods.PreparedTest;
import io.widestat.kernels.internal.Backend;
import io.widestat.kernels.internal.QuadraticForm;
import io.widestat.kernels.internal.Statistic;
import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.linalg.Cholesky;
import io.widestat.kernels.internal.linalg.Dense;
import java.util.Objects;
import java.util.Optional;

/**
 * F = (SS / k) / ((tr G − SS) / (N − q − k)) on one set of features. No draw changes tr G, so draws
 * are compared by SS.
 */
class PseudoF implements PreparedTest {
  final AdjustedGram gram;
  final Context context;
  private final double trace;
  private final double explained;
  private final double residual;
  private final Statistic statistic;

  PseudoF(AdjustedGram gram, Context context) {
    this.gram = gram;
    this.context = context;
    trace = gram.trace();
    if (!(trace > 0)) {
      throw new Refusal(
          "the features do not vary, or not beyond the covariates, so there is nothing to test");
    }
    explained = gram.explained();
    residual = gram.residual(trace, explained);
    Hypothesis hypothesis = context.hypothesis();
    if (residual == 0 && hypothesis.rotates()) {
      throw new Refusal(
          "the model fits every sample exactly, which normal errors never do; use {@option null permutation}");
    }
    statistic =
        hypothesis.drawsVectors()
            ? Statistic.OfVectors.of(gram.form(), gram.terms().tested().dimension())
            : new Statistic.Quadratic(
                new QuadraticForm(gram.dense(context.backend()), labelWeights(hypothesis)));
  }

  /** Returns the obstacle of a model that leaves no degree of freedom. */
  static Optional<String> obstacle(Hypothesis hypothesis) {
    if (hypothesis.terms().residualDegrees() < 1) {
      return Optional.of("it needs more samples than groups to estimate the error; use energy");
    }
    return Optional.empty();
  }

  /**
   * With X the indicators of all groups but the last, SS = tr(X'GX (X'RX)⁻¹). Relabelling within
   * the levels of the covariate leaves X'RX as it is, so SS is a form in the labels.
   */
  private Matrix labelWeights(Hypothesis hypothesis) {
    int k = gram.terms().tested().dimension();
    if (hypothesis.flipsSigns()) {
      return Dense.scale(new Matrix(2, 2, new double[] {1, -1, -1, 1}), 1.0 / hypothesis.samples());
    }
    Matrix basis = gram.terms().tested().basis();
    Matrix sums = new Matrix(k, k);
    for (int i = 0; i < hypothesis.samples(); i++) {
      int group = hypothesis.group(i);
      for (int c = 0; c < k && group < k; c++) {
        sums.set(c, group, sums.get(c, group) + basis.get(c, i));
      }
    }
    Backend backend = context.backend();
    Matrix inverse =
        Objects.requireNonNull(Cholesky.of(backend.transposedTimes(sums, sums))).inverse(backend);
    Matrix weights = new Matrix(k + 1, k + 1);
    for (int group = 0; group < k; group++) {
      System.arraycopy(inverse.values(), group * k, weights.values(), group * (k + 1), k);
    }
    return weights;
  }

  @Override
  public Statistic statistic() {
    return statistic;
  }

  @Override
  public double reported(double value) {
    // Where the residual is tiny, the rounding of the observed value must not enter it.
    double rest =
        Math.abs(value - explained) <= 1e-12 * trace ? residual : Math.max(0, trace - value);
    return value / gram.terms().tested().dimension() / (rest / gram.terms().residualDegrees());
  }

  @Override
  public TailProbability tail(NullDistribution source, double observed) {
    boolean univariate = gram.form().factored() && gram.form().matrix().rows() == 1;
    return TailProbability.continuous(
        univariate
            ? LogTails.f(
                reported(explained),
                gram.terms().tested().dimension(),
                gram.terms().residualDegrees())
            : gram.logRotationTail(explained, context.backend()));
  }

  @Override
  public void describe(Diagnostics diagnostics) {
    diagnostics.detail("r_squared", explained / trace);
    diagnostics.detail("numerator_df", (long) gram.terms().tested().dimension());
    diagnostics.detail("denominator_df", (long) gram.terms().residualDegrees());
    if (diagnostics.tiedShare() > 0.5) {
      diagnostics.warn(
          "most permutations tie with the observed value, so the test has no power here: the samples are too few or nearly all equal");
    }
  }
}
