package io.widestat.host.internal.methods.kronecker;

import io.widestat.host.internal.data.Memory;
import io.widestat.kernels.internal.Backend;
import io.widestat.kernels.internal.arrays.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The map B → Σ X_i B X_i' as one matrix between lower triangles; its transpose is the map A → Σ
 * X_i' A X_i. A batch of weights is then a single product, at about d²/2 operations each in place
 * of 2Nd(p + q).
 *
 * @param table entry (a ≥ b, j ≥ k) is Σ_i X_i[a, j] X_i[b, k] + X_i[a, k] X_i[b, j]
 */
record ScatterTable(int rows, int columns, Matrix table) implements Scatter {
  /** Returns whether the table saves work and takes a modest share of the heap. */
  static boolean pays(FeatureBlock block, int samples) {
    double entries = operations(block) / 2;
    return operations(block) < directOperations(block, samples)
        && entries < Integer.MAX_VALUE / 2.0
        && Double.BYTES * entries < Memory.budget() / 3.0;
  }

  /** Returns the operations of one sum through the table. */
  static double operations(FeatureBlock block) {
    return block.features() * (block.rows() + 1.0) * (block.columns() + 1.0) / 2;
  }

  /** Returns the operations of one sum over the samples. */
  static double directOperations(FeatureBlock block, int samples) {
    return 2.0 * samples * block.features() * (block.rows() + block.columns());
  }

  static ScatterTable of(Slices slices, Backend backend) {
    int p = slices.rows();
    int q = slices.columns();
    Matrix all = slices.bySample();
    double[] table = new double[triangle(p) * triangle(q)];
    Matrix products = new Matrix(q, p * q);
    int next = 0;
    for (int a = 0; a < p; a++) {
      double[] row =
          Arrays.copyOfRange(slices.values(), slices.start(a, 0), slices.start(a + 1, 0));
      backend.multiply(new Matrix(slices.samples(), q, row), true, all, false, products);
      for (int b = 0; b <= a; b++) {
        for (int j = 0; j < q; j++) {
          for (int k = 0; k <= j; k++) {
            table[next++] = products.get(j, b * q + k) + products.get(k, b * q + j);
          }
        }
      }
    }
    return new ScatterTable(p, q, new Matrix(triangle(p), triangle(q), table));
  }

  private static int triangle(int side) {
    return (int) (side * (side + 1L) / 2);
  }

  @Override
  public List<Matrix> ofRows(List<Matrix> weights, Backend backend) {
    // As the left factor the table is read in place; transposed on the right it would be copied.
    return unpack(backend.timesTransposed(table, pack(weights, columns)).transposed(), rows);
  }

  @Override
  public List<Matrix> ofColumns(List<Matrix> weights, Backend backend) {
    return unpack(backend.multiply(pack(weights, rows), table), columns);
  }

  /** Halves the diagonal, which the table counts twice. */
  private static Matrix pack(List<Matrix> matrices, int side) {
    double[] packed = new double[matrices.size() * triangle(side)];
    int next = 0;
    for (Matrix matrix : matrices) {
      for (int j = 0; j < side; j++) {
        System.arraycopy(matrix.values(), j * side, packed, next, j + 1);
        next += j + 1;
        packed[next - 1] /= 2;
      }
    }
    return new Matrix(matrices.size(), triangle(side), packed);
  }

  private static List<Matrix> unpack(Matrix packed, int side) {
    List<Matrix> matrices = new ArrayList<>();
    double[] source = packed.values();
    int next = 0;
    for (int m = 0; m < packed.rows(); m++) {
      double[] values = new double[side * side];
      for (int j = 0; j < side; j++) {
        for (int k = 0; k <= j; k++) {
          values[j * side + k] = source[next];
          values[k * side + j] = source[next++];
        }
      }
      matrices.add(new Matrix(side, side, values));
    }
    return matrices;
  }
}
