package io.widestat.engine.internal.input.matrix;

import io.widestat.host.internal.data.Memory;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A matrix that many passes share. The first is kept if it fits in memory; if not, or for
 * genotypes, which are quicker to read again than to hold as doubles, each pass reads the source.
 * For one pass at a time.
 */
public final class CachedMatrix implements ForwardingMatrix {
  /** What a feature's id and place take. */
  private static final int ID_BYTES = 80;

  private final MatrixFile source;
  private @Nullable List<FeatureBuffer> kept;
  private boolean fits;

  public CachedMatrix(MatrixFile source) {
    this.source = source;
    fits = !source.genotypes() && fits(source.features().orElse(0));
  }

  private boolean fits(long features) {
    return features * ((double) Double.BYTES * samples().count() + ID_BYTES)
        <= Memory.budget() / 3.0;
  }

  @Override
  public MatrixFile file() {
    return source;
  }

  /** Other passes are to follow. */
  @Override
  public void lastPass() {}

  @Override
  public boolean repeatable() {
    return true;
  }

  @Override
  public boolean splittable() {
    return false;
  }

  @Override
  public Cursor open(FilePart part) {
    if (kept != null) {
      Iterator<FeatureBuffer> buffers = kept.iterator();
      return buffer -> buffer.copy(buffers.next());
    }
    List<FeatureBuffer> copies = new ArrayList<>();
    return source.open(part).then(buffer -> keep(buffer, copies));
  }

  private void keep(FeatureBuffer buffer, List<FeatureBuffer> copies) {
    fits &= fits((copies.size() + 1L) * FeatureBuffer.capacity(source));
    if (fits) {
      FeatureBuffer copy = new FeatureBuffer(source);
      copy.copy(buffer);
      copies.add(copy);
      kept = buffer.room() > 0 ? copies : null;
    } else {
      copies.clear();
    }
  }
}
