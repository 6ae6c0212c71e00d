package io.widestat.host.internal.methods.mean;

import io.widestat.host.internal.data.Data;
import io.widestat.host.internal.design.Design;
import io.widestat.host.internal.design.Hypothesis;
import io.widestat.host.internal.methods.Context;
import io.widestat.host.internal.methods.PreparedTest;
import io.widestat.kernels.internal.QuadraticForm;
import io.widestat.kernels.internal.Statistic;

/**
 * F = τ|δ|² / tr S, on ⌊r⌋ and ⌊νr⌋ degrees of freedom, where r = (tr S)² / B and B = ν²(tr S² −
 * (tr S)²/ν) / ((ν − 1)(ν + 2)). Dempster (1958), Ann. Math. Statist. 29, 995–1010.
 */
final class Dempster implements MeanMethod {
  /** Keeps degrees of freedom that are whole, as with one feature, from being rounded down. */
  private static final double NUDGE = 1 + 1e-12;

  @Override
  public Description description() {
    return MeanMethod.description(
            "dempster",
            "Squared length of the mean difference over the total variance",
            Design.ONE_SAMPLE,
            Design.TWO_GROUPS)
        .having(Trait.TAIL, Trait.MEANS_ONLY);
  }

  @Override
  public PreparedTest prepare(Data data, Context context) {
    Hypothesis hypothesis = context.hypothesis();
    Contrast contrast = new Contrast(hypothesis);
    InnerProducts products = InnerProducts.of(data, hypothesis);
    QuadraticForm between = contrast.form(products.gram());
    InnerProducts.Residuals residuals = products.residuals(hypothesis.observed(), 0);
    int nu = contrast.degrees();
    double traceS = residuals.trace() / nu;
    double r = NUDGE * traceS * traceS * (nu - 1.0) * (nu + 2.0) / residuals.spread();
    return new VarianceRatio(
        new Statistic.Quadratic(between),
        between.value(hypothesis.observed(), 0),
        residuals.trace(),
        nu,
        new VarianceRatio.FApproximation(1, Math.floor(r), Math.floor(nu * r)));
  }
}
