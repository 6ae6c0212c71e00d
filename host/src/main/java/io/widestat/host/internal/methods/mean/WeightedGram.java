package io.widestat.host.internal.methods.mean;

import io.widestat.kernels.internal.Backend;
import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.linalg.Dense;
import java.util.Arrays;

/**
 * tr K² for K = X diag(u) X', under a batch of weight vectors u. It is the sum over pairs of
 * samples of (Σ_k u_k x_ik x_jk)², and also the sum over pairs of features of u_k u_l (x_k'x_l)².
 * Either is a matrix product with a table that is built a block at a time; the cheaper one is
 * taken.
 *
 * @param features one row per feature
 */
record WeightedGram(Matrix features, Backend backend) {
  private static final int BLOCK_ENTRIES = 1 << 20;

  /** The draws that share the building of a table, in a long run. */
  private static final double SHARED_BY = 128;

  /** Returns the operations per weight vector. */
  static double cost(int samples, long count) {
    double features = (double) count;
    return Math.min(costBySamples(samples, features), costByFeatures(samples, features));
  }

  private static double costBySamples(double samples, double features) {
    return 1.5 * samples * samples * features;
  }

  private static double costByFeatures(double samples, double features) {
    return 2 * features * features * (1 + samples / SHARED_BY);
  }

  /** Returns tr K² for each row of weights. */
  double[] squares(Matrix weights) {
    int n = features.columns();
    int d = features.rows();
    return costByFeatures(n, d) < costBySamples(n, d) ? byFeatures(weights) : bySamples(weights);
  }

  private double[] byFeatures(Matrix weights) {
    int n = features.columns();
    int d = features.rows();
    int step = Math.max(1, BLOCK_ENTRIES / d);
    double[] squares = new double[weights.rows()];
    for (int from = 0; from < d; from += step) {
      int count = Math.min(step, d - from);
      Matrix block =
          new Matrix(count, n, Arrays.copyOfRange(features.values(), from * n, (from + count) * n));
      Matrix sums =
          backend.timesTransposed(weights, Dense.squared(backend.timesTransposed(block, features)));
      for (int draw = 0; draw < squares.length; draw++) {
        squares[draw] +=
            Dense.dot(sums.values(), draw * count, weights.values(), draw * d + from, count);
      }
    }
    return squares;
  }

  private double[] bySamples(Matrix weights) {
    int n = features.columns();
    int d = features.rows();
    double[] x = features.transposed().values();
    long pairs = n * (n + 1L) / 2;
    Matrix table = new Matrix((int) Math.min(pairs, Math.max(1, BLOCK_ENTRIES / d)), d);
    double[] products = table.values();
    double[] squares = new double[weights.rows()];
    int filled = 0;
    for (int i = 0; i < n; i++) {
      for (int j = 0; j <= i; j++) {
        // An entry off the diagonal stands for two.
        double factor = i == j ? 1 : Math.sqrt(2);
        for (int k = 0; k < d; k++) {
          products[filled * d + k] = factor * x[i * d + k] * x[j * d + k];
        }
        filled++;
        if (filled == table.rows() || j == n - 1) {
          Matrix block =
              filled == table.rows()
                  ? table
                  : new Matrix(filled, d, Arrays.copyOf(products, filled * d));
          Matrix entries = backend.timesTransposed(weights, block);
          Arrays.setAll(squares, draw -> squares[draw] + Dense.dot(entries, entries, draw));
          filled = 0;
        }
      }
    }
    return squares;
  }
}
