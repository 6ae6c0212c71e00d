package io.widestat.bench.internal.designs;

import io.widestat.bench.internal.simulation.SimulationContext;
import io.widestat.host.internal.analysis.Analysis;
import io.widestat.host.internal.analysis.FeaturePass;
import io.widestat.host.internal.analysis.Inference;
import io.widestat.host.internal.analysis.MethodSelection;
import io.widestat.host.internal.analysis.Plan;
import io.widestat.host.internal.analysis.Resources;
import io.widestat.host.internal.analysis.Result;
import io.widestat.host.internal.analysis.Specification;
import io.widestat.host.internal.data.Data;
import io.widestat.host.internal.data.Refusal;
import io.widestat.host.internal.design.Levels;
import io.widestat.host.internal.methods.Diagnostics;
import io.widestat.host.internal.resampling.Progress;
import io.widestat.host.internal.resampling.StoppingRule;
import io.widestat.kernels.internal.BatchSource;
import io.widestat.kernels.internal.arrays.Slab;
import io.widestat.kernels.internal.draws.CounterRandom;
import java.util.List;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Counts how often tests reject at the 5% level, over fresh studies. */
final class Rejections {
  /** With 199 draws the level is met exactly, and the tenth exceedance rules out a rejection. */
  private static final StoppingRule STOPPING = new StoppingRule(199, 10);

  private Rejections() {}

  static Specification of(Inference.Null choice, String... methods) {
    return Specification.of(MethodSelection.of(List.of(methods)))
        .with(Inference.of(choice, STOPPING));
  }

  /**
   * Returns the share of rejections for each method of each specification, in turn. A design that
   * is refused, as a small one may be for confounding, is drawn again.
   */
  static double[] shares(
      SimulationContext lab,
      String name,
      int repetitions,
      Function<CounterRandom, ConfoundedStudy.Draw> sampler,
      List<Specification> tests) {
    int count = lab.repetitions(repetitions);
    AtomicIntegerArray rejections =
        new AtomicIntegerArray(
            tests.stream().mapToInt(test -> test.methods().names().size()).sum());
    Resources resources = new Resources(lab.backend(), lab.workers(), Progress.NONE);
    lab.workers()
        .forEach(
            count,
            index -> {
              CounterRandom random = new CounterRandom(lab.seed(), name, index);
              ConfoundedStudy.Draw study = testable(sampler, random);
              Levels levels = study.hypothesis().levels();
              Slab values = levels == null ? study.values() : levels.apply(study.values());
              Data data = null;
              int column = 0;
              for (Specification test : tests) {
                Plan plan = Plan.of(test.withSeed(random.nextLong()), study.hypothesis(), false);
                data =
                    data == null ? FeaturePass.of(values, plan.needs(false), lab.backend()) : data;
                for (Result result :
                    new Analysis(plan, resources)
                        .run(data, Diagnostics.Depth.ROW, BatchSource.LOCAL)) {
                  rejections.addAndGet(column++, result.pValue() <= test.alpha() ? 1 : 0);
                }
              }
            });
    return IntStream.range(0, rejections.length())
        .mapToDouble(i -> (double) rejections.get(i) / count)
        .toArray();
  }

  private static ConfoundedStudy.Draw testable(
      Function<CounterRandom, ConfoundedStudy.Draw> sampler, CounterRandom random) {
    for (int attempt = 0; ; attempt++) {
      try {
        return sampler.apply(random);
      } catch (Refusal refusal) {
        if (attempt == 100) {
          throw refusal;
        }
      }
    }
  }
}
