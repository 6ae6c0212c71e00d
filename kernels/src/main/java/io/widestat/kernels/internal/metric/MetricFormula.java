package io.widestat.kernels.internal.metric;

import java.util.function.DoubleUnaryOperator;

/**
 * A distance h(Σ ψ(|x − y|)).
 *
 * @param exponent the p of an l_p distance (infinity for Chebyshev), or NaN for any other
 */
public record MetricFormula(double exponent, DoubleUnaryOperator term, DoubleUnaryOperator outer) {
  /** What a metric extends, so that it holds a formula without a public way to it. */
  public abstract static class Holder {
    private final MetricFormula formula;

    protected Holder(MetricFormula formula) {
      this.formula = formula;
    }
  }

  public static MetricFormula of(Holder metric) {
    return metric.formula;
  }

  /** Returns ψ(t), the term of one absolute difference. Chebyshev takes the largest term. */
  public double psi(double t) {
    return term.applyAsDouble(t);
  }

  /** Returns h(sum), the distance that a sum of terms stands for. */
  public double h(double sum) {
    return outer.applyAsDouble(sum);
  }
}
