package io.widestat.engine.internal.input.binary;

import io.widestat.engine.internal.input.matrix.FilePart;
import io.widestat.engine.internal.input.matrix.FileSamples;
import io.widestat.engine.internal.input.matrix.MatrixFile;
import io.widestat.engine.internal.input.matrix.RangeCursor;
import io.widestat.engine.internal.input.matrix.SparseEntries;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** A matrix that yields any range of its features, though its file does not list them in turn. */
record RangeMatrix(
    String format,
    FileSamples samples,
    int featureCount,
    @Nullable List<String> featureIds,
    Values values,
    @Nullable SparseEntries sparse,
    Runnable closer)
    implements MatrixFile {
  /** The stored values. */
  @FunctionalInterface
  interface Values {
    /** Writes so many features into an array from a place on, one after the other. */
    void read(int first, int count, double[] into, int at);
  }

  static RangeMatrix sparse(
      String format, FileSamples samples, @Nullable List<String> ids, SparseValues values) {
    return new RangeMatrix(format, samples, values.features(), ids, values, values, () -> {});
  }

  RangeMatrix closing(Runnable files) {
    return new RangeMatrix(format, samples, featureCount, featureIds, values, sparse, files);
  }

  @Override
  public OptionalLong features() {
    return OptionalLong.of(featureCount);
  }

  @Override
  public Cursor open(FilePart part) {
    return new RangeCursor(part, featureCount, featureIds) {
      @Override
      protected void read(long first, int count, double[] into) {
        values.read((int) first, count, into, 0);
      }
    };
  }

  @Override
  public void close() {
    closer.run();
  }
}
