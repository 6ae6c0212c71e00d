package io.widestat.host.internal.methods.mean;

import io.widestat.host.internal.data.Data;
import io.widestat.host.internal.design.Design;
import io.widestat.host.internal.design.Hypothesis;
import io.widestat.host.internal.methods.Context;
import io.widestat.host.internal.methods.DataRequirements;
import io.widestat.host.internal.methods.PreparedTest;
import io.widestat.host.internal.methods.Settings;
import io.widestat.kernels.internal.Backend;
import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.draws.Labels;
import io.widestat.kernels.internal.linalg.Dense;
import java.util.Optional;

/**
 * Z = (τ Σ δ_k²/S_kk − νd/(ν − 2)) / √(2c(tr R² − d²/ν)), where R is the correlation matrix of S.
 * Srivastava and Du (2008), J. Multivariate Anal. 99, 386–402, take c = 1 + tr R² / d^1.5, and
 * Srivastava (2009), J. Multivariate Anal. 100, 518–532, takes c = 1.
 *
 * <p>For unit features X with effects a = X'c, the weights are u_k = 1 / (1 − a_k²), and tr R² = tr
 * K² − 2|X(u∘a)|² + (Σ u_k a_k²)², where K = X diag(u) X'.
 *
 * @param corrected whether c is that of 2008
 */
record Srivastava(String name, String summary, boolean corrected) implements MeanMethod {
  /** The most entries of an array with one row per draw and one column per feature. */
  private static final int BATCH_ENTRIES = 1 << 21;

  /** The shortcut for tr R² loses the digits of the largest weight twice. */
  private static final double LARGEST_WEIGHT = 30;

  @Override
  public Description description() {
    return MeanMethod.description(name, summary, Design.ONE_SAMPLE, Design.TWO_GROUPS);
  }

  @Override
  public Optional<String> obstacle(Hypothesis hypothesis, Settings settings) {
    return MeanMethod.tooFewDegrees(hypothesis, 3);
  }

  @Override
  public DataRequirements needs(Hypothesis hypothesis, Settings settings) {
    return DataRequirements.values(Long.MAX_VALUE);
  }

  @Override
  public double cost(Hypothesis hypothesis, long features, long draws, Settings settings) {
    return (draws + 1.0)
        * (WeightedGram.cost(hypothesis.samples(), features)
            + (4.0 * hypothesis.samples() + 60) * features);
  }

  @Override
  public PreparedTest prepare(Data data, Context context) {
    UnitFeatures features = UnitFeatures.of(data.values(), context.hypothesis());
    WeightedGram gram = new WeightedGram(features.rows(), context.backend());
    int step = Math.max(1, BATCH_ENTRIES / features.count());
    return MeanTest.normal(
        labels -> {
          double[] values = new double[labels.count()];
          for (int from = 0; from < values.length; from += step) {
            int to = Math.min(values.length, from + step);
            System.arraycopy(
                values(labels.slice(from, to), features, gram, context),
                0,
                values,
                from,
                to - from);
          }
          return values;
        },
        features.ignored());
  }

  private double[] values(
      Labels labels, UnitFeatures features, WeightedGram gram, Context context) {
    Backend backend = context.backend();
    Contrast contrast = new Contrast(context.hypothesis());
    int d = features.count();
    Matrix c = contrast.of(labels);
    if (labels.count() == 1) {
      return new double[] {fromResiduals(c.values(), features, context)};
    }
    Matrix effects = backend.timesTransposed(c, features.rows());
    Matrix weights = new Matrix(labels.count(), d);
    double[] ratios = new double[labels.count()];
    boolean[] cancels = new boolean[labels.count()];
    for (int draw = 0; draw < ratios.length; draw++) {
      for (int k = 0; k < d; k++) {
        double effect = effects.get(draw, k);
        double within = 1 - effect * effect;
        if (within < 1 / LARGEST_WEIGHT) {
          cancels[draw] = true;
          break;
        }
        double weight = 1 / within;
        weights.set(draw, k, weight);
        effects.set(draw, k, weight * effect);
        ratios[draw] += weight * effect * effect;
      }
    }
    Matrix pulled = backend.multiply(effects, features.rows());
    double[] values = gram.squares(weights);
    for (int draw = 0; draw < values.length; draw++) {
      double traceR2 =
          values[draw] - 2 * Dense.dot(pulled, pulled, draw) + ratios[draw] * ratios[draw];
      values[draw] =
          cancels[draw]
              ? fromResiduals(c.row(draw), features, context)
              : value(ratios[draw], traceR2, d, contrast.degrees());
    }
    return values;
  }

  private double fromResiduals(double[] contrast, UnitFeatures features, Context context) {
    int d = features.count();
    int n = contrast.length;
    Matrix residuals = new Matrix(d, n);
    double[] ratios = features.residuals(contrast, residuals);
    double sum = Dense.dot(ratios, 0, ratios, 0, d);
    if (Double.isInfinite(sum)) {
      return sum;
    }
    Matrix smaller = new Matrix(Math.min(n, d), Math.min(n, d));
    context.backend().multiply(residuals, n < d, residuals, n >= d, smaller);
    return value(sum, Dense.squares(smaller), d, new Contrast(context.hypothesis()).degrees());
  }

  /** The statistic, from the sum over the features of between / within. */
  private double value(double ratios, double traceR2, double d, double nu) {
    double c = corrected ? 1 + traceR2 / (d * Math.sqrt(d)) : 1;
    return Rounding.studentised(
        Rounding.net(nu * ratios, nu * d / (nu - 2)), 2 * c * Rounding.net(traceR2, d * d / nu));
  }
}
