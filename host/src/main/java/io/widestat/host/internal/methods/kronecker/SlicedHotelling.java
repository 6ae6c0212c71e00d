package io.widestat.host.internal.methods.kronecker;

import io.widestat.host.internal.data.Refusal;
import io.widestat.host.internal.design.Hypothesis;
import io.widestat.host.internal.methods.Context;
import io.widestat.host.internal.methods.Diagnostics;
import io.widestat.host.internal.methods.NullDistribution;
import io.widestat.host.internal.methods.PreparedTest;
import io.widestat.kernels.internal.Backend;
import io.widestat.kernels.internal.Precision;
import io.widestat.kernels.internal.Statistic;
import io.widestat.kernels.internal.arrays.Slab;
import io.widestat.kernels.internal.cpu.CpuBackends;
import io.widestat.kernels.internal.draws.CounterRandom;
import io.widestat.kernels.internal.draws.Labels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The sum of T² over the blocks of one set of features. */
final class SlicedHotelling implements PreparedTest {
  private final Context context;
  private final List<FeatureBlock> blocks;
  private final List<BlockStatistic> statistics = new ArrayList<>();
  private final double precise;
  private final int iterations;
  private final double resampled;

  SlicedHotelling(Slab values, List<FeatureBlock> blocks, Context context) {
    this.context = context;
    this.blocks = blocks;
    Hypothesis hypothesis = context.hypothesis();
    Backend backend = context.backend();
    // A product of the size of one sample takes less time than its trip to a GPU.
    Backend small =
        backend.id().equals("cpu")
            ? backend
            : context.shared(
                Backend.class, "cpu", () -> CpuBackends.best(context.workers(), Precision.DOUBLE));
    double sum = 0;
    int most = 0;
    for (FeatureBlock block : blocks) {
      Slices total = Slices.of(values, block);
      if (hypothesis.groups() == 2) {
        total.centre();
      }
      // A block without any variation says nothing under any labels.
      if (Arrays.stream(total.values()).anyMatch(value -> value != 0)) {
        FlipFlopEstimate estimate =
            BlockStatistic.estimate(
                Slices.of(values, block),
                hypothesis.groups(),
                hypothesis.observed(),
                0,
                backend,
                small);
        sum += estimate.statistic();
        most = Math.max(most, estimate.iterations());
        Whitening start = Whitening.of(total, backend);
        if (start == null) {
          throw new Refusal(
              "the fits of the draws are singular: the mean is about a million times the spread or more");
        }
        statistics.add(new BlockStatistic(values, block, start.slices(), context, small));
      }
    }
    if (statistics.isEmpty()) {
      throw new Refusal("the fit is singular: every feature is constant");
    }
    precise = sum;
    iterations = most;
    resampled = evaluate(hypothesis.observed())[0];
  }

  private double[] evaluate(Labels labels) {
    double[] sums = new double[labels.count()];
    for (BlockStatistic statistic : statistics) {
      statistic.addTo(sums, labels);
    }
    return sums;
  }

  private double[] simulate(Labels labels) {
    double[] sums = new double[labels.count()];
    for (int draw = 0; draw < sums.length; draw++) {
      CounterRandom random = context.random("kronecker", labels.first() + draw);
      for (BlockStatistic statistic : statistics) {
        sums[draw] += statistic.simulate(random);
      }
    }
    return sums;
  }

  /** Rounding may let one of two equal fits take a step more than the other. */
  private static double tolerance(double observed) {
    return 10 * BlockStatistic.TOLERANCE * Math.max(1, observed);
  }

  @Override
  public Statistic statistic() {
    return new Statistic.Tolerant(this::evaluate, SlicedHotelling::tolerance);
  }

  @Override
  public Statistic.Computed gaussian() {
    return new Statistic.Tolerant(this::simulate, SlicedHotelling::tolerance);
  }

  /** The observed labels are compared as a draw like any other, but shown at full accuracy. */
  @Override
  public double reported(double value) {
    return Math.abs(value - resampled) <= tolerance(resampled) ? precise : value;
  }

  @Override
  public void describe(Diagnostics diagnostics) {
    diagnostics.detail(
        "slices", String.join("+", blocks.stream().map(FeatureBlock::toString).toList()));
    diagnostics.detail("iterations", iterations);
    if (diagnostics.source() == NullDistribution.GAUSSIAN) {
      diagnostics.warn(
          "the Gaussian null holds only for normal data whose covariance is a Kronecker product; on real data it can reject far too often, which {@option null permutation} does not");
    }
  }
}
