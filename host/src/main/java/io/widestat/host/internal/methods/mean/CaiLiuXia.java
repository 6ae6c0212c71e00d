package io.widestat.host.internal.methods.mean;

import io.widestat.host.internal.data.Data;
import io.widestat.host.internal.data.Memory;
import io.widestat.host.internal.design.Design;
import io.widestat.host.internal.design.Hypothesis;
import io.widestat.host.internal.methods.Context;
import io.widestat.host.internal.methods.DataRequirements;
import io.widestat.host.internal.methods.PreparedTest;
import io.widestat.host.internal.methods.Settings;
import io.widestat.kernels.internal.Backend;
import io.widestat.kernels.internal.Statistic;
import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.linalg.Dense;
import io.widestat.kernels.internal.linalg.SymmetricEigen;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Semaphore;

/**
 * M = τ max_k (Ωδ)_k² / w_k, where Ω inverts the pooled covariance after thresholding at 2√(θ_kl ln
 * d / N), θ_kl is the variance of the products of residuals, and w_k the mean square of the
 * transformed residuals. In the limit, P(M − 2 ln d + ln ln d ≤ x) = exp(−exp(−x/2) / √π). Cai, Liu
 * and Xia (2014), J. R. Statist. Soc. B 76, 349–372.
 *
 * <p>The work is done on the scale of correlations, so that the floor under the eigenvalues has no
 * unit. Thresholding leaves blocks of features that no entry joins, and each is inverted alone.
 */
final class CaiLiuXia implements MeanMethod {
  private static final int MOST_FEATURES = 2000;

  /** Thresholding can make eigenvalues negative. Their mean is 1. */
  private static final double SMALLEST_EIGENVALUE = 1e-3;

  private static final int WORKING_MATRICES = 7;

  @Override
  public Description description() {
    return MeanMethod.description(
        "cai-liu-xia",
        "Largest decorrelated difference of means, for a shift in few features",
        Design.TWO_GROUPS);
  }

  @Override
  public DataRequirements needs(Hypothesis hypothesis, Settings settings) {
    return DataRequirements.values(MOST_FEATURES);
  }

  @Override
  public Optional<String> obstacle(Hypothesis hypothesis, long features, Settings settings) {
    if (features > MOST_FEATURES) {
      return Optional.of(
          "it inverts the covariance matrix of at most "
              + MOST_FEATURES
              + " features; use srivastava-du, or screen smaller sets");
    }
    return Memory.shortage(
        bytes(features), "inverting the covariance of " + features + " features");
  }

  private static double bytes(long features) {
    return (double) WORKING_MATRICES * Double.BYTES * features * features;
  }

  /** As if all features formed one block, which correlated data come close to. */
  @Override
  public double cost(Hypothesis hypothesis, long features, long draws, Settings settings) {
    return (draws + 1.0)
        * features
        * features
        * (SymmetricEigen.COST * features + 8.0 * hypothesis.samples());
  }

  @Override
  public PreparedTest prepare(Data data, Context context) {
    UnitFeatures features = UnitFeatures.of(data.values(), context.hypothesis());
    Contrast contrast = new Contrast(context.hypothesis());
    // Every thread holds matrices of its own, so no more draws run at once than fit.
    Semaphore room =
        new Semaphore(
            (int)
                Math.max(
                    1, Math.min(Integer.MAX_VALUE, Memory.budget() / bytes(features.count()))));
    Statistic statistic =
        MeanTest.studentised(
            labels -> {
              Matrix c = contrast.of(labels);
              room.acquireUninterruptibly();
              try {
                return labels.perDraw(draw -> value(c.row(draw), features, context.backend()));
              } finally {
                room.release();
              }
            });
    return new MeanTest(statistic, value -> logTail(value, features.count()), features.ignored());
  }

  private static double logTail(double statistic, int d) {
    if (d < 2) {
      return Double.NaN;
    }
    double logRate = -(statistic - 2 * Math.log(d) + Math.log(Math.log(d)) + Math.log(Math.PI)) / 2;
    return logRate < -40 ? logRate : Math.log(-Math.expm1(-Math.exp(logRate)));
  }

  private static double value(double[] contrast, UnitFeatures features, Backend backend) {
    int n = contrast.length;
    Matrix residuals = new Matrix(features.count(), n);
    double[] effects = features.residuals(contrast, residuals);
    if (Double.isInfinite(Dense.dot(effects, 0, effects, 0, effects.length))) {
      return Double.POSITIVE_INFINITY;
    }
    Matrix correlations = thresholded(residuals, backend);
    double largest = 0;
    for (int[] block : blocks(correlations)) {
      double ratio =
          block.length == 1
              ? effects[block[0]] * effects[block[0]]
              : largestRatio(block, correlations, residuals, effects, backend);
      largest = Math.max(largest, ratio);
    }
    return n * largest;
  }

  private static Matrix thresholded(Matrix residuals, Backend backend) {
    int d = residuals.rows();
    double n = residuals.columns();
    Matrix correlations = backend.timesTransposed(residuals, residuals);
    Matrix squares = Dense.squared(residuals);
    Matrix fourth = backend.timesTransposed(squares, squares);
    double factor = 4 * Math.log(d) / n;
    for (int k = 0; k < d; k++) {
      for (int l = 0; l < k; l++) {
        double r = correlations.get(k, l);
        double kept = r * r >= factor * (n * fourth.get(k, l) - r * r) ? r : 0;
        correlations.set(k, l, kept);
        correlations.set(l, k, kept);
      }
    }
    return correlations;
  }

  /** Returns the connected components of the nonzero entries. */
  private static List<int[]> blocks(Matrix matrix) {
    int d = matrix.rows();
    List<int[]> blocks = new ArrayList<>();
    boolean[] seen = new boolean[d];
    int[] queue = new int[d];
    for (int start = 0; start < d; start++) {
      if (!seen[start]) {
        seen[start] = true;
        queue[0] = start;
        int size = 1;
        for (int next = 0; next < size; next++) {
          for (int k = start + 1; k < d; k++) {
            if (!seen[k] && matrix.get(queue[next], k) != 0) {
              seen[k] = true;
              queue[size++] = k;
            }
          }
        }
        blocks.add(Arrays.copyOf(queue, size));
      }
    }
    return blocks;
  }

  /** Returns the largest squared effect over the residual sum of squares, both after Ω. */
  private static double largestRatio(
      int[] block, Matrix correlations, Matrix residuals, double[] effects, Backend backend) {
    int n = residuals.columns();
    Matrix part = new Matrix(block.length, block.length);
    Matrix rows = new Matrix(n + 1, block.length);
    for (int k = 0; k < block.length; k++) {
      for (int l = 0; l < block.length; l++) {
        part.set(k, l, correlations.get(block[k], block[l]));
      }
      for (int i = 0; i < n; i++) {
        rows.set(i, k, residuals.get(block[k], i));
      }
      rows.set(n, k, effects[block[k]]);
    }
    Optional<SymmetricEigen> spectrum = SymmetricEigen.of(part);
    if (spectrum.isEmpty()) {
      return Double.NaN;
    }
    Matrix transformed =
        spectrum.get().apply(rows, value -> 1 / Math.max(SMALLEST_EIGENVALUE, value), backend);
    double largest = 0;
    for (int k = 0; k < block.length; k++) {
      double within = 0;
      for (int i = 0; i < n; i++) {
        within += transformed.get(i, k) * transformed.get(i, k);
      }
      largest = Math.max(largest, Math.abs(Rounding.studentised(transformed.get(n, k), within)));
    }
    return largest * largest;
  }
}
