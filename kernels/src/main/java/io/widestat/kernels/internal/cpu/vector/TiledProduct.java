package io.widestat.kernels.internal.cpu.vector;

import static io.widestat.kernels.internal.cpu.vector.Blocking.PRODUCT_BLOCK;
import static io.widestat.kernels.internal.cpu.vector.Blocking.PRODUCT_COLUMNS;
import static io.widestat.kernels.internal.cpu.vector.Blocking.PRODUCT_DEPTH;
import static io.widestat.kernels.internal.cpu.vector.Blocking.PRODUCT_ROWS;

import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.cpu.plain.PlainProduct;
import io.widestat.kernels.internal.threads.Cancellation;
import io.widestat.kernels.internal.threads.Workers;
import java.util.Arrays;

/**
 * One matrix product, in the loops of BLIS (Van Zee and van de Geijn 2015) around {@link
 * ProductTile}. A block of b is packed into panels and stays in the second-level cache. Six rows of
 * a stay in the first while the panels pass by; they are copied only if they are transposed or
 * short of six.
 */
final class TiledProduct {
  private static final int A_LENGTH = PRODUCT_ROWS * PRODUCT_DEPTH;
  private static final int C_LENGTH = PRODUCT_ROWS * PRODUCT_COLUMNS;

  /** Values of b that the first-level cache holds, so that they need no blocking. */
  private static final int SMALL = 4096;

  private final Matrix a;
  private final boolean transposeA;
  private final Matrix b;
  private final boolean transposeB;
  private final Matrix c;
  private final int depth;
  private final WarmUp warmUp;

  TiledProduct(
      Matrix a, boolean transposeA, Matrix b, boolean transposeB, Matrix c, WarmUp warmUp) {
    this.depth = PlainProduct.depth(a, transposeA, b, transposeB, c);
    this.a = a;
    this.transposeA = transposeA;
    this.b = b;
    this.transposeB = transposeB;
    this.c = c;
    this.warmUp = warmUp;
  }

  void run(Workers workers, ThreadLocal<Scratch> scratch) {
    int rows = c.rows();
    int columns = c.columns();
    if (depth == 0 || rows == 0 || columns == 0) {
      Arrays.fill(c.values(), 0);
      return;
    }
    long steps = (long) Blocking.roundUp(rows, PRODUCT_ROWS) * Blocking.roundUp(columns, 4) * depth;
    if (warmUp.due(steps)) {
      warmUp.start(ProductTile.trainingRun());
    }
    int wanted =
        (int)
            Math.min(
                workers.threads() == 1 ? 1 : 4L * workers.threads(), steps / Blocking.TASK_STEPS);
    if (wanted <= 1) {
      block(0, rows, 0, columns, scratch.get());
      return;
    }
    // Each band of rows packs b again, and each band of columns reads a again.
    int strips = Blocking.pieces(rows, PRODUCT_ROWS);
    int panels = Blocking.pieces(columns, PRODUCT_COLUMNS);
    int across =
        Math.min(
            panels,
            Math.max(
                Blocking.pieces(columns, PRODUCT_BLOCK),
                Blocking.pieces(wanted, Blocking.pieces(rows, PRODUCT_BLOCK))));
    int down = Math.min(strips, Blocking.pieces(wanted, across));
    workers.forEach(
        across * down,
        task -> {
          int i = task / across;
          int j = task % across;
          block(
              Blocking.start(i, down, strips) * PRODUCT_ROWS,
              Math.min(rows, Blocking.start(i + 1, down, strips) * PRODUCT_ROWS),
              Blocking.start(j, across, panels) * PRODUCT_COLUMNS,
              Math.min(columns, Blocking.start(j + 1, across, panels) * PRODUCT_COLUMNS),
              scratch.get());
        });
  }

  private void block(int top, int bottom, int left, int right, Scratch scratch) {
    int width = right - left;
    if (depth <= PRODUCT_DEPTH
        && bottom - top >= PRODUCT_ROWS
        && width >= PRODUCT_COLUMNS
        && b.values().length <= SMALL) {
      small(top, bottom, left, right, scratch);
      return;
    }
    int widest = Math.min(PRODUCT_BLOCK, Blocking.roundUp(width, PRODUCT_COLUMNS));
    double[] packed =
        scratch.doubles(A_LENGTH + C_LENGTH + Math.min(depth, PRODUCT_DEPTH) * widest);
    int runs = Blocking.pieces(depth, PRODUCT_DEPTH);
    for (int j = left; j < right; j += PRODUCT_BLOCK) {
      int end = Math.min(right, j + PRODUCT_BLOCK);
      for (int run = 0; run < runs; run++) {
        int first = Blocking.start(run, runs, depth);
        int count = Blocking.start(run + 1, runs, depth) - first;
        for (int p = j; p < end; p += PRODUCT_COLUMNS) {
          copy(
              b,
              transposeB,
              first,
              count,
              p,
              Math.min(PRODUCT_COLUMNS, end - p),
              packed,
              A_LENGTH + C_LENGTH + (p - j) * count,
              PRODUCT_COLUMNS);
        }
        Cancellation.poll();
        for (int i = top; i < bottom; i += PRODUCT_ROWS) {
          strip(i, Math.min(PRODUCT_ROWS, bottom - i), j, end, first, count, packed);
        }
      }
    }
  }

  /** Multiplies a few rows by the packed block. The buffer starts with room for a and for c. */
  private void strip(
      int top, int rows, int left, int right, int first, int count, double[] packed) {
    boolean copied = transposeA || rows < PRODUCT_ROWS;
    if (copied) {
      copy(a, transposeA, top, rows, first, count, packed, 0, count);
    }
    double[] source = copied ? packed : a.values();
    int stride = copied ? count : depth;
    int aAt = copied ? 0 : top * depth + first;
    boolean vector = warmUp.vector();
    ProductTile whole = new ProductTile(source, stride, packed, c.values(), c.columns());
    for (int j = left; j < right; j += PRODUCT_COLUMNS) {
      int columns = Math.min(PRODUCT_COLUMNS, right - j);
      int bAt = A_LENGTH + C_LENGTH + (j - left) * count;
      int cAt = top * c.columns() + j;
      if (rows == PRODUCT_ROWS && columns == PRODUCT_COLUMNS) {
        whole.run(aAt, bAt, cAt, count, first > 0, columns, vector);
        continue;
      }
      if (first > 0) {
        copy(c, false, top, rows, j, columns, packed, A_LENGTH, PRODUCT_COLUMNS);
      }
      new ProductTile(source, stride, packed, packed, PRODUCT_COLUMNS)
          .run(aAt, bAt, A_LENGTH, count, first > 0, columns, vector);
      for (int r = 0; r < rows; r++) {
        System.arraycopy(
            packed, A_LENGTH + r * PRODUCT_COLUMNS, c.values(), cAt + r * c.columns(), columns);
      }
    }
  }

  /** Works on c in place. A tile at an edge moves back and repeats some entries. */
  private void small(int top, int bottom, int left, int right, Scratch scratch) {
    int columns = c.columns();
    double[] packed =
        scratch.doubles(A_LENGTH + depth * Blocking.roundUp(right - left, PRODUCT_COLUMNS));
    for (int column = left; column < right; column += PRODUCT_COLUMNS) {
      int j = Math.min(column, right - PRODUCT_COLUMNS);
      copy(
          b,
          transposeB,
          0,
          depth,
          j,
          PRODUCT_COLUMNS,
          packed,
          A_LENGTH + (column - left) * depth,
          PRODUCT_COLUMNS);
    }
    ProductTile tile =
        new ProductTile(transposeA ? packed : a.values(), depth, packed, c.values(), columns);
    boolean vector = warmUp.vector();
    for (int row = top; row < bottom; row += PRODUCT_ROWS) {
      int i = Math.min(row, bottom - PRODUCT_ROWS);
      if (transposeA) {
        copy(a, true, i, PRODUCT_ROWS, 0, depth, packed, 0, depth);
      }
      for (int column = left; column < right; column += PRODUCT_COLUMNS) {
        int j = Math.min(column, right - PRODUCT_COLUMNS);
        tile.run(
            transposeA ? 0 : i * depth,
            A_LENGTH + (column - left) * depth,
            i * columns + j,
            depth,
            false,
            PRODUCT_COLUMNS,
            vector);
      }
    }
  }

  /** Copies a block of a matrix, or of its transpose, to rows that are a stride apart. */
  private static void copy(
      Matrix matrix,
      boolean transposed,
      int top,
      int rows,
      int left,
      int columns,
      double[] to,
      int at,
      int stride) {
    double[] values = matrix.values();
    int step = matrix.columns();
    if (!transposed) {
      for (int i = 0; i < rows; i++) {
        System.arraycopy(values, (top + i) * step + left, to, at + i * stride, columns);
      }
    } else if (rows > columns) {
      for (int j = 0; j < columns; j++) {
        int from = (left + j) * step + top;
        for (int i = 0; i < rows; i++) {
          to[at + i * stride + j] = values[from + i];
        }
      }
    } else {
      // The longer side makes the inner loop.
      for (int i = 0; i < rows; i++) {
        int from = left * step + top + i;
        for (int j = 0; j < columns; j++) {
          to[at + i * stride + j] = values[from + j * step];
        }
      }
    }
  }
}
