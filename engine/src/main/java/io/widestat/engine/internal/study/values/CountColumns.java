package io.widestat.engine.internal.study.values;

import io.widestat.engine.internal.input.matrix.FilePart;
import io.widestat.host.internal.data.Memory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Each sample's counts of the features that are complete and pass a filter. One pass holds as many
 * consecutive samples as fit, which is usually all; asking for another makes a further pass.
 */
final class CountColumns {
  /** What an array takes besides its values. */
  private static final int ROW_BYTES = 24;

  /** A sample, the reference and the ratios between them take about so many arrays. */
  private static final int WORKING_ARRAYS = 12;

  private final CountFile file;
  private final @Nullable Thinning thinning;
  private final ExpressionFilter filter;
  private final long bytes;
  private final List<double[]> features = new ArrayList<>();
  private int first;
  private int held;

  CountColumns(CountFile file, @Nullable Thinning thinning, ExpressionFilter filter, long bytes) {
    this.file = file;
    this.thinning = thinning;
    this.filter = filter;
    this.bytes = bytes;
  }

  double[] of(int sample) {
    if (sample < first || sample >= first + held) {
      features.clear();
      first = sample;
      held = file.samples() - first;
      file.read(FilePart.WHOLE, thinning, this::add);
    }
    double[] counts = new double[features.size()];
    Arrays.setAll(counts, k -> features.get(k)[sample - first]);
    return counts;
  }

  private void add(double[] counts) {
    for (double count : counts) {
      if (Double.isNaN(count)) {
        return;
      }
    }
    if (!filter.keeps(counts)) {
      return;
    }
    features.add(Arrays.copyOfRange(counts, first, first + held));
    Memory.require(8.0 * WORKING_ARRAYS * features.size(), "finding the factors of tmm");
    if (held > 1 && (8.0 * held + ROW_BYTES) * features.size() > bytes) {
      held = held * 3 / 4;
      features.replaceAll(feature -> Arrays.copyOf(feature, held));
    }
  }
}
