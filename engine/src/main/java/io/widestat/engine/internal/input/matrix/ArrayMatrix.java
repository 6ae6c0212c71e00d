package io.widestat.engine.internal.input.matrix;

import io.widestat.host.internal.data.Refusal;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * A caller's arrays, read as a file would be.
 *
 * @param slabs runs of consecutive features, with one row per sample; iterated once per pass
 * @param features their number, if the slabs may be iterated again
 */
public record ArrayMatrix(
    Iterable<double[][]> slabs,
    OptionalLong features,
    @Nullable List<String> featureIds,
    FileSamples samples)
    implements MatrixFile {
  /** Takes all the features at once. */
  public ArrayMatrix(double[][] rows, List<String> featureIds, FileSamples samples) {
    this(Collections.singletonList(rows), OptionalLong.of(featureIds.size()), featureIds, samples);
  }

  public ArrayMatrix with(FileSamples others) {
    return new ArrayMatrix(slabs, features, featureIds, others);
  }

  @Override
  public String format() {
    return "array";
  }

  @Override
  public int firstNumber() {
    return 0;
  }

  @Override
  public boolean repeatable() {
    return features.isPresent();
  }

  @Override
  public Cursor open(FilePart part) {
    Iterator<double[][]> rest = slabs.iterator();
    return new Cursor() {
      private double[][] rows = {{}};
      private int column;
      private long position;

      @Override
      public void fill(FeatureBuffer buffer) {
        while (buffer.room() > 0 && (column < rows[0].length || rest.hasNext())) {
          if (column == rows[0].length) {
            rows = checked(rest.next(), position);
            column = 0;
          }
          for (; buffer.room() > 0 && column < rows[0].length; column++, position++) {
            gather(rows, column, buffer.values(), buffer.count() * rows.length);
            buffer.add(featureIds == null ? null : featureIds.get((int) position), position, 0);
          }
        }
      }
    };
  }

  private static void gather(double[][] rows, int column, double[] into, int at) {
    for (int i = 0; i < rows.length; i++) {
      into[at + i] = rows[i][column];
    }
  }

  private double[][] checked(double[][] rows, long first) {
    Objects.requireNonNull(rows, () -> "the slab from feature " + first);
    for (int i = 0; i < rows.length; i++) {
      Objects.requireNonNull(rows[i], () -> "a row of the slab from feature " + first);
      if (rows[i].length != rows[0].length) {
        throw new Refusal(
            "sample %s has %s values and sample 0 has %s; give rows of one length"
                .formatted(i, rows[i].length, rows[0].length));
      }
    }
    if (rows.length != samples.count()) {
      throw new Refusal(
          "the slab from feature %s has %s rows; give one for each of the %s samples"
              .formatted(first, rows.length, samples.count()));
    }
    return rows;
  }

  @Override
  public void close() {}
}
