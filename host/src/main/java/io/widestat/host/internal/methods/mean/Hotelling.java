package io.widestat.host.internal.methods.mean;

import io.widestat.host.internal.data.Data;
import io.widestat.host.internal.design.Design;
import io.widestat.host.internal.design.Hypothesis;
import io.widestat.host.internal.methods.Context;
import io.widestat.host.internal.methods.DataRequirements;
import io.widestat.host.internal.methods.PreparedTest;
import io.widestat.host.internal.methods.Settings;
import io.widestat.host.internal.methods.TailRegion;
import io.widestat.kernels.internal.Backend;
import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.arrays.Slab;
import io.widestat.kernels.internal.draws.Labels;
import io.widestat.kernels.internal.linalg.Dense;
import java.util.Arrays;
import java.util.Optional;

/**
 * T² = τ δ'S⁻¹δ; (ν − d + 1) T² / (νd) follows the F distribution on d and ν − d + 1 degrees of
 * freedom for normal data. Hotelling (1931), Ann. Math. Statist. 2, 360–378.
 *
 * <p>T² = νh / (1 − h), where h is the squared length of the contrast's projection on the span of
 * the features. No draw changes the span, so a batch is one product with its basis. Features that
 * add nothing to the span do not count in d.
 */
final class Hotelling implements MeanMethod {
  /** A unit feature this close to the span of the earlier ones lies in it: 1e-11, squared. */
  private static final double DEPENDENT = 1e-22;

  /** h for a batch of draws. */
  private record Projection(Matrix basis, Contrast contrast, Backend backend)
      implements TailRegion.HiddenForm {
    @Override
    public double[] evaluate(Labels labels) {
      Matrix coordinates = backend.timesTransposed(contrast.of(labels), basis);
      return labels.perDraw(draw -> Dense.dot(coordinates, coordinates, draw));
    }

    @Override
    public double tolerance(double observed) {
      return 1e-13 + 1e-10 * observed;
    }

    @Override
    public TailRegion region(Hypothesis hypothesis, double cutoff) {
      return new TailRegion(contrast.form(backend.transposedTimes(basis, basis)), cutoff, false);
    }
  }

  @Override
  public Description description() {
    return MeanMethod.description(
            "hotelling",
            "Hotelling's T-squared, for fewer features than samples",
            Design.ONE_SAMPLE,
            Design.TWO_GROUPS)
        .having(Trait.TAIL);
  }

  @Override
  public Optional<String> obstacle(Hypothesis hypothesis, Settings settings) {
    return MeanMethod.tooFewDegrees(hypothesis, 1);
  }

  @Override
  public DataRequirements needs(Hypothesis hypothesis, Settings settings) {
    return DataRequirements.values(new Contrast(hypothesis).degrees());
  }

  @Override
  public Optional<String> obstacle(Hypothesis hypothesis, long features, Settings settings) {
    int most = new Contrast(hypothesis).degrees();
    if (features > most) {
      return Optional.of(
          "the covariance of more than %s features cannot be inverted with %s samples; use bai-saranadasa or kronecker"
              .formatted(most, hypothesis.samples()));
    }
    return Optional.empty();
  }

  @Override
  public double cost(Hypothesis hypothesis, long features, long draws, Settings settings) {
    return cost(hypothesis, features, draws);
  }

  /** The basis is built by plain loops, which take about five times as long as a product. */
  static double cost(Hypothesis hypothesis, long features, long draws) {
    return (20.0 * features + 2 * (draws + 1.0)) * features * hypothesis.samples();
  }

  @Override
  public PreparedTest prepare(Data data, Context context) {
    return on(data.values(), context);
  }

  /** Returns the test on these features, which are no more than the degrees of freedom. */
  static PreparedTest on(Slab features, Context context) {
    Hypothesis hypothesis = context.hypothesis();
    Contrast contrast = new Contrast(hypothesis);
    Matrix basis = basis(UnitFeatures.of(features, hypothesis).rows());
    int rank = basis.rows();
    int n = hypothesis.samples();
    Projection statistic = new Projection(basis, contrast, context.backend());
    double[] residual = contrast.of(hypothesis.observed()).values();
    project(residual, 0, basis.values(), rank, n);
    double within = Dense.dot(residual, 0, residual, 0, n);
    int nu = contrast.degrees();
    double denominator = nu - rank + 1;
    return new VarianceRatio(
        statistic,
        statistic.evaluate(hypothesis.observed())[0],
        within <= Rounding.NEGLIGIBLE ? 0 : within,
        nu,
        new VarianceRatio.FApproximation(denominator / nu / rank, rank, denominator));
  }

  /** Orthonormalises the rows in place, and returns those that are independent. */
  private static Matrix basis(Matrix rows) {
    int n = rows.columns();
    double[] values = rows.values();
    int rank = 0;
    for (int k = 0; k < rows.rows(); k++) {
      System.arraycopy(values, k * n, values, rank * n, n);
      project(values, rank * n, values, rank, n);
      rank += UnitFeatures.normalise(values, rank * n, n, DEPENDENT) > 0 ? 1 : 0;
    }
    return new Matrix(rank, n, Arrays.copyOf(values, rank * n));
  }

  /** Removes the span of the basis from a vector; twice, which leaves only rounding error of it. */
  private static void project(double[] vector, int from, double[] basis, int rank, int n) {
    for (int step = 0; step < 2 * rank; step++) {
      int row = step % rank * n;
      double coordinate = Dense.dot(vector, from, basis, row, n);
      for (int i = 0; i < n; i++) {
        vector[from + i] -= coordinate * basis[row + i];
      }
    }
  }
}
