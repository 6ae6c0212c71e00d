package io.widestat.engine.internal.power;

import io.widestat.engine.internal.study.design.GroupedMessages;
import io.widestat.host.internal.analysis.Analysis;
import io.widestat.host.internal.analysis.Inference;
import io.widestat.host.internal.analysis.Plan;
import io.widestat.host.internal.analysis.Resources;
import io.widestat.host.internal.analysis.Specification;
import io.widestat.host.internal.data.Refusal;
import io.widestat.host.internal.methods.Diagnostics;
import io.widestat.host.internal.methods.NullDistribution;
import io.widestat.host.internal.resampling.Progress;
import io.widestat.host.internal.resampling.StoppingRule;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Estimates how often each method rejects in each cell.
 *
 * <p>A test with m − 1 draws rejects exactly when fewer than H = ⌊alpha m⌋ of them are exceedances,
 * so stopping at the H-th changes no decision (Silva, Assunção and Costa 2009).
 *
 * @param shortcut whether a fixed number of draws stops in that way
 */
public record PowerStudy(Specification specification, int repetitions, boolean shortcut) {
  /** With 1,000 arrangements the usual levels are met exactly, and little power is lost. */
  public static final StoppingRule STOPPING = StoppingRule.fixed(999);

  public PowerStudy {
    if (specification.inference().tail()) {
      throw new Refusal(
          "a power study counts rejections by its draws; leave out {@option tail}, and for a small level raise {@option permutations}");
    }
  }

  /** Runs the experiments. Every refusal of a size comes before the first repetition. */
  public PowerResult run(List<Experiment> experiments, Resources resources) {
    Progress progress = resources.progress();
    Repetitions runner = new Repetitions(repetitions, resources.backend(), resources.workers());
    GroupedMessages warnings = new GroupedMessages();
    long sizes = experiments.stream().map(experiment -> size(experiment.cell())).distinct().count();
    List<Optional<Plan>> plans = new ArrayList<>();
    for (Experiment experiment : experiments) {
      Optional<Plan> plan = plan(experiment.cell(), warnings);
      plan.ifPresent(fitted -> runner.atOnce(experiment.cell(), fitted));
      plans.add(plan);
    }
    long total = repetitions * plans.stream().filter(Optional::isPresent).count();
    Refusal.unless(total > 0, String.join("; ", warnings.lines(sizes, ": ")));
    AtomicLong done = new AtomicLong();
    List<PowerResult.Row> rows = new ArrayList<>();
    for (int i = 0; i < plans.size(); i++) {
      if (plans.get(i).isPresent()) {
        GridCell cell = experiments.get(i).cell();
        Runnable step = () -> progress.update("repetitions", done.incrementAndGet(), total);
        for (Decisions decisions : decide(experiments.get(i), plans.get(i).get(), runner, step)) {
          rows.add(decisions.row(cell, repetitions));
          decisions.remarks().forEach(text -> warnings.add(text, size(cell)));
        }
      }
    }
    return new PowerResult(
        specification.seed(),
        specification.alpha(),
        repetitions,
        resources.backend().id(),
        warnings.lines(sizes, ": "),
        rows);
  }

  private boolean stopsEarly() {
    Inference asked = specification.inference();
    return shortcut
        && !asked.joint()
        && asked.stopping().exceedances() == 0
        && asked.stopping().most() != StoppingRule.ALL;
  }

  /** A method that cannot test this many features is left out of the cell, even if it was named. */
  private Optional<Plan> plan(GridCell cell, GroupedMessages warnings) {
    Inference inference = specification.inference();
    if (stopsEarly()) {
      int most = inference.stopping().most();
      int exceedances = (int) Math.max(1, Decisions.allowed(specification.alpha(), most + 1L));
      inference = Inference.of(inference.choice(), new StoppingRule(most, exceedances));
    }
    Plan lenient =
        Plan.of(specification.with(inference), cell.hypothesis(), false).lenient().onePart();
    int[] features = new int[repetitions];
    Arrays.fill(features, cell.features());
    try {
      Plan fitted = lenient.forFeatures(cell.features()).forSets(features);
      fitted.warnings().forEach(text -> warnings.add(text, size(cell)));
      return Optional.of(fitted);
    } catch (Refusal refusal) {
      warnings.add(refusal.reason(), size(cell));
      return Optional.empty();
    }
  }

  private List<Decisions> decide(
      Experiment experiment, Plan plan, Repetitions runner, Runnable step) {
    List<Decisions> methods = new ArrayList<>();
    for (Plan.Step planned : plan.steps()) {
      methods.add(
          new Decisions(
              planned.method().name(), planned.source(), specification.alpha(), stopsEarly()));
    }
    if (plan.inference().combine()) {
      methods.add(
          new Decisions(
              Analysis.COMBINED, NullDistribution.PERMUTATION, specification.alpha(), false));
    }
    boolean allDraws = plan.inference().stopping().exceedances() == 0;
    runner.run(
        experiment,
        plan,
        Diagnostics.Depth.ROW,
        (results, index) -> {
          for (int m = 0; m < methods.size(); m++) {
            methods.get(m).add(results.get(m), allDraws);
          }
          step.run();
        });
    return methods;
  }

  private static String size(GridCell cell) {
    return "n = " + cell.sizesText() + ", d = " + cell.features();
  }
}
