package io.widestat.host.internal.methods.mean;

import io.widestat.host.internal.data.Data;
import io.widestat.host.internal.design.Hypothesis;
import io.widestat.host.internal.methods.DataRequirements;
import io.widestat.kernels.Metric;
import io.widestat.kernels.internal.PairwiseFunction;
import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.draws.Labels;
import io.widestat.kernels.internal.linalg.Dense;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The Gram matrix G about the pooled mean, or for one sample about the centre. It is built from
 * Euclidean distances, which the path tests share, which stay in range at any scale, and which keep
 * the residuals' digits under a large offset.
 *
 * @param unit the length in which G is measured
 * @param reflected the distances from x_i to −x_j; null for two groups
 */
record InnerProducts(
    Hypothesis hypothesis, Matrix gram, double unit, Matrix distances, @Nullable Matrix reflected) {
  /**
   * Cosines that all lie below this are rounding errors, even of single precision: chance alone
   * gives 1/√d. Studentising them could turn a bias in the rounding into significance.
   */
  static final double ORTHOGONAL = 1e-6;

  private static final PairwiseFunction REFLECTED =
      new PairwiseFunction.Reflected(Metric.EUCLIDEAN);

  /**
   * Sums over the Gram matrix W of one draw's residuals.
   *
   * @param trace tr W = ν tr S
   * @param spread tr W² − (tr W)²/ν
   */
  record Residuals(double trace, double spread) {}

  static DataRequirements needs(Hypothesis hypothesis) {
    return hypothesis.isOneSample()
        ? DataRequirements.of(PairwiseFunction.euclidean(), REFLECTED)
        : DataRequirements.of(PairwiseFunction.euclidean());
  }

  /** Refuses data without any variation. */
  static InnerProducts of(Data data, Hypothesis hypothesis) {
    Matrix distances = data.matrix(PairwiseFunction.euclidean());
    InnerProducts products =
        hypothesis.isOneSample()
            ? aboutCentre(hypothesis, distances, data.matrix(REFLECTED))
            : new InnerProducts(
                hypothesis,
                data.centredGram().matrix(),
                data.centredGram().unit(),
                distances,
                null);
    if (products.trace() == 0) {
      throw MeanMethod.constant(hypothesis);
    }
    return products;
  }

  private static InnerProducts aboutCentre(
      Hypothesis hypothesis, Matrix distances, Matrix reflected) {
    int n = hypothesis.samples();
    double largest = Double.MIN_NORMAL;
    for (int i = 0; i < n; i++) {
      largest = Math.max(largest, reflected.get(i, i));
    }
    double unit = Math.scalb(1.0, Math.getExponent(largest));
    Matrix gram = new Matrix(n, n);
    boolean orthogonal = true;
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        double sum = reflected.get(i, j) / unit;
        double difference = distances.get(i, j) / unit;
        double bound = (reflected.get(i, i) / unit) * (reflected.get(j, j) / unit) / 4;
        double product =
            Math.max(-bound, Math.min(bound, (sum - difference) * (sum + difference) / 4));
        gram.set(i, j, product);
        orthogonal &= i == j || Math.abs(product) <= ORTHOGONAL * bound;
      }
    }
    for (int i = 0; orthogonal && i < n * n; i++) {
      gram.values()[i] *= i % (n + 1) == 0 ? 1 : 0;
    }
    return new InnerProducts(hypothesis, gram, unit, distances, reflected);
  }

  double trace() {
    return Dense.trace(gram);
  }

  /**
   * Returns G less the multiple of the identity (on the space of contrasts and residuals) that has
   * its trace. That part is nearly all of G when d is large, and cancels in the statistics.
   */
  Matrix traceless() {
    int n = gram.rows();
    double level = trace() / (new Contrast(hypothesis).degrees() + 1);
    double centring = hypothesis.isOneSample() ? 0 : level / n;
    Matrix rest = new Matrix(n, n);
    double largest = 0;
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        rest.set(i, j, gram.get(i, j) + centring - (i == j ? level : 0));
        largest = Math.max(largest, Math.abs(rest.get(i, j)));
      }
    }
    if (largest <= ORTHOGONAL * level) {
      Arrays.fill(rest.values(), 0);
    }
    return rest;
  }

  /** Centres the squared distances block by block, which no size of the effect disturbs. */
  Residuals residuals(Labels labels, int draw) {
    int n = gram.rows();
    int groups = hypothesis.groups();
    int[] group = new int[n];
    Arrays.setAll(group, i -> groups == 1 ? 0 : labels.get(draw, i));
    double[][] rowMeans = new double[n][groups];
    double[][] blockMeans = new double[groups][groups];
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        rowMeans[i][group[j]] += squaredDistance(labels, draw, i, j);
      }
      for (int g = 0; g < groups; g++) {
        rowMeans[i][g] /= hypothesis.size(g);
        blockMeans[group[i]][g] += rowMeans[i][g] / hypothesis.size(group[i]);
      }
    }
    double trace = 0;
    double[] squares = new double[3];
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        double means =
            rowMeans[i][group[j]] + rowMeans[j][group[i]] - blockMeans[group[i]][group[j]];
        double w = (means - squaredDistance(labels, draw, i, j)) / 2;
        squares[group[i] + group[j]] += w * w;
        trace += i == j ? w : 0;
      }
    }
    // The block between far groups does lose digits; Cauchy and Schwarz bound it by the other two.
    double across = Math.min(squares[1], 2 * Math.sqrt(squares[0] * squares[2]));
    return new Residuals(
        trace,
        Rounding.net(
            squares[0] + squares[2] + across, trace * trace / new Contrast(hypothesis).degrees()));
  }

  private double squaredDistance(Labels labels, int draw, int i, int j) {
    Matrix source =
        reflected != null && labels.get(draw, i) != labels.get(draw, j) ? reflected : distances;
    double distance = source.get(i, j) / unit;
    return distance * distance;
  }
}
