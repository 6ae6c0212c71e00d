package io.widestat.host.internal.methods.kronecker;

import io.widestat.kernels.internal.Backend;
import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.arrays.Slab;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * N matrices X_i of p×q values. Entry (a, j) of X_i is {@code values[(a N + i) q + j]}, so the one
 * array is both all X_i side by side and all their rows stacked, and a sum over i is one product.
 */
record Slices(int rows, int samples, int columns, double[] values) implements Scatter {
  /** Copies a block of features. */
  static Slices of(Slab slab, FeatureBlock block) {
    int n = slab.samples();
    Slices slices = new Slices(block.rows(), n, block.columns(), new double[block.features() * n]);
    for (int j = 0; j < block.columns(); j++) {
      for (int a = 0; a < block.rows(); a++) {
        for (int i = 0; i < n; i++) {
          slices.values[slices.start(a, i) + j] = slab.get(i, block.first() + j * block.rows() + a);
        }
      }
    }
    return slices;
  }

  /** Returns where row a of X_i starts. */
  int start(int a, int i) {
    return (a * samples + i) * columns;
  }

  Matrix sideBySide() {
    return new Matrix(rows, samples * columns, values);
  }

  Matrix stacked() {
    return new Matrix(rows * samples, columns, values);
  }

  /** Returns slices of the same sizes over another array. */
  Slices with(Matrix product) {
    return new Slices(rows, samples, columns, product.values());
  }

  /** Returns a copy in which row i holds X_i, row after row. */
  Matrix bySample() {
    Matrix result = new Matrix(samples, rows * columns);
    for (int a = 0; a < rows; a++) {
      for (int i = 0; i < samples; i++) {
        System.arraycopy(values, start(a, i), result.values(), (i * rows + a) * columns, columns);
      }
    }
    return result;
  }

  void reflect(int i) {
    for (int a = 0; a < rows; a++) {
      for (int j = start(a, i); j < start(a, i + 1); j++) {
        values[j] = -values[j];
      }
    }
  }

  /** Subtracts from the given samples their mean, and returns it. */
  Matrix centre(int[] members) {
    Matrix means = new Matrix(rows, columns);
    for (int a = 0; a < rows; a++) {
      for (int j = 0; j < columns; j++) {
        // Measured from a member, the residuals of a constant feature are exactly 0.
        double origin = values[start(a, members[0]) + j];
        double mean = 0;
        for (int i : members) {
          mean += (values[start(a, i) + j] - origin) / members.length;
        }
        for (int i : members) {
          values[start(a, i) + j] = values[start(a, i) + j] - origin - mean;
        }
        means.set(a, j, origin + mean);
      }
    }
    return means;
  }

  Matrix centre() {
    return centre(IntStream.range(0, samples).toArray());
  }

  @Override
  public List<Matrix> ofRows(List<Matrix> weights, Backend backend) {
    List<Matrix> sums = new ArrayList<>();
    for (Matrix weight : weights) {
      Slices weighted = with(backend.multiply(stacked(), weight));
      sums.add(backend.timesTransposed(weighted.sideBySide(), sideBySide()));
    }
    return sums;
  }

  @Override
  public List<Matrix> ofColumns(List<Matrix> weights, Backend backend) {
    List<Matrix> sums = new ArrayList<>();
    for (Matrix weight : weights) {
      Slices weighted = with(backend.multiply(weight, sideBySide()));
      sums.add(backend.transposedTimes(stacked(), weighted.stacked()));
    }
    return sums;
  }
}
