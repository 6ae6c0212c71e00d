package io.widestat.bench.internal.simulation;

import io.widestat.engine.internal.power.Experiment;
import io.widestat.engine.internal.power.GridCell;
import io.widestat.engine.internal.power.Population;
import io.widestat.engine.internal.power.PowerResult;
import io.widestat.engine.internal.power.PowerStudy;
import io.widestat.engine.internal.power.RandomVariates;
import io.widestat.engine.internal.power.RejectionRate;
import io.widestat.engine.internal.power.Repetitions;
import io.widestat.host.internal.analysis.Plan;
import io.widestat.host.internal.analysis.Resources;
import io.widestat.host.internal.analysis.Result;
import io.widestat.host.internal.methods.Diagnostics;
import io.widestat.host.internal.resampling.Progress;
import io.widestat.kernels.internal.Backend;
import io.widestat.kernels.internal.arrays.Slab;
import io.widestat.kernels.internal.draws.CounterRandom;
import io.widestat.kernels.internal.threads.Workers;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Where the simulations run.
 *
 * @param effort multiplies every number of repetitions
 * @param data the folder of the benchmark data sets
 */
public record SimulationContext(
    long seed, double effort, Path data, Backend backend, Workers workers) {
  /** Returns groups of n samples, one from each population. The name makes the seed. */
  public static Experiment simulated(String name, int n, int d, Population... groups) {
    return Experiment.simulated(
        new GridCell(name, "", 0, Collections.nCopies(groups.length, n), d), List.of(groups));
  }

  /**
   * Returns groups whose samples come, in order, from these populations in exactly these numbers.
   */
  public static Experiment inParts(GridCell cell, List<Integer> counts, Population... parts) {
    GridCell finer = new GridCell(cell.scenario(), "", 0, counts, cell.features());
    return new Experiment(cell, Experiment.simulated(finer, List.of(parts)).sampler());
  }

  /** Returns the same data sets with each feature replaced by its ranks over the samples. */
  public static Experiment ranked(Experiment values) {
    return new Experiment(values.cell(), values.sampler().andThen(SimulationContext::ranks));
  }

  /** Continuous values have no ties. */
  private static Slab ranks(Slab slab) {
    int samples = slab.samples();
    double[] ranks = new double[samples * slab.features()];
    double[] sorted = new double[samples];
    for (int k = 0; k < slab.features(); k++) {
      slab.copyFeature(k, sorted, 0);
      Arrays.sort(sorted);
      for (int i = 0; i < samples; i++) {
        ranks[k * samples + i] = Arrays.binarySearch(sorted, slab.get(i, k));
      }
    }
    return new Slab(samples, slab.features(), ranks);
  }

  public int repetitions(int usual) {
    return (int) Math.max(2, Math.round(effort * usual));
  }

  /** Returns random numbers for what a setting draws once. */
  public RandomVariates noise(String name) {
    return new RandomVariates(new CounterRandom(seed, name, 0));
  }

  /** Cells are independent of each other, and procedures see the same data. */
  private long seed(GridCell cell) {
    return new CounterRandom(
            seed, cell.scenario() + cell.alternative() + cell.sizes(), cell.features())
        .nextLong();
  }

  /** Returns each method's power; that of the randomised test where the procedure gives it. */
  public Map<String, MonteCarloEstimate> powers(
      Experiment experiment, int usual, Procedure... procedures) {
    int count = repetitions(usual);
    Map<String, MonteCarloEstimate> powers = new LinkedHashMap<>();
    for (Procedure procedure : procedures) {
      PowerResult result =
          new PowerStudy(
                  procedure.specification().withSeed(seed(experiment.cell())),
                  count,
                  procedure.decision() != Procedure.Decision.RANDOMISED)
              .run(List.of(experiment), new Resources(backend, workers, Progress.NONE));
      for (PowerResult.Row row : result.rows()) {
        RejectionRate rate =
            procedure.decision() == Procedure.Decision.BY_P_VALUE
                ? row.power()
                : Objects.requireNonNullElse(row.randomised(), row.power());
        powers.put(
            row.method() + procedure.suffix(), MonteCarloEstimate.share(rate.estimate(), count));
      }
    }
    return powers;
  }

  /** Returns the results of each repetition. */
  public List<List<Result>> results(Experiment experiment, int usual, Procedure procedure) {
    return repeat(experiment, repetitions(usual), procedure);
  }

  /** Returns the results on one data set. */
  public List<Result> once(Experiment experiment, Procedure procedure) {
    return repeat(experiment, 1, procedure).get(0);
  }

  private List<List<Result>> repeat(Experiment experiment, int count, Procedure procedure) {
    GridCell cell = experiment.cell();
    List<List<Result>> results = new ArrayList<>(Collections.nCopies(count, List.of()));
    new Repetitions(results.size(), backend, workers)
        .run(
            experiment,
            Plan.of(procedure.specification().withSeed(seed(cell)), cell.hypothesis(), false),
            Diagnostics.Depth.FULL,
            (result, index) -> results.set(index, result));
    return results;
  }
}
