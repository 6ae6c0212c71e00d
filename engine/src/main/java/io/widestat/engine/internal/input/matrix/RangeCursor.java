package io.widestat.engine.internal.input.matrix;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A pass over a matrix that can yield any range of its features. */
public abstract class RangeCursor implements MatrixFile.Cursor {
  private final @Nullable List<String> ids;
  private final long end;
  private long next;

  protected RangeCursor(FilePart part, long features, @Nullable List<String> ids) {
    this.ids = ids;
    next = part.start(features);
    end = part.end(features);
  }

  /** Writes so many features to the start of an array, one after the other. */
  protected abstract void read(long first, int count, double[] into);

  /** Returns the id of a feature, or null. Features are asked for in order. */
  protected @Nullable String id(long feature) {
    return ids == null ? null : ids.get((int) feature);
  }

  @Override
  public final void fill(FeatureBuffer buffer) {
    int count = (int) Math.min(buffer.room(), end - next);
    if (count > 0) {
      read(next, count, buffer.values());
    }
    for (int k = 0; k < count; k++, next++) {
      buffer.add(id(next), next, 0);
    }
  }
}
