package io.widestat.engine.internal.power;

import io.widestat.kernels.internal.arrays.Slab;
import io.widestat.kernels.internal.draws.CounterRandom;
import java.util.List;
import java.util.function.Function;

/**
 * A cell with the way to draw its data.
 *
 * @param sampler a pure function of the stream, which lists the samples group by group
 */
public record Experiment(GridCell cell, Function<CounterRandom, Slab> sampler) {
  /** Draws each group from its own population. */
  public static Experiment simulated(GridCell cell, List<Population> populations) {
    return new Experiment(
        cell,
        random -> {
          RandomVariates noise = new RandomVariates(random);
          int samples = cell.samples();
          double[] sample = new double[cell.features()];
          double[] values = new double[samples * sample.length];
          int i = 0;
          for (int group = 0; group < cell.sizes().size(); group++) {
            for (int end = i + cell.sizes().get(group); i < end; i++) {
              populations.get(group).draw(sample, noise);
              for (int k = 0; k < sample.length; k++) {
                values[k * samples + i] = sample[k];
              }
            }
          }
          return new Slab(samples, sample.length, values);
        });
  }
}
