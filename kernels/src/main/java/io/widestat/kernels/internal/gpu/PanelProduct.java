package io.widestat.kernels.internal.gpu;

import io.widestat.kernels.internal.PairwiseFunction;
import io.widestat.kernels.internal.Precision;
import io.widestat.kernels.internal.arrays.Matrix;
import java.nio.DoubleBuffer;
import java.util.Arrays;

/** A matrix product, cut into panels that fit the device's memory and one launch. */
final class PanelProduct {
  /** A panel larger than this gains nothing, and its copy on the heap would count. */
  private static final long LARGEST_BYTES = 256L << 20;

  private PanelProduct() {}

  static void multiply(
      DeviceSession session, Matrix a, boolean transposeA, Matrix b, boolean transposeB, Matrix c) {
    int depth = transposeA ? a.rows() : a.columns();
    if (depth != (transposeB ? b.columns() : b.rows())
        || c.rows() != (transposeA ? a.columns() : a.rows())
        || c.columns() != (transposeB ? b.rows() : b.columns())) {
      throw new IllegalArgumentException("the shapes of a product do not agree");
    }
    if (depth == 0 || c.values().length == 0) {
      Arrays.fill(c.values(), 0);
      return;
    }
    DeviceLimits limits = session.limits();
    long whole = (long) a.values().length + b.values().length + c.values().length;
    long area = (long) Program.TILE * Program.TILE;
    long most = Math.min(LARGEST_BYTES, 4 * Math.max(whole, limits.groups() * area) * Double.BYTES);
    try (DeviceSession.Lease lease =
        session.reserve(4 * Double.BYTES, most, true, "a matrix product")) {
      PanelShape shape = plan(limits, lease.bytes() / Double.BYTES, c.rows(), c.columns(), depth);
      MemoryLayout layout = new MemoryLayout(TileSums.program(Precision.DOUBLE));
      Panels left = new Panels(a, transposeA, shape.rows * shape.depth, layout);
      Panels right = new Panels(b, transposeB, shape.depth * shape.columns, layout);
      Panels result = new Panels(c, false, shape.rows * shape.columns, layout);
      Region partials = layout.add(shape.partialTiles * area, Double.BYTES);
      Workspace workspace = lease.open(layout, null);
      for (int i = 0; i < c.rows(); i += shape.rows) {
        int m = Math.min(shape.rows, c.rows() - i);
        for (int j = 0; j < c.columns(); j += shape.columns) {
          int n = Math.min(shape.columns, c.columns() - j);
          long tiles = (long) DeviceLimits.tiles(m) * DeviceLimits.tiles(n);
          for (int k = 0; k < depth; k += shape.depth) {
            int terms = Math.min(shape.depth, depth - k);
            workspace.write(left.region, DoubleBuffer.wrap(left.cut(i, m, k, terms), 0, m * terms));
            workspace.write(
                right.region, DoubleBuffer.wrap(right.cut(k, terms, j, n), 0, terms * n));
            new TileSums(
                    PairwiseFunction.gram(),
                    new TileSums.Operand(left.region, transposeA ? m : terms, !transposeA),
                    new TileSums.Operand(right.region, transposeB ? terms : n, transposeB),
                    terms,
                    new TileSums.Rows(0, 0, m, false),
                    n,
                    result.region,
                    k > 0,
                    partials,
                    limits.splits(tiles, terms, shape.partialTiles))
                .launch(workspace);
          }
          workspace.read(result.region, DoubleBuffer.wrap(result.values, 0, m * n));
          result.paste(i, m, j, n);
        }
      }
    }
  }

  private record PanelShape(int rows, int columns, int depth, int partialTiles) {}

  /** Halves the longest side until the panels fit, which keeps the copying least. */
  private static PanelShape plan(DeviceLimits limits, long doubles, int m, int n, int k) {
    long area = (long) Program.TILE * Program.TILE;
    long spare = doubles / 4;
    while (Math.max(k, Math.max(m, n)) > 1
        && ((long) m * k + (long) k * n + (long) m * n > doubles - spare
            || (double) DeviceLimits.padded(m) * DeviceLimits.padded(n) * k
                > limits.launchWork())) {
      if (k >= m && k >= n) {
        k = (k + 1) / 2;
      } else if (m >= n) {
        m = (m + 1) / 2;
      } else {
        n = (n + 1) / 2;
      }
    }
    long tiles = (long) DeviceLimits.tiles(m) * DeviceLimits.tiles(n);
    int splits = limits.splits(tiles, k, (int) (spare / area));
    return new PanelShape(m, n, k, splits == 1 ? 0 : (int) (splits * tiles));
  }

  /** The panels of one operand, in its stored orientation. A matrix that fits is its own panel. */
  private static final class Panels {
    private final Matrix matrix;
    private final boolean transposed;
    private final boolean whole;
    private final double[] values;
    private final Region region;

    Panels(Matrix matrix, boolean transposed, int length, MemoryLayout layout) {
      region = layout.add(length, Double.BYTES);
      this.matrix = matrix;
      this.transposed = transposed;
      this.whole = length == matrix.values().length;
      this.values = whole ? matrix.values() : new double[length];
    }

    double[] cut(int row, int rows, int column, int columns) {
      int lines = transposed ? columns : rows;
      int length = transposed ? rows : columns;
      int start = transposed ? column * matrix.columns() + row : row * matrix.columns() + column;
      for (int i = 0; i < lines && !whole; i++) {
        System.arraycopy(matrix.values(), start + i * matrix.columns(), values, i * length, length);
      }
      return values;
    }

    void paste(int row, int rows, int column, int columns) {
      for (int i = 0; i < rows && !whole; i++) {
        System.arraycopy(
            values, i * columns, matrix.values(), (row + i) * matrix.columns() + column, columns);
      }
    }
  }
}
