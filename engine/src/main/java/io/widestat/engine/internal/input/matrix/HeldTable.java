package io.widestat.engine.internal.input.matrix;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** A table whose values are all in memory. */
public record HeldTable(String format, MatrixFile file, Map<String, ColumnRole> roles)
    implements ForwardingMatrix {
  /** Holds a row of values for each sample. */
  public static HeldTable of(
      String format,
      double[][] rows,
      @Nullable List<String> featureIds,
      FileSamples samples,
      Map<String, ColumnRole> roles) {
    OptionalLong features = OptionalLong.of(rows[0].length);
    return new HeldTable(
        format,
        new ArrayMatrix(Collections.singletonList(rows), features, featureIds, samples),
        roles);
  }
}
