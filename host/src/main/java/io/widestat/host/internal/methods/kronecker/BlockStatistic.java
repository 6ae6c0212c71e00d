package io.widestat.host.internal.methods.kronecker;

import io.widestat.host.internal.data.Memory;
import io.widestat.host.internal.data.Refusal;
import io.widestat.host.internal.design.Hypothesis;
import io.widestat.host.internal.methods.Context;
import io.widestat.kernels.internal.Backend;
import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.arrays.Slab;
import io.widestat.kernels.internal.draws.CounterRandom;
import io.widestat.kernels.internal.draws.Labels;
import io.widestat.kernels.internal.linalg.Dense;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** The T² of one block, as a function of the signs or labels. Thread-safe. */
final class BlockStatistic {
  /** Of a draw's fit. A step that small moves T² by less than the tie tolerance of the test. */
  static final double TOLERANCE = 1e-7;

  /**
   * Subtracting the mean's term from the total scatter cancels up to T²/(N min(p, q)) times the
   * rounding error. Past this factor a draw is fitted to explicit residuals.
   */
  private static final double LARGEST_CANCELLATION = 1e4;

  /** The memory of the fits that one thread runs side by side. */
  private static final double BATCH_BYTES = 48 << 20;

  private final Slab values;
  private final FeatureBlock block;
  private final Hypothesis hypothesis;
  private final Backend backend;
  private final Backend small;
  private final Matrix white;
  private final Scatter scatter;
  private final int batch;

  /** Takes the block's slices as whitened by a fit that saw neither signs nor labels. */
  BlockStatistic(Slab values, FeatureBlock block, Slices whitened, Context context, Backend small) {
    this.values = values;
    this.block = block;
    this.small = small;
    hypothesis = context.hypothesis();
    backend = context.backend();
    white = whitened.bySample();
    scatter =
        ScatterTable.pays(block, hypothesis.samples())
            ? ScatterTable.of(whitened, backend)
            : whitened;
    double bytes = Math.min(BATCH_BYTES, Memory.budget() / 4.0 / context.workers().threads());
    batch = scatter instanceof ScatterTable ? (int) Math.max(1, bytes / block.stateBytes()) : 1;
  }

  /** Fits the residuals of one draw. */
  static FlipFlopEstimate estimate(
      Slices slices, int groups, Labels labels, int draw, Backend backend, Backend small) {
    int n = slices.samples();
    int[] first = IntStream.range(0, n).filter(i -> labels.get(draw, i) == 0).toArray();
    int[] second = IntStream.range(0, n).filter(i -> labels.get(draw, i) == 1).toArray();
    if (groups == 1) {
      Arrays.stream(second).forEach(slices::reflect);
      return FlipFlopEstimate.of(
          slices, Dense.scale(slices.centre(), Math.sqrt(n)), backend, small);
    }
    // Without the common offset, the difference of the means keeps its digits.
    slices.centre();
    double[] difference =
        Anderson.difference(slices.centre(first).values(), slices.centre(second).values());
    Matrix mean = new Matrix(slices.rows(), slices.columns(), difference);
    double weight = Math.sqrt((double) first.length * second.length / n);
    return FlipFlopEstimate.of(slices, Dense.scale(mean, weight), backend, small);
  }

  /** Adds each draw's T² to its sum. */
  void addTo(double[] sums, Labels labels) {
    int n = hypothesis.samples();
    double trusted = LARGEST_CANCELLATION * n * Math.min(block.rows(), block.columns());
    // Each batch reads the whole table, so a short last one would be dear.
    int batches = (labels.count() + batch - 1) / batch;
    for (int index = 0; index < batches; index++) {
      int from = (int) ((long) index * labels.count() / batches);
      int to = (int) ((index + 1L) * labels.count() / batches);
      Matrix means = backend.multiply(contrasts(labels.slice(from, to)), white);
      List<FlipFlopIteration> fits = new ArrayList<>();
      for (int i = 0; i < means.rows(); i++) {
        Matrix mean = new Matrix(block.rows(), block.columns(), means.row(i));
        fits.add(new FlipFlopIteration(mean, true, n, TOLERANCE, small));
      }
      FlipFlopIteration.run(fits, scatter, backend);
      for (int draw = from; draw < to; draw++) {
        double statistic = fits.get(draw - from).statistic();
        sums[draw] += statistic <= trusted ? statistic : refitted(labels, draw);
      }
    }
  }

  /** Returns a row of length 1 per draw, whose combination of the samples is the scaled mean. */
  private Matrix contrasts(Labels labels) {
    double n = hypothesis.samples();
    if (hypothesis.isOneSample()) {
      return Dense.scale(labels.signs(), 1 / Math.sqrt(n));
    }
    double ratio = (double) hypothesis.size(1) / hypothesis.size(0);
    double[] weights = {Math.sqrt(ratio / n), -Math.sqrt(1 / ratio / n)};
    Matrix contrasts = new Matrix(labels.count(), labels.samples());
    Arrays.setAll(contrasts.values(), i -> weights[labels.values()[i]]);
    return contrasts;
  }

  private double refitted(Labels labels, int draw) {
    try {
      return estimate(Slices.of(values, block), hypothesis.groups(), labels, draw, backend, small)
          .statistic();
    } catch (Refusal failed) {
      return Double.NaN;
    }
  }

  /**
   * Returns the T² of standard normal samples. Their residuals are, up to a rotation that changes
   * no sum, ν independent matrices, and their scaled mean is one more.
   */
  double simulate(CounterRandom random) {
    ZigguratSampler.NormalizedGaussian normal = ZigguratSampler.NormalizedGaussian.of(random);
    int freedom = hypothesis.samples() - hypothesis.groups();
    Matrix mean = new Matrix(block.rows(), block.columns());
    double[] residuals = new double[freedom * block.features()];
    Arrays.setAll(mean.values(), k -> normal.sample());
    Arrays.setAll(residuals, k -> normal.sample());
    FlipFlopIteration fit =
        new FlipFlopIteration(mean, false, hypothesis.samples(), TOLERANCE, small);
    FlipFlopIteration.run(
        List.of(fit), new Slices(block.rows(), freedom, block.columns(), residuals), backend);
    return fit.statistic();
  }
}
