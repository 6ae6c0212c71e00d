package io.widestat.engine.internal.study;

import io.widestat.engine.internal.study.values.SampleStatistics;
import io.widestat.host.internal.data.Refusal;
import io.widestat.host.internal.design.Hypothesis;
import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.arrays.Slab;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A study that a library caller supplies as arrays with one row per sample. Features are named by
 * their position, from 0.
 *
 * @param slabs runs of consecutive features; iterated once per pass
 * @param center one value per feature, or none
 * @param statistics what a pass gathers for the checks, so each run needs a study of its own
 * @param distances those between the samples, in place of any slabs
 */
public record ArrayStudy(
    Hypothesis hypothesis,
    Iterable<double[][]> slabs,
    OptionalLong features,
    boolean repeatable,
    double[] center,
    @Nullable Matrix distances,
    SampleStatistics statistics)
    implements Study {
  /** The values of one slab for the kernels: 2 MB, which stays in cache while it is folded. */
  private static final int SLAB_VALUES = 1 << 18;

  private static final int LEAST_WIDTH = 256;

  /** Features that are transposed together: a cache line of each row. */
  private static final int TILE = 8;

  public ArrayStudy(
      Hypothesis hypothesis,
      Iterable<double[][]> slabs,
      OptionalLong features,
      boolean repeatable,
      double[] center,
      @Nullable Matrix distances) {
    this(
        hypothesis,
        slabs,
        features,
        repeatable,
        center,
        distances,
        new SampleStatistics(hypothesis.samples()));
  }

  @Override
  public @Nullable RawSamples rawSamples() {
    return distances != null
        ? null
        : new RawSamples(sampleIds(), false, false, List.of(), null, statistics, Map.of());
  }

  @Override
  public int samples() {
    return hypothesis.samples();
  }

  @Override
  public List<String> sampleIds() {
    return IntStream.range(0, samples()).mapToObj(Integer::toString).toList();
  }

  @Override
  public Map<String, Integer> groups() {
    return Map.of();
  }

  @Override
  public void readNamed(BiConsumer<Slab, IntFunction<String>> sink) {
    int most = Math.max(LEAST_WIDTH, SLAB_VALUES / samples());
    double[] buffer = new double[0];
    long done = 0;
    for (double[][] rows : slabs) {
      int width = checkedWidth(rows, done);
      for (int from = 0; from < width; from += most) {
        int count = Math.min(most, width - from);
        buffer = buffer.length < count * samples() ? new double[count * samples()] : buffer;
        long first = done + from;
        transpose(rows, from, count, first, buffer);
        Slab slab = new Slab(samples(), count, buffer);
        statistics.addGiven(first, slab);
        sink.accept(slab, k -> Long.toString(first + k));
      }
      done += width;
    }
    if (center.length > done) {
      throw wrongCenter();
    }
  }

  private int checkedWidth(double[][] rows, long first) {
    Objects.requireNonNull(rows, () -> "the slab from feature " + first);
    for (double[] row : rows) {
      Objects.requireNonNull(row, () -> "a row of the slab from feature " + first);
    }
    if (rows.length != samples()) {
      throw new Refusal(
          "the slab from feature "
              + first
              + " has "
              + rows.length
              + " rows; give one for each of the "
              + samples()
              + " samples");
    }
    for (int i = 1; i < rows.length; i++) {
      if (rows[i].length != rows[0].length) {
        throw new Refusal(
            "sample "
                + i
                + " has "
                + rows[i].length
                + " values and sample 0 has "
                + rows[0].length
                + "; give rows of one length");
      }
    }
    if (center.length > 0 && center.length < first + rows[0].length) {
      throw wrongCenter();
    }
    return rows[0].length;
  }

  private Refusal wrongCenter() {
    return new Refusal("the centre has " + center.length + " values; give one for each feature");
  }

  private void transpose(double[][] rows, int from, int count, long first, double[] slab) {
    for (int tile = 0; tile < count; tile += TILE) {
      for (int i = 0; i < rows.length; i++) {
        for (int k = tile; k < Math.min(count, tile + TILE); k++) {
          double value = rows[i][from + k] - (center.length == 0 ? 0 : center[(int) first + k]);
          if (!Double.isFinite(value)) {
            throw new Refusal(
                "sample "
                    + i
                    + ", feature "
                    + (first + k)
                    + " is "
                    + value
                    + "; drop the feature or impute a finite value");
          }
          slab[k * rows.length + i] = value;
        }
      }
    }
  }

  @Override
  public List<String> warnings() {
    return List.of();
  }

  @Override
  public List<String> notes() {
    return List.of();
  }

  @Override
  public void close() {}
}
