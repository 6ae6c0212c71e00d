package io.widestat.engine.internal.power;

import io.widestat.host.internal.analysis.Analysis;
import io.widestat.host.internal.analysis.FeaturePass;
import io.widestat.host.internal.analysis.Plan;
import io.widestat.host.internal.analysis.Resources;
import io.widestat.host.internal.analysis.Result;
import io.widestat.host.internal.data.Data;
import io.widestat.host.internal.data.Memory;
import io.widestat.host.internal.data.Refusal;
import io.widestat.host.internal.methods.DataRequirements;
import io.widestat.host.internal.methods.Diagnostics;
import io.widestat.host.internal.methods.SharedCache;
import io.widestat.host.internal.resampling.Progress;
import io.widestat.kernels.internal.Backend;
import io.widestat.kernels.internal.BatchSource;
import io.widestat.kernels.internal.arrays.Slab;
import io.widestat.kernels.internal.draws.CounterRandom;
import io.widestat.kernels.internal.threads.Workers;
import java.util.List;
import java.util.function.ObjIntConsumer;

/**
 * Runs a plan on fresh data again and again, in parallel. Repetition r is a function of the seed
 * and r alone: not of the threads, nor of the other cells of a grid.
 *
 * @param count how many
 */
public record Repetitions(int count, Backend backend, Workers workers) {
  /** The most repetitions of one cell. */
  public static final int LIMIT = 1_000_000;

  /** The data, the kernels' packed copy, and a method's own. */
  private static final int COPIES_OF_VALUES = 3;

  /** Returns how many repetitions fit the heap at once, or refuses if none does. */
  int atOnce(GridCell cell, Plan plan) {
    double values = (double) cell.samples() * cell.features();
    String shape = cell.samples() + " samples x " + cell.features() + " features";
    Refusal.unless(
        cell.samples() <= Memory.MAX_SAMPLES && values < Integer.MAX_VALUE - 16,
        shape
            + " are past the limits of "
            + Memory.MAX_SAMPLES
            + " samples and 2^31 values; lower {@option n} or {@option d}");
    double bytes =
        COPIES_OF_VALUES * Double.BYTES * values
            + FeaturePass.bytes(cell.samples(), plan.needs(false));
    Memory.require(bytes, "a repetition with " + shape);
    return (int) Math.min(workers.threads(), Memory.budget() / bytes);
  }

  /**
   * Hands each repetition's results to the sink with its index, from any thread and in any order.
   */
  public void run(
      Experiment experiment,
      Plan plan,
      Diagnostics.Depth depth,
      ObjIntConsumer<List<Result>> sink) {
    DataRequirements needs = plan.needs(false);
    SharedCache cache = new SharedCache();
    long seed = plan.specification().seed();
    Resources resources = new Resources(backend, workers, Progress.NONE);
    workers.forEach(
        count,
        atOnce(experiment.cell(), plan),
        index -> {
          Slab values = experiment.sampler().apply(new CounterRandom(seed, "repetition", index));
          long own = new CounterRandom(seed, "seed of a repetition", index).nextLong();
          Analysis analysis =
              new Analysis(plan.with(plan.specification().withSeed(own)), resources, cache);
          Data data = FeaturePass.of(values, needs, backend);
          sink.accept(analysis.run(data, depth, BatchSource.LOCAL), index);
        });
  }
}
