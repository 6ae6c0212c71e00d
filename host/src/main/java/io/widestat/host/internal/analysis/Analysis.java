package io.widestat.host.internal.analysis;

import io.widestat.host.internal.data.Data;
import io.widestat.host.internal.data.Memory;
import io.widestat.host.internal.data.Refusal;
import io.widestat.host.internal.design.Hypothesis;
import io.widestat.host.internal.methods.Context;
import io.widestat.host.internal.methods.Diagnostics;
import io.widestat.host.internal.methods.NullDistribution;
import io.widestat.host.internal.methods.PreparedTest;
import io.widestat.host.internal.methods.Settings;
import io.widestat.host.internal.methods.SharedCache;
import io.widestat.host.internal.methods.Statistic;
import io.widestat.host.internal.resampling.BatchSource;
import io.widestat.host.internal.resampling.DrawRanks;
import io.widestat.host.internal.resampling.DrawSchedule;
import io.widestat.host.internal.resampling.ExceedanceCounter;
import io.widestat.host.internal.resampling.Progress;
import io.widestat.host.internal.resampling.Resampler;
import io.widestat.host.internal.resampling.StoppingRule;
import io.widestat.kernels.internal.Backend;
import io.widestat.kernels.internal.threads.Workers;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Runs a plan on one set of features, or on a block of sets that share their draws. Thread-safe.
 */
public final class Analysis implements Context {
  /** The name of the result that {@link Inference#combine} adds. */
  public static final String COMBINED = "combined";

  /** Bytes per draw and set while draws are ranked: values, their sorted copies and the counts. */
  private static final int RANKING_BYTES = 48;

  /** The operations that a plot of an exact distribution is worth. */
  private static final double PLOT_COST = 1e9;

  private final Plan plan;
  private final Resources resources;
  private final SharedCache cache;
  private final DrawSchedule schedule;

  public Analysis(Plan plan, Resources resources) {
    this(plan, resources, new SharedCache());
  }

  /** Shares what methods cache with other analyses of the same sizes. */
  public Analysis(Plan plan, Resources resources, SharedCache cache) {
    this.plan = plan;
    this.resources = resources;
    this.cache = cache;
    Inference inference = plan.inference();
    boolean draws = plan.steps().stream().anyMatch(plan::draws);
    StoppingRule stopping = draws ? inference.stopping() : StoppingRule.fixed(1);
    schedule =
        inference.choice() == Inference.Null.GAUSSIAN
            ? DrawSchedule.random(hypothesis(), stopping, seed(), workers())
            : DrawSchedule.of(hypothesis(), stopping, seed(), workers());
    Memory.require(rankingBytes(1), "ranking " + schedule.total() + " draws");
  }

  @Override
  public Hypothesis hypothesis() {
    return plan.hypothesis();
  }

  @Override
  public Settings settings() {
    return plan.settings();
  }

  @Override
  public long seed() {
    return plan.specification().seed();
  }

  @Override
  public double alpha() {
    return plan.specification().alpha();
  }

  @Override
  public Backend backend() {
    return resources.backend();
  }

  @Override
  public Workers workers() {
    return resources.workers();
  }

  @Override
  public SharedCache cache() {
    return cache;
  }

  public Plan plan() {
    return plan;
  }

  public Progress progress() {
    return resources.progress();
  }

  public DrawSchedule schedule() {
    return schedule;
  }

  /** Returns the memory that joint inference takes for a block of so many sets. */
  public double rankingBytes(int sets) {
    long perSet = Double.BYTES + (long) Integer.BYTES * (plan.steps().size() + 1);
    return plan.inference().joint()
        ? (double) schedule.total() * (RANKING_BYTES + sets * perSet)
        : 0;
  }

  /** Returns the result of each step, and last the combined one if it was asked for. */
  public List<Result> run(Data data, Diagnostics.Depth depth, BatchSource source) {
    return run(List.of(data), List.of(Map.of()), depth, progress(), source).get(0);
  }

  /** Returns the results of each set. Progress is the caller's to report. */
  public List<List<Result>> run(List<Data> sets, Diagnostics.Depth depth) {
    return run(
        sets,
        Collections.nCopies(sets.size(), Map.of()),
        depth,
        (stage, done, total) -> progress().poll(),
        BatchSource.LOCAL);
  }

  /**
   * Returns the results of each set, of which those {@code known}, by method, need no data. It
   * reports the draws of each method to a listener.
   */
  public List<List<Result>> run(
      List<Data> sets,
      List<Map<String, Result>> known,
      Diagnostics.Depth depth,
      Progress progress,
      BatchSource source) {
    PValues pValues = new PValues(hypothesis(), alpha(), depth);
    List<List<Result>> results = new ArrayList<>();
    for (int i = 0; i < sets.size(); i++) {
      results.add(new ArrayList<>());
    }
    for (Plan.Step step : plan.steps()) {
      List<PreparedTest> tests = new ArrayList<>();
      List<List<Result>> owners = new ArrayList<>();
      for (int i = 0; i < sets.size(); i++) {
        Result found = known.get(i).get(step.method().name());
        if (found != null) {
          results.get(i).add(found);
          continue;
        }
        progress.update(step.method().name(), 0, schedule.total());
        try {
          tests.add(prepare(step, sets.get(i)));
          owners.add(results.get(i));
        } catch (Refusal refusal) {
          results
              .get(i)
              .add(Result.untested(step.method().name(), step.source(), refusal.reason()));
        }
      }
      List<Result> tested =
          tests.isEmpty() ? List.of() : test(step, tests, pValues, progress, source);
      for (int i = 0; i < tested.size(); i++) {
        owners.get(i).add(tested.get(i));
      }
    }
    if (plan.inference().combine()) {
      for (List<Result> set : results) {
        set.add(pValues.combined(set));
      }
    }
    return results;
  }

  private PreparedTest prepare(Plan.Step step, Data data) {
    Refusal.throwIfPresent(step.method().obstacle(hypothesis(), data.features(), settings()));
    return step.method().prepare(data, this);
  }

  private List<Result> test(
      Plan.Step step,
      List<PreparedTest> tests,
      PValues pValues,
      Progress progress,
      BatchSource source) {
    boolean joint = plan.inference().joint();
    double[] observed;
    List<ExceedanceCounter> counters = List.of();
    SmallPValues small = new SmallPValues(this, tests, progress);
    try (Resampler resampler = resampler(step, tests, progress)) {
      observed = resampler.observed();
      if (plan.draws(step)) {
        resampler.beforeCounting(small::watch);
        counters = resampler.run(schedule, keptDraws(pValues.depth()), joint, source);
      } else if (pValues.depth() == Diagnostics.Depth.FIGURES && canShowNull(step)) {
        DrawSchedule shown =
            DrawSchedule.of(
                hypothesis(), StoppingRule.fixed(PValues.PLOTTED_DRAWS), seed(), workers());
        counters = resampler.run(shown, PValues.PLOTTED_DRAWS, false, BatchSource.LOCAL);
      }
    }
    List<Result> results = new ArrayList<>();
    for (int i = 0; i < tests.size(); i++) {
      PreparedTest test = tests.get(i);
      ExceedanceCounter counter = counters.isEmpty() ? null : counters.get(i);
      Result result;
      if (Double.isNaN(observed[i])) {
        String note =
            "the fit to the observed data is singular or did not converge; use another method, such as ";
        result =
            Result.untested(
                step.method().name(),
                step.source(),
                note + (hypothesis().isOneSample() ? "path-runs" : "energy"));
      } else if (counter == null || step.route() == Plan.Route.FORMULA) {
        result =
            pValues.closedForm(
                step, test, observed[i], counter == null ? new double[0] : counter.kept());
      } else {
        result = pValues.resampled(step, test, counter, schedule, small.outcome(i));
      }
      results.add(
          joint && counter != null && result.tested()
              ? result.with(DrawRanks.of(counter, test.statistic()))
              : result);
    }
    return results;
  }

  /**
   * An exact distribution is that of the permutations, so a plot can show it by draws if they are
   * cheap.
   */
  private boolean canShowNull(Plan.Step step) {

    return step.source() == NullDistribution.EXACT
        && step.method()
                .cost(hypothesis(), hypothesis().samples(), PValues.PLOTTED_DRAWS, settings())
            < PLOT_COST;
  }

  private int keptDraws(Diagnostics.Depth depth) {
    if (plan.inference().joint()) {
      return (int) schedule.total();
    }
    // Enumerated draws come in order, so only all of them show the null distribution.
    int plotted = schedule.enumerated() ? 100 * PValues.PLOTTED_DRAWS : PValues.PLOTTED_DRAWS;
    return depth == Diagnostics.Depth.FIGURES
            && (!schedule.enumerated() || schedule.total() <= plotted)
        ? plotted
        : 0;
  }

  private Resampler resampler(Plan.Step step, List<PreparedTest> tests, Progress progress) {
    String name = step.method().name();
    List<Statistic> statistics = new ArrayList<>();
    for (PreparedTest test : tests) {
      statistics.add(test.statistic());
    }
    Resampler resampler = new Resampler(name, statistics, this, progress);
    if (step.source() != NullDistribution.GAUSSIAN || hypothesis().rotates()) {
      return resampler;
    }
    try (resampler) {
      return new Resampler(
          name,
          tests.stream().<Statistic>map(PreparedTest::gaussian).toList(),
          resampler.observed(),
          this,
          progress);
    }
  }

  /**
   * Returns the values of some batches of one step, as a {@link BatchSource} elsewhere needs them.
   */
  public List<double[]> values(Data data, String method, int fromBatch, int toBatch) {
    Plan.Step step =
        plan.steps().stream()
            .filter(s -> s.method().name().equals(method))
            .findFirst()
            .orElseThrow();
    try (Resampler resampler = resampler(step, List.of(prepare(step, data)), Progress.NONE)) {
      return IntStream.range(fromBatch, toBatch)
          .mapToObj(batch -> resampler.values(schedule, batch, plan.inference().joint()))
          .toList();
    }
  }
}
