package io.widestat.engine.internal.input.binary;

import io.jhdf.api.Dataset;
import io.widestat.host.internal.data.Memory;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * A dense HDF5 array with a row for each sample, held a strip of features at a time. A strip is as
 * wide as memory allows, since each may have to inflate every chunk of the array.
 */
final class DenseValues implements RangeMatrix.Values {
  private static final long MOST_BYTES = 1 << 30;

  private final String file;
  private final Dataset array;
  private final int samples;
  private final int features;
  private final int widest;
  private @Nullable IntToDoubleFunction strip;
  private int start;

  DenseValues(String file, Dataset array) {
    this.file = file;
    this.array = array;
    samples = array.getDimensions()[0];
    features = array.getDimensions()[1];
    // A strip is held as bytes and as numbers while it is decoded, and the tests need room too.
    long bytes = Math.min(MOST_BYTES, Memory.budget() / 6);
    widest = (int) Math.max(1, bytes / samples / Math.max(4, array.getDataType().getSize()));
  }

  @Override
  public synchronized void read(int first, int count, double[] into, int at) {
    for (int done = 0; done < count; ) {
      int feature = first + done;
      int from = feature / widest * widest;
      int width = Math.min(widest, features - from);
      if (strip == null || start != from) {
        // The last strip must be free before the next is allocated.
        strip = null;
        strip = Hdf5.reading(file, () -> HdfArrays.columns(array, from, width));
        start = from;
      }
      int run = Math.min(count - done, from + width - feature);
      for (int i = 0; i < samples; i++) {
        for (int k = 0; k < run; k++) {
          into[at + (done + k) * samples + i] = strip.applyAsDouble(i * width + feature - from + k);
        }
      }
      done += run;
    }
  }
}
