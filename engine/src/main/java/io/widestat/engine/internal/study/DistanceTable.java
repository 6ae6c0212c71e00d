package io.widestat.engine.internal.study;

import io.widestat.engine.internal.input.matrix.FeatureBuffer;
import io.widestat.engine.internal.input.matrix.FilePart;
import io.widestat.engine.internal.input.matrix.FileSamples;
import io.widestat.engine.internal.input.matrix.MatrixFile;
import io.widestat.engine.internal.input.matrix.ReadAhead;
import io.widestat.engine.internal.input.source.ReaderMessages;
import io.widestat.host.internal.data.Memory;
import io.widestat.host.internal.data.Refusal;
import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.draws.CounterRandom;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A data file that holds the distances between its samples. */
final class DistanceTable {
  /**
   * Mirror images may differ by this share of the largest distance, as single precision leaves
   * them.
   */
  private static final double ROUNDING = 1e-6;

  private DistanceTable() {}

  /** Reads the whole table, and returns the distances between the chosen samples. */
  static Matrix read(String file, MatrixFile matrix, int[] chosen) {
    List<String> ids = matrix.samples().ids();
    int n = ids.size();
    Memory.require(2.0 * Double.BYTES * n * n, "holding the distances of " + n + " samples");
    List<String> rowIds = new ArrayList<>();
    List<double[]> rows = new ArrayList<>();
    matrix.lastPass();
    ReadAhead.run(
        matrix,
        FilePart.WHOLE,
        buffer -> {},
        buffer -> {
          for (int k = 0; k < buffer.count() && rows.size() <= n; k++) {
            rowIds.add(buffer.id(k));
            rows.add(Arrays.copyOfRange(buffer.values(), k * n, (k + 1) * n));
          }
        });
    if (rows.size() != n) {
      throw new Refusal(
          "--distances: %s has %s columns and %s rows; give a square matrix, or leave the option out for a table of features"
              .formatted(file, n, rows.size() > n ? "more" : rows.size()));
    }
    // Ids that a program has respelt on one side leave the order, which symmetry then confirms.
    Map<String, Integer> places = places(rowIds);
    boolean byId = matrix.samples().named() && places.keySet().containsAll(ids);
    double[][] table = new double[n][];
    Arrays.setAll(table, i -> rows.get(byId ? Objects.requireNonNull(places.get(ids.get(i))) : i));
    check(file, table, ids);
    Matrix distances = new Matrix(chosen.length, chosen.length);
    for (int i = 0; i < chosen.length; i++) {
      for (int j = 0; j < chosen.length; j++) {
        distances.set(
            i, j, i == j ? 0 : table[chosen[i]][chosen[j]] / 2 + table[chosen[j]][chosen[i]] / 2);
      }
    }
    return distances;
  }

  private static Map<String, Integer> places(List<String> ids) {
    Map<String, Integer> places = new HashMap<>();
    for (int i = 0; i < ids.size(); i++) {
      places.put(ids.get(i), i);
    }
    return places;
  }

  private static void check(String file, double[][] table, List<String> ids) {
    double allowed =
        ROUNDING
            * Arrays.stream(table)
                .flatMapToDouble(Arrays::stream)
                .filter(Double::isFinite)
                .max()
                .orElse(0);
    for (int i = 0; i < table.length; i++) {
      for (int j = 0; j < table.length; j++) {
        double mirror = i == j ? 0 : table[j][i];
        if (!(table[i][j] >= 0 && Math.abs(table[i][j] - mirror) <= allowed)) {
          throw new Refusal(
              "--distances: %s gives %s from %s to %s%s; give a whole symmetric matrix of distances that are not negative, with a zero diagonal (for a similarity s, 1 - s)"
                  .formatted(
                      file,
                      table[i][j],
                      ReaderMessages.quote(ids.get(i)),
                      i == j ? "itself" : ReaderMessages.quote(ids.get(j)),
                      i == j ? "" : ", and " + mirror + " back"));
        }
      }
    }
  }

  /**
   * Watches a table that is read as features, and refuses one that is symmetric with a zero
   * diagonal and the samples' ids on both sides. An ordinary table ends the watch at its first row.
   */
  static final class Detector {
    private final String file;
    private final List<String> ids;
    private @Nullable Map<String, Integer> places;
    private final boolean[] chosen;
    private boolean possible;
    private int rows;

    /**
     * Each entry adds a hash of its value and its two samples, which its mirror image takes away.
     */
    private long asymmetry;

    /** Only the chosen samples' columns are sure to be parsed. */
    Detector(String file, FileSamples samples, int[] columns) {
      chosen = new boolean[samples.count()];
      Arrays.stream(columns).forEach(column -> chosen[column] = true);
      this.file = file;
      ids = samples.ids();
      possible = samples.named() && ids.size() > 2;
    }

    void add(FeatureBuffer buffer) {
      for (int k = 0; k < buffer.count() && possible; k++) {
        places = places == null ? places(ids) : places;
        int i = places.getOrDefault(buffer.id(k), places.getOrDefault("X" + buffer.id(k), -1));
        possible =
            i >= 0
                && rows++ < ids.size()
                && (!chosen[i] || buffer.values()[k * ids.size() + i] == 0);
        for (int j = 0; j < ids.size() && possible; j++) {
          long bits = Float.floatToIntBits((float) buffer.values()[k * ids.size() + j]);
          asymmetry +=
              !chosen[i] || !chosen[j]
                  ? 0
                  : Integer.compare(i, j)
                      * new CounterRandom(
                              bits, "", (long) Math.min(i, j) * ids.size() + Math.max(i, j))
                          .nextLong();
        }
      }
    }

    void finish() {
      if (possible && rows == ids.size() && asymmetry == 0) {
        throw Refusal.ofRun(
            file
                + " is symmetric, with a zero diagonal and the same ids on both sides, so it holds distances and not features; give --distances");
      }
    }
  }
}
