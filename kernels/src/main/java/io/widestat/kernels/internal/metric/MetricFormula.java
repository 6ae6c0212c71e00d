package io.widestat.kernels.internal.metric;

import java.util.function.DoubleUnaryOperator;

/**
 * A distance h(Σ ψ(|x − y|)).
 *
 * @param exponent the p of an l_p distance (infinity for Chebyshev), or NaN for any other
 */
public record MetricFormula(double exponent, DoubleUnaryOperator term, DoubleUnaryOperator outer) {
  public static MetricFormula of(FormulaHolder metric) {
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
