package io.widestat.host.internal.methods.mean;

import io.widestat.host.internal.data.Data;
import io.widestat.host.internal.design.Design;
import io.widestat.host.internal.design.Hypothesis;
import io.widestat.host.internal.methods.Context;
import io.widestat.host.internal.methods.DataRequirements;
import io.widestat.host.internal.methods.PreparedTest;
import io.widestat.host.internal.methods.Settings;
import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.threads.Cancellation;
import java.util.Arrays;
import java.util.Optional;

/**
 * Z = k T₁ / √(2 T₂), with k = (n − 5)/(n − 3), T₁ the sum over i ≠ j of x_i'D⁻¹x_j, and T₂ that of
 * [x_i'D⁻¹(x_j − x̄_(ij))][x_j'D⁻¹(x_i − x̄_(ij))]. The mean x̄_(ij) and the diagonal matrix D of
 * variances leave out i and j. Park and Ayyala (2013), J. Statist. Plann. Inference 143, 929–943.
 *
 * <p>A feature that does not vary without i and j is left out of that pair.
 */
final class ParkAyyala implements MeanMethod {
  /**
   * A division and three sums in a plain loop take as long as this many operations of a product.
   */
  private static final double TERM_COST = 60;

  @Override
  public Description description() {
    return MeanMethod.description(
        "park-ayyala",
        "Chen and Qin's test with every feature scaled by its variance",
        Design.ONE_SAMPLE);
  }

  @Override
  public Optional<String> obstacle(Hypothesis hypothesis, Settings settings) {
    return MeanMethod.tooFewDegrees(hypothesis, 5);
  }

  @Override
  public DataRequirements needs(Hypothesis hypothesis, Settings settings) {
    return DataRequirements.values(Long.MAX_VALUE);
  }

  @Override
  public double cost(Hypothesis hypothesis, long features, long draws, Settings settings) {
    return (draws + 1.0) * TERM_COST * features * hypothesis.samples() * hypothesis.samples() / 2;
  }

  @Override
  public PreparedTest prepare(Data data, Context context) {
    UnitFeatures features = UnitFeatures.of(data.values(), context.hypothesis());
    Matrix samples = features.rows().transposed();
    return MeanTest.normal(
        labels -> {
          Flipped flipped = new Flipped(samples);
          Matrix signs = Contrast.coded(labels, 1, -1);
          return labels.perDraw(draw -> flipped.value(signs.row(draw)));
        },
        features.ignored());
  }

  /** The working arrays of one thread. */
  private static final class Flipped {
    private final Matrix samples;
    private final int n;
    private final int d;
    private final double[][] rows;
    private final double[] means;
    private final double[] squares;
    private double products;
    private double brackets;

    Flipped(Matrix samples) {
      this.samples = samples;
      n = samples.rows();
      d = samples.columns();
      rows = new double[n][d];
      means = new double[d];
      squares = new double[d];
    }

    double value(double[] signs) {
      Arrays.fill(means, 0);
      Arrays.fill(squares, 0);
      for (int i = 0; i < n; i++) {
        for (int k = 0; k < d; k++) {
          rows[i][k] = signs[i] * samples.get(i, k);
          means[k] += rows[i][k];
        }
      }
      Arrays.setAll(means, k -> means[k] / n);
      for (double[] row : rows) {
        for (int k = 0; k < d; k++) {
          squares[k] += (row[k] - means[k]) * (row[k] - means[k]);
        }
      }
      products = 0;
      brackets = 0;
      for (int i = 0; i < n; i++) {
        if (i % 16 == 0) {
          Cancellation.poll();
        }
        for (int j = 0; j < i; j++) {
          addPair(i, j);
        }
      }
      // Each pair stands for two, and the divisor of the variances cancels.
      return (n - 5.0) / (n - 3.0) * Rounding.studentised(products, brackets);
    }

    private void addPair(int i, int j) {
      double[] x = rows[i];
      double[] y = rows[j];
      double perOther = 1.0 / (n - 2);
      double product = 0;
      double first = 0;
      double second = 0;
      for (int k = 0; k < d; k++) {
        double a = x[k] - means[k];
        double b = y[k] - means[k];
        double shift = (a + b) * perOther;
        double rest = squares[k] - a * a - b * b - (a + b) * shift;
        // The features have length 1, so a smaller sum of squares may be the mean's rounding error.
        double weight =
            rest > Rounding.CANCELLED * squares[k] + Rounding.NEGLIGIBLE
                ? 1 / rest
                : weightByTerm(i, j, k);
        double u = weight * x[k];
        product += u * y[k];
        first += u * (b + shift);
        second += weight * y[k] * (a + shift);
      }
      products += product;
      brackets += first * second;
    }

    /** Returns 1 over the sum of squares without i and j, or 0 if the other values are equal. */
    private double weightByTerm(int i, int j, int k) {
      // As j < i, one of the first three samples is neither.
      double origin = rows[j > 0 ? 0 : i > 1 ? 1 : 2][k];
      double sum = 0;
      double sumOfSquares = 0;
      for (int other = 0; other < n; other++) {
        double deviation = other == i || other == j ? 0 : rows[other][k] - origin;
        sum += deviation;
        sumOfSquares += deviation * deviation;
      }
      double rest = sumOfSquares - sum * sum / (n - 2);
      return rest > Rounding.NEGLIGIBLE ? 1 / rest : 0;
    }
  }
}
