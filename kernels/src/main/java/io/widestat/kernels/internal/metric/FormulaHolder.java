package io.widestat.kernels.internal.metric;

/** What a metric extends, so that it holds a formula without a public way to it. */
public abstract class FormulaHolder {
  final MetricFormula formula;

  protected FormulaHolder(MetricFormula formula) {
    this.formula = formula;
  }
}
