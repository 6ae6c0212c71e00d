package io.widestat.host.internal.methods.direction;

import io.widestat.host.internal.distribution.TailProbability;
import io.widestat.host.internal.methods.Context;
import io.widestat.host.internal.methods.Diagnostics;
import io.widestat.host.internal.methods.NullDistribution;
import io.widestat.host.internal.methods.PreparedTest;
import io.widestat.kernels.internal.Statistic;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A split test on one set of features. Its statistic is the mean of the splits' statistics. */
final class SplitTest implements PreparedTest {
  private static final long FAILED = -1;

  private final SplitRanks ranks;
  private final SplitHalfTraining halves;
  private final Context context;
  private final int m;
  private final int n;
  private final byte[] observedLabels;
  private final long[] observedCounts;
  private final double[] meanDirection;

  SplitTest(SplitRanks ranks, SplitHalfTraining halves, Context context) {
    this.ranks = ranks;
    this.halves = halves;
    this.context = context;
    m = SplitMethod.tested(context.hypothesis(), 0);
    n = SplitMethod.tested(context.hypothesis(), 1);
    observedLabels = context.hypothesis().observed().values();
    meanDirection = new double[observedLabels.length];
    observedCounts = counts(observedLabels, meanDirection);
  }

  /** Returns each split's count, and adds its direction's coefficients to {@code directions}. */
  private long[] counts(byte[] labels, double[] directions) {
    long[] counts = new long[context.settings().get(SplitMethod.SPLITS)];
    for (int split = 0; split < counts.length; split++) {
      SplitHalfTraining.Outcome outcome = halves.split(labels, split);
      counts[split] = outcome == null ? FAILED : ranks.count(outcome.ascending(), m, n);
      for (int i = 0; outcome != null && i < directions.length; i++) {
        directions[i] += outcome.coefficients()[i];
      }
    }
    return counts;
  }

  private double mean(byte[] labels) {
    long[] counts =
        Arrays.equals(labels, observedLabels) ? observedCounts : counts(labels, new double[0]);
    double sum = 0;
    for (long count : counts) {
      sum += count == FAILED ? Double.NaN : (double) count;
    }
    return sum / ((double) counts.length * m * n);
  }

  @Override
  public Statistic statistic() {
    return (Statistic.Computed)
        labels -> labels.perDraw(draw -> mean(labels.slice(draw, draw + 1).values()));
  }

  private List<TailProbability> tails() {
    Map<Long, TailProbability> known = new HashMap<>();
    List<TailProbability> tails = new ArrayList<>();
    for (long count : observedCounts) {
      tails.add(known.computeIfAbsent(count, key -> ranks.tail(key, m, n, context.cache())));
    }
    return tails;
  }

  @Override
  public TailProbability tail(NullDistribution source, double observed) {
    List<TailProbability> tails = tails();
    double largest = tails.stream().mapToDouble(TailProbability::logP).max().orElseThrow();
    double sum = 0;
    for (TailProbability tail : tails) {
      sum += Math.exp(tail.logP() - largest);
    }
    return new TailProbability(
        Math.min(0, largest + Math.log(2 * sum / tails.size())),
        Double.NaN,
        Math.min(0, tails.get(0).logSmallest() + Math.log(2)));
  }

  @Override
  public void describe(Diagnostics diagnostics) {
    if (diagnostics.source() == NullDistribution.EXACT) {
      double sum = 0;
      for (TailProbability tail : tails()) {
        sum += tail.rejectProbability(context.alpha());
      }
      diagnostics.detail("reject_probability", sum / observedCounts.length);
    }
    diagnostics.detail("splits", observedCounts.length);
    if (Arrays.stream(meanDirection).anyMatch(coefficient -> coefficient != 0)) {
      diagnostics.direction(meanDirection);
    } else {
      diagnostics.warn(
          "no training half has a direction, so the tested samples were put in random order; energy or path-runs can see other differences");
    }
  }
}
