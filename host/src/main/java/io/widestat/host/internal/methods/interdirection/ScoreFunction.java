package io.widestat.host.internal.methods.interdirection;

import io.widestat.host.internal.methods.Setting;
import io.widestat.kernels.internal.QuadraticForm;
import io.widestat.kernels.internal.Statistic;
import io.widestat.kernels.internal.arrays.Matrix;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;

/** The score function K of S_A = p / (n E K²) Σ_ij K(R_i / (n + 1)) K(R_j / (n + 1)) cos a_ij. */
public enum ScoreFunction {
  /** The root of the χ²_p quantile, with E K² = p. */
  VAN_DER_WAERDEN,
  /** K(u) = u, with E K² = 1/3. */
  WILCOXON,
  /** K = 1, which makes S_A the sign statistic S_B. */
  SIGN;

  public static final Setting<ScoreFunction> SETTING =
      Setting.choice("scores", "How ranks are scored; default van-der-waerden.", VAN_DER_WAERDEN);

  /** Returns w such that S_A = Σ_ij w_i w_j cos a_ij. */
  double[] weights(double[] ranks, int samples, int dimension) {
    DoubleUnaryOperator square =
        switch (this) {
          case VAN_DER_WAERDEN ->
              ChiSquaredDistribution.of(dimension)::inverseCumulativeProbability;
          case WILCOXON -> u -> 3 * dimension * u * u;
          case SIGN -> u -> dimension;
        };
    return Arrays.stream(ranks)
        .map(rank -> Math.sqrt(square.applyAsDouble(rank / (samples + 1)) / samples))
        .toArray();
  }

  /** Returns S_A for ranks that no reflection changes. It overwrites the cosines. */
  public Statistic statistic(Matrix cosines, double[] ranks, int dimension) {
    int n = ranks.length;
    double[] weights = weights(ranks, n, dimension);
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        cosines.values()[i * n + j] *= weights[i] * weights[j];
      }
    }
    return new Statistic.Quadratic(QuadraticForm.ofSigns(cosines));
  }
}
