package io.widestat.kernels.internal.gpu;

import io.widestat.kernels.internal.PairwiseFunction;
import io.widestat.kernels.internal.Precision;
import io.widestat.kernels.internal.arrays.Matrix;
import java.nio.DoubleBuffer;

/**
 * The arrays and launches of vector_forms.cl. The rows of all the forms make one stack, which is
 * multiplied by the vectors a panel at a time, so small forms share their tiles.
 */
final class VectorFormKernel {
  /** The numbers that describe a form, as in vector_forms.cl. */
  static final int LISTED = 3;

  /**
   * What the arrays have room for.
   *
   * @param held the rows of the stack that are on the device at once
   * @param panel the rows of one launch
   */
  record Room(int forms, int samples, int rank, int held, int panel, int draws) {}

  final MemoryLayout layout = new MemoryLayout(new Program("vector_forms", Precision.DOUBLE));
  final Room room;
  final Region rows;
  final Region list;
  final Region values;
  private final Region vectors;
  private final Region products;

  VectorFormKernel(Room room) {
    this.room = room;
    long columns = (long) room.draws * room.rank;
    rows = layout.add((long) room.held * room.samples, Double.BYTES);
    list = layout.add((long) room.forms * LISTED, Integer.BYTES);
    values = layout.add((long) room.forms * room.draws, Double.BYTES);
    vectors = layout.add(room.samples * columns, Double.BYTES);
    products = layout.add(room.panel * columns, Double.BYTES);
  }

  /** Sends the vectors of so many draws, from {@code first} on. */
  void load(Workspace workspace, Matrix columns, int first, int draws) {
    int width = draws * room.rank;
    double[] part =
        width == columns.columns() ? columns.values() : new double[room.samples * width];
    for (int i = 0; i < room.samples && width < columns.columns(); i++) {
      System.arraycopy(
          columns.values(), i * columns.columns() + first * room.rank, part, i * width, width);
    }
    workspace.write(vectors, DoubleBuffer.wrap(part, 0, room.samples * width));
  }

  /**
   * Adds the stack's rows from {@code from} up to {@code to} to the values of some listed forms.
   */
  void add(
      Workspace workspace, Region panel, int from, int to, int firstEntry, int entries, int draws) {
    int columns = draws * room.rank;
    TileSums product =
        new TileSums(
            PairwiseFunction.gram(),
            new TileSums.Operand(panel, room.samples, true),
            new TileSums.Operand(vectors, columns, false),
            room.samples,
            new TileSums.Rows(0, 0, to - from, false),
            columns,
            products,
            false,
            products,
            1);
    if (!workspace.multiply(product)) {
      long tiles = (long) DeviceLimits.tiles(to - from) * DeviceLimits.tiles(columns);
      workspace.launch(
          "vector_products", tiles, panel, to - from, room.samples, vectors, columns, products);
    }
    workspace.launch(
        "vector_forms",
        entries * Program.blocks(draws),
        list,
        firstEntry,
        products,
        from,
        to,
        vectors,
        room.rank,
        draws,
        values);
  }
}
