package io.widestat.engine.internal.input;

import io.widestat.engine.internal.input.matrix.Distances;
import io.widestat.engine.internal.input.matrix.FeatureBuffer;
import io.widestat.engine.internal.input.matrix.FileSamples;
import io.widestat.engine.internal.input.matrix.MatrixFile;
import io.widestat.engine.internal.input.matrix.ReadAhead;
import io.widestat.engine.internal.input.source.ReaderMessages;
import io.widestat.host.internal.data.Refusal;
import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.draws.CounterRandom;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A data file that holds the distances between its samples. */
public final class DistanceTable {
  /** Mirror images may differ by this share of the largest distance, as floats leave them. */
  private static final double ROUNDING = 1e-6;

  private DistanceTable() {}

  /** Returns the distances between the chosen samples, from a {@linkplain Distances square}. */
  public static Matrix read(String file, MatrixFile matrix, int[] chosen) {
    List<String> ids = Arrays.stream(chosen).mapToObj(matrix.samples().ids()::get).toList();
    Map<String, Integer> places = places(ids);
    int n = chosen.length;
    Matrix distances = new Matrix(n, n);
    double[] largest = {0};
    ReadAhead.runHere(
        matrix,
        buffer -> {
          for (int k = 0; k < buffer.count(); k++) {
            int j = places.getOrDefault(buffer.id(k), -1);
            for (int i = 0; i < n && j >= 0; i++) {
              double distance = buffer.values()[k * buffer.samples() + chosen[i]];
              distances.set(i, j, distance);
              largest[0] =
                  distance > largest[0] && Double.isFinite(distance) ? distance : largest[0];
            }
          }
        });
    for (int i = 0; i < n; i++) {
      for (int j = i; j < n; j++) {
        double there = distances.get(i, j);
        double back = i == j ? 0 : distances.get(j, i);
        if (!(Math.min(there, back) >= 0 && Math.abs(there - back) <= ROUNDING * largest[0])) {
          throw new Refusal(
              "{@option distances}: %s gives %s from %s to %s; give symmetric distances that are not negative, with a zero diagonal (for a similarity s, 1 - s)"
                  .formatted(
                      file,
                      there,
                      ReaderMessages.quote(ids.get(i)),
                      i == j
                          ? "itself"
                          : ReaderMessages.quote(ids.get(j)) + ", and " + back + " back"));
        }
        distances.set(i, j, i == j ? 0 : there / 2 + back / 2);
        distances.set(j, i, distances.get(i, j));
      }
    }
    return distances;
  }

  private static Map<String, Integer> places(List<String> ids) {
    Map<String, Integer> places = new HashMap<>();
    ids.forEach(id -> places.put(id, places.size()));
    return places;
  }

  /**
   * Watches a table that is read as features, and refuses one that is square and either symmetric
   * with a zero diagonal, or a triangle. An ordinary table ends the watch at its first rows.
   */
  public static final class Detector {
    private final String file;
    private final List<String> ids;
    private final int[] columns;
    private @Nullable Map<String, Integer> places;
    private int rows;
    private boolean lower;
    private boolean upper;
    private boolean diagonal;
    private boolean gaps;

    /** Each entry adds a hash of its value and its samples, which its mirror image takes away. */
    private long asymmetry;

    /** Only the chosen samples' columns are sure to be parsed. */
    public Detector(String file, FileSamples samples, int[] columns) {
      this.file = file;
      this.columns = columns;
      ids = samples.ids();
    }

    private boolean possible() {
      return ids.size() > 2 && rows <= ids.size() && !(lower && upper && diagonal);
    }

    public void add(FeatureBuffer buffer) {
      int n = ids.size();
      for (int k = 0; k < buffer.count() && possible(); k++, rows++) {
        places = places == null ? places(ids) : places;
        int i = buffer.named(k) ? places.getOrDefault(buffer.id(k), rows) : rows;
        boolean chosen = Arrays.stream(columns).anyMatch(column -> column == i);
        for (int j : chosen ? columns : new int[0]) {
          double value = buffer.values()[k * n + j];
          gaps |= Double.isNaN(value);
          if (Math.abs(value) > 0) {
            lower |= j < i;
            upper |= j > i;
            diagonal |= j == i;
            long pair = (long) Math.min(i, j) * n + Math.max(i, j);
            asymmetry +=
                Integer.compare(i, j)
                    * new CounterRandom(Float.floatToIntBits((float) value), "", pair).nextLong();
          }
        }
      }
    }

    public void finish() {
      boolean symmetric = lower && !diagonal && asymmetry == 0;
      if (rows == ids.size()
          && possible()
          && (symmetric || (lower != upper && (gaps || !diagonal)))) {
        throw Refusal.ofRun(
            "%s is %s, so it holds distances and not features; add {@option distances}"
                .formatted(file, symmetric ? "symmetric, with a zero diagonal" : "a triangle"));
      }
    }
  }
}
