package io.widestat.host.internal.analysis;

import io.widestat.host.internal.design.Hypothesis;
import io.widestat.host.internal.design.Levels;
import io.widestat.host.internal.distribution.TailProbability;
import io.widestat.host.internal.methods.Diagnostics;
import io.widestat.host.internal.methods.NullDistribution;
import io.widestat.host.internal.methods.PreparedTest;
import io.widestat.host.internal.methods.Setting;
import io.widestat.host.internal.resampling.DrawCounts;
import io.widestat.host.internal.resampling.DrawRanks;
import io.widestat.kernels.internal.Tally;
import io.widestat.kernels.internal.draws.DrawSchedule;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntToDoubleFunction;

/**
 * Turns a tail probability or a count of draws into a result, with the warnings that every method
 * shares.
 */
record PValues(Hypothesis hypothesis, double alpha, Diagnostics.Depth depth) {
  /** The draws that a plot of the null distribution shows. */
  static final int PLOTTED_DRAWS = 10_000;

  /** The result from a formula. Any draws serve only plots. */
  Result closedForm(Plan.Step step, PreparedTest test, Tally tally) {
    double observed = tally.observed().value();
    TailProbability tail = test.tail(step.source(), observed);
    if (Double.isNaN(tail.logP())) {
      return Result.untested(
          step.method().name(),
          step.source(),
          "its "
              + Setting.word(step.source())
              + " null distribution is undefined on these data; use {@option null permutation}");
    }
    Diagnostics diagnostics = new Diagnostics(depth, step.source(), 0);
    if (tail.discrete()) {
      diagnostics.detail("reject_probability", tail.rejectProbability(alpha));
    }
    describe(test, tally, diagnostics);
    warnIfPowerless(diagnostics, Math.exp(tail.logSmallest()), "with these samples");
    diagnostics.nullSample(plotted(tally, test));
    PValue p = PValue.ofLog(Math.min(0, tail.logP()), step.source());
    return new Result(step.method().name(), test.reported(observed), Double.NaN, p, diagnostics);
  }

  Result resampled(
      Plan.Step step,
      PreparedTest test,
      Tally tally,
      DrawSchedule schedule,
      SmallPValues.Attempt tail) {
    DrawCounts count = DrawCounts.of(tally, schedule);
    NullDistribution source = schedule.enumerated() ? NullDistribution.ENUMERATED : step.source();
    Diagnostics diagnostics = new Diagnostics(depth, source, (double) tally.ties() / count.draws());
    describe(test, tally, diagnostics);
    if (tally.failures() > 0) {
      diagnostics.detail("failed_draws", tally.failures());
      diagnostics.warn(
          "the fit did not converge for some draws (details.failed_draws); they count as exceedances, so the p-value may be too large");
    }
    if (schedule.enumerated()) {
      boolean largest = tally.ties() == count.exceedances();
      warnIfPowerless(
          diagnostics,
          largest ? count.pValue() : hypothesis.symmetries() / count.draws(),
          "with these samples");
    } else if (tail.estimate() == null) {
      warnIfPowerless(
          diagnostics, 1.0 / (schedule.total() + 1), "with " + schedule.total() + " draws");
    }

    diagnostics.nullSample(plotted(tally, test));
    double statistic = test.reported(tally.observed().value() * tally.observed().unit());
    PValue p = tail.applyTo(PValue.of(count, source), diagnostics);
    return new Result(step.method().name(), statistic, tally.z(), p, diagnostics);
  }

  /** The smallest p-value of the methods that could be tested, against the same in every draw. */
  Result combined(List<Result> results) {
    DrawRanks smallest = null;
    Result best = null;
    int tests = 0;
    for (Result result : results) {
      DrawRanks ranks = result.ranks();
      if (ranks != null) {
        best = smallest == null || ranks.observed() < smallest.observed() ? result : best;
        smallest = smallest == null ? ranks : smallest.min(ranks);
        tests++;
      }
    }
    NullDistribution source = NullDistribution.resampled(hypothesis);
    if (smallest == null || best == null) {
      return Result.untested(Analysis.COMBINED, source, "none of the methods could be tested");
    }
    DrawRanks ranks = smallest.calibrated();
    DrawCounts count = smallest.calibratedCount(tests);
    source = ranks.enumerated() ? NullDistribution.ENUMERATED : source;
    Diagnostics diagnostics = new Diagnostics(depth, source, 0);
    diagnostics.detail("best_method", best.method());
    warnIfPowerless(diagnostics, 1.0 / ranks.total(), "with " + count.draws() + " draws");
    int[] draws = smallest.draws();
    double total = smallest.total();
    diagnostics.nullSample(plotted(draws.length, i -> draws[i] / total));
    PValue p = PValue.of(count, source);
    return new Result(Analysis.COMBINED, smallest.observed() / total, Double.NaN, p, diagnostics)
        .with(ranks);
  }

  /** A direction within levels has loadings on the centred features, whichever the method saw. */
  private void describe(PreparedTest test, Tally tally, Diagnostics diagnostics) {
    diagnostics.direction(tally.observed().direction());
    test.describe(diagnostics);
    Levels levels = hypothesis.levels();
    double[] direction = diagnostics.direction();
    if (levels != null && direction != null) {
      diagnostics.direction(levels.centred(direction));
    }
  }

  private double[] plotted(Tally tally, PreparedTest test) {
    return plotted(
        tally.kept().length, i -> test.reported(tally.kept()[i] * tally.observed().unit()));
  }

  /** Returns draws at even steps, since enumerated ones come in order; none without figures. */
  private double[] plotted(int draws, IntToDoubleFunction value) {
    double[] sample =
        new double[depth == Diagnostics.Depth.FIGURES ? Math.min(draws, PLOTTED_DRAWS) : 0];
    Arrays.setAll(sample, i -> value.applyAsDouble((int) ((long) i * draws / sample.length)));
    return sample;
  }

  private void warnIfPowerless(Diagnostics diagnostics, double smallest, String circumstance) {
    // The margin keeps exp(log(0.05)) from counting as more than 0.05.
    if (smallest > alpha * (1 + 1e-12)) {
      diagnostics.warn(
          String.format(
              Locale.ROOT,
              "the smallest attainable p-value %s is %.3g, above alpha = %s, so this test cannot reject",
              circumstance,
              smallest,
              alpha));
    }
  }
}
