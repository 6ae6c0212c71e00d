package io.widestat.engine.internal.input.matrix;

import io.widestat.host.internal.data.Memory;
import io.widestat.host.internal.data.Refusal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;

/** Completes a table of distances that is square or triangular, with or without its diagonal. */
public final class Distances {
  private Distances() {}

  /** Reads and closes a matrix, and returns it with the same samples in order on both sides. */
  public static MatrixFile square(String file, MatrixFile matrix, Exclusions exclusions) {
    List<String> columnIds = matrix.samples().ids();
    int width = columnIds.size();
    List<String> rowIds = new ArrayList<>();
    List<double[]> rows = new ArrayList<>();
    try (matrix) {
      Memory.require(
          2.0 * Double.BYTES * width * width, "holding the distances of " + width + " samples");
      matrix.lastPass();
      ReadAhead.runHere(
          matrix,
          buffer -> {
            for (int k = 0; k < buffer.count() && rows.size() <= width; k++) {
              String id =
                  buffer.named(k) || rows.size() == width
                      ? buffer.id(k)
                      : columnIds.get(rows.size());
              // A table's reader has left out the column of an excluded sample, but not its row.
              if (matrix.roles().isEmpty() || !exclusions.excludes(id)) {
                rowIds.add(id);
                rows.add(Arrays.copyOfRange(buffer.values(), k * width, (k + 1) * width));
              }
            }
          });
    }
    if (rows.size() != width) {
      throw new Refusal(
          "{@option distances}: %s has %s columns and %s rows; give a square or a triangle, or leave the option out for a table of features"
              .formatted(file, width, rows.size() > width ? "more" : rows.size()));
    }
    // Without the diagonal, as R prints distances, each side lacks one sample.
    List<String> ids = new ArrayList<>(columnIds);
    if (isOneAhead(rowIds, columnIds)) {
      ids.add(rowIds.get(width - 1));
    } else if (isOneAhead(columnIds, rowIds)) {
      ids.add(0, rowIds.get(0));
    }
    // Ids that a program has respelt on one side leave the order, which symmetry then confirms.
    boolean byId = new HashSet<>(ids).containsAll(rowIds) && new HashSet<>(rowIds).size() == width;
    double[][] square = new double[ids.size()][ids.size()];
    Arrays.stream(square).forEach(row -> Arrays.fill(row, Double.NaN));
    for (int i = 0; i < width; i++) {
      double[] row = square[byId ? ids.indexOf(rowIds.get(i)) : i];
      System.arraycopy(rows.get(i), 0, row, ids.indexOf(columnIds.get(0)), width);
    }
    mirror(square);
    FileSamples samples =
        ids.size() == width ? matrix.samples() : FileSamples.named(file, ids, Map.of());
    MatrixFile held = HeldTable.of(matrix.format(), square, ids, samples, matrix.roles());
    return matrix.roles().isEmpty() ? SubMatrix.of(held, exclusions) : held;
  }

  private static boolean isOneAhead(List<String> ids, List<String> others) {
    int n = ids.size();
    return n > 1
        && ids.subList(0, n - 1).equals(others.subList(1, n))
        && !others.contains(ids.get(n - 1));
  }

  /** Fills a triangle that is empty, or all zeros, from the other. */
  private static void mirror(double[][] square) {
    boolean[] filled = new boolean[2];
    for (int i = 0; i < square.length; i++) {
      square[i][i] = Double.isNaN(square[i][i]) ? 0 : square[i][i];
      for (int j = 0; j < i; j++) {
        filled[0] |= Math.abs(square[i][j]) > 0;
        filled[1] |= Math.abs(square[j][i]) > 0;
      }
    }
    for (int i = 0; i < square.length && filled[0] != filled[1]; i++) {
      for (int j = 0; j < i; j++) {
        double distance = filled[0] ? square[i][j] : square[j][i];
        square[i][j] = distance;
        square[j][i] = distance;
      }
    }
  }
}
