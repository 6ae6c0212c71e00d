package io.widestat.engine.internal.run;

import io.widestat.engine.internal.checkpoint.Checkpoint;
import io.widestat.engine.internal.checkpoint.CheckpointRequest;
import io.widestat.engine.internal.checkpoint.Fingerprint;
import io.widestat.engine.internal.checks.Checks;
import io.widestat.engine.internal.checks.Evidence;
import io.widestat.engine.internal.result.Figures;
import io.widestat.engine.internal.result.Outcome;
import io.widestat.engine.internal.study.Study;
import io.widestat.engine.internal.study.sets.FeatureSets;
import io.widestat.host.internal.analysis.Plan;
import io.widestat.host.internal.analysis.Resources;
import io.widestat.host.internal.analysis.Result;
import io.widestat.host.internal.analysis.Specification;
import io.widestat.host.internal.data.Refusal;
import io.widestat.host.internal.methods.Setting;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs a specification on a study, for the command line and the library alike.
 *
 * @param checkpoint says where the work of a plan is saved, if it is
 */
public record Runner(
    Specification specification,
    Resources resources,
    Executor executor,
    @Nullable Function<Plan, CheckpointRequest> checkpoint) {

  /** Runs in this process, and saves nothing. */
  public Runner(Specification specification, Resources resources) {
    this(specification, resources, Executor.LOCAL, null);
  }

  public Outcome run(Study study, Scope scope) {
    if (!study.comparisons().isEmpty()) {
      return Hypotheses.test(study, scope, this);
    }
    study.expect(specification.settings().get(Setting.METRIC));
    return scope.test(
        study, Plan.of(specification, study.hypothesis(), scope instanceof Screen).parts(), this);
  }

  /** Returns the runner of one part of this run, whose work is saved apart. */
  Runner within(String part) {
    Function<Plan, CheckpointRequest> whole = checkpoint;
    return new Runner(
        specification,
        resources,
        executor,
        whole == null ? null : plan -> whole.apply(plan).within(part));
  }

  /** Returns the runner of the plan with this index. */
  Runner ofPlan(int index) {
    return index == 0 ? this : within("methods-" + (index + 1));
  }

  /** Returns the open checkpoint of a plan, or null if nothing is saved. */
  @Nullable Checkpoint open(Plan plan, Supplier<Fingerprint> fingerprint) {
    try {
      return checkpoint == null ? null : Checkpoint.open(checkpoint.apply(plan), fingerprint.get());
    } catch (Refusal refusal) {
      throw Refusal.ofRun(refusal.reason());
    }
  }

  /** Assembles what a scope has found, between the study's warnings and the checks'. */
  Outcome outcome(
      Study study,
      @Nullable FeatureSets sets,
      long features,
      List<String> warnings,
      List<Result> results,
      List<Figures> figures,
      double backgroundRSquared) {
    List<String> all = new ArrayList<>(study.warnings());
    all.addAll(warnings);
    all.addAll(
        Checks.warnings(new Evidence(specification, study, sets, results, backgroundRSquared)));
    return new Outcome(
        specification,
        Outcome.Subject.of(study, features),
        executor.device(resources.backend()),
        all.stream().distinct().toList(),
        results,
        figures,
        backgroundRSquared,
        List.of());
  }
}
