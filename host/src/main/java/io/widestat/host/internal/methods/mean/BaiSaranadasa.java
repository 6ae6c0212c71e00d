package io.widestat.host.internal.methods.mean;

import io.widestat.host.internal.data.Data;
import io.widestat.host.internal.design.Design;
import io.widestat.host.internal.design.Hypothesis;
import io.widestat.host.internal.methods.Context;
import io.widestat.host.internal.methods.PreparedTest;
import io.widestat.host.internal.methods.Settings;
import io.widestat.kernels.internal.Backend;
import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.draws.Labels;
import io.widestat.kernels.internal.linalg.Dense;

/**
 * Z = (τ|δ|² − tr S) / √(2B(ν + 1)/ν), with B as for {@link Dempster}. Bai and Saranadasa (1996),
 * Statistica Sinica 6, 311–329.
 *
 * <p>With H the traceless part of the Gram matrix and q = c'Hc, the numerator is q(ν + 1)/ν, and (ν
 * − 1)(ν + 2)B = tr H² − 2|Hc|² + q²(ν − 1)/ν. A batch of draws is one product.
 */
final class BaiSaranadasa implements MeanMethod {
  @Override
  public Description description() {
    return MeanMethod.description(
            "bai-saranadasa",
            "Squared length of the mean difference, standardised under a common covariance",
            Design.ONE_SAMPLE,
            Design.TWO_GROUPS)
        .having(Trait.MEANS_ONLY);
  }

  @Override
  public double cost(Hypothesis hypothesis, long features, long draws, Settings settings) {
    return 2 * (draws + 1.0) * hypothesis.samples() * hypothesis.samples();
  }

  @Override
  public PreparedTest prepare(Data data, Context context) {
    InnerProducts products = InnerProducts.of(data, context.hypothesis());
    Matrix traceless = products.traceless();
    double squares = Dense.squares(traceless);
    return MeanTest.normal(
        labels -> values(labels, products, traceless, squares, context.backend()), 0);
  }

  private static double[] values(
      Labels labels, InnerProducts products, Matrix traceless, double squares, Backend backend) {
    Contrast contrast = new Contrast(products.hypothesis());
    double nu = contrast.degrees();
    Matrix c = contrast.of(labels);
    Matrix hc = backend.multiply(c, traceless);
    double[] values = new double[labels.count()];
    for (int draw = 0; draw < values.length; draw++) {
      double q = Dense.dot(c, hc, draw);
      double spread = squares - 2 * Dense.dot(hc, hc, draw) + q * q * (nu - 1) / nu;
      if (spread < Rounding.CANCELLED * squares) {
        spread = products.residuals(labels, draw).spread();
      }
      double b = spread / ((nu - 1) * (nu + 2));
      values[draw] = Rounding.studentised(q * (nu + 1) / nu, 2 * b * (nu + 1) / nu);
    }
    return values;
  }
}
