package io.widestat.host.internal.methods.mean;

import io.widestat.host.internal.data.Data;
import io.widestat.host.internal.data.Memory;
import io.widestat.host.internal.data.Refusal;
import io.widestat.host.internal.design.Design;
import io.widestat.host.internal.design.Hypothesis;
import io.widestat.host.internal.methods.Context;
import io.widestat.host.internal.methods.PreparedTest;
import io.widestat.host.internal.methods.Settings;
import io.widestat.host.internal.methods.graph.EdgeOrder;
import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.arrays.Slab;
import io.widestat.kernels.internal.linalg.SymmetricEigen;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * Hotelling's test after a Gaussian projection to k = ⌊(N − 2)/2⌋ dimensions. Lopes, Jacob and
 * Wainwright (2011), Advances in Neural Information Processing Systems 24.
 *
 * <p>Given the data, XP with a standard normal d×k matrix P has the distribution of G^½ Z with a
 * standard normal N×k matrix Z. The second form needs only the Gram matrix G, so d is not limited.
 */
final class RandomProjection implements MeanMethod {
  /** Eigenvalues below this share of the largest are rounding error. */
  private static final double NEGLIGIBLE = 1e-12;

  private static final int WORKING_MATRICES = 8;

  @Override
  public Description description() {
    return MeanMethod.description(
            "random-projection",
            "Hotelling's test after a random projection to half the degrees of freedom",
            Design.TWO_GROUPS)
        .having(Trait.TAIL);
  }

  @Override
  public Optional<String> obstacle(Hypothesis hypothesis, Settings settings) {
    double samples = hypothesis.samples();
    return MeanMethod.tooFewDegrees(hypothesis, 2)
        .or(
            () ->
                Memory.shortage(
                    WORKING_MATRICES * Double.BYTES * samples * samples,
                    "projecting " + hypothesis.samples() + " samples"));
  }

  @Override
  public double cost(Hypothesis hypothesis, long features, long draws, Settings settings) {
    return SymmetricEigen.COST * Math.pow(hypothesis.samples(), 3)
        + Hotelling.cost(hypothesis, Math.min(features, hypothesis.samples() / 2), draws);
  }

  @Override
  public PreparedTest prepare(Data data, Context context) {
    Hypothesis hypothesis = context.hypothesis();
    int n = hypothesis.samples();
    InnerProducts products = InnerProducts.of(data, hypothesis);
    SymmetricEigen spectrum =
        SymmetricEigen.of(products.gram())
            .orElseThrow(
                () -> new Refusal("the Gram matrix could not be decomposed; use bai-saranadasa"));
    double[] sorted = spectrum.values().clone();
    Arrays.sort(sorted);
    // The rank is at most d, whatever rounding has added to the other eigenvalues.
    double least =
        Math.max(NEGLIGIBLE * sorted[n - 1], sorted[n - (int) Math.min(n - 1, data.features())]);
    long rank = Arrays.stream(sorted).filter(value -> value >= least).count();
    Matrix normal = normal((int) Math.min(rank, (n - 2) / 2), products, context);
    Matrix projected =
        spectrum.apply(normal, value -> value >= least ? Math.sqrt(value) : 0, context.backend());
    return Hotelling.on(new Slab(n, projected.rows(), projected.values()), context);
  }

  /**
   * Returns Z', whose columns go to the samples in order of their distance from the mean. On wide
   * data G^½ is nearly a multiple of I, so in file order the seed and the design alone would settle
   * the p-value. This order depends only on G, which leaves the distribution of Z as it is, and it
   * moves with the samples, which makes the permutation test exact for each seed.
   */
  private static Matrix normal(int dimensions, InnerProducts products, Context context) {
    EdgeOrder costs = new EdgeOrder(products.distances()::get, context);
    List<Integer> order =
        IntStream.range(0, costs.samples())
            .boxed()
            .sorted(
                Comparator.<Integer>comparingDouble(i -> costs.rounded(products.gram().get(i, i)))
                    .thenComparingInt(costs::rank))
            .toList();
    ZigguratSampler.NormalizedGaussian sampler =
        ZigguratSampler.NormalizedGaussian.of(context.random("projection", 0));
    Matrix normal = new Matrix(dimensions, order.size());
    for (int k = 0; k < dimensions; k++) {
      for (int sample : order) {
        normal.set(k, sample, sampler.sample());
      }
    }
    return normal;
  }
}
