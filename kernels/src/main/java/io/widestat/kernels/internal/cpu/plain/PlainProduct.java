package io.widestat.kernels.internal.cpu.plain;

import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.linalg.Dense;
import io.widestat.kernels.internal.threads.Workers;
import java.util.Arrays;

/** The definition of a matrix product: each row of c is a combination of the rows of b. */
public final class PlainProduct {
  /** Multiplications that are worth a task of their own. */
  private static final long TASK_STEPS = 1 << 18;

  private PlainProduct() {}

  /** Returns the length of the sums in c = op(a) op(b), after checking that the shapes agree. */
  public static int depth(Matrix a, boolean transposeA, Matrix b, boolean transposeB, Matrix c) {
    int depth = transposeA ? a.rows() : a.columns();
    if (depth != (transposeB ? b.columns() : b.rows())
        || c.rows() != (transposeA ? a.columns() : a.rows())
        || c.columns() != (transposeB ? b.rows() : b.columns())) {
      throw new IllegalArgumentException("the shapes of a product do not agree");
    }
    return depth;
  }

  static void multiply(
      Matrix a, boolean transposeA, Matrix b, boolean transposeB, Matrix c, Workers workers) {
    int depth = depth(a, transposeA, b, transposeB, c);
    int columns = c.columns();
    Matrix right = transposeB ? b.transposed() : b;
    double[][] rightRows = new double[depth][];
    Arrays.setAll(rightRows, right::row);
    int rows = (int) Math.max(1, TASK_STEPS / (1 + (long) depth * columns));
    workers.forRanges(
        c.rows(),
        rows,
        (top, bottom) -> {
          double[] row = new double[columns];
          for (int i = top; i < bottom; i++) {
            Arrays.fill(row, 0);
            for (int k = 0; k < depth; k++) {
              Dense.add(row, transposeA ? a.get(k, i) : a.get(i, k), rightRows[k]);
            }
            System.arraycopy(row, 0, c.values(), i * columns, columns);
          }
        });
  }
}
