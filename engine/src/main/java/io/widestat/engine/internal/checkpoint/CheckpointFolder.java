package io.widestat.engine.internal.checkpoint;

import io.widestat.engine.internal.output.CellFormat;
import io.widestat.engine.internal.request.Request;
import io.widestat.host.internal.analysis.MethodSelection;
import io.widestat.host.internal.analysis.Plan;
import io.widestat.host.internal.analysis.Specification;
import io.widestat.host.internal.design.Design;
import io.widestat.host.internal.methods.Setting;
import io.widestat.host.internal.resampling.StoppingRule;
import io.widestat.kernels.internal.Precision;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** Where the work of a request is saved. Each further hypothesis and plan has a subfolder. */
public record CheckpointFolder(Path folder, Request request, Precision precision) {
  private static final String HYPOTHESIS = "hypothesis-";

  /** Refuses the folder of one hypothesis to a run of many, and the reverse. */
  public void requireLayout(boolean many) {
    String[] names = Objects.requireNonNullElse(folder.toFile().list(), new String[0]);
    if (Stream.of(names)
        .anyMatch(name -> many ? name.equals(Checkpoint.HEADER) : name.startsWith(HYPOTHESIS))) {
      throw Checkpoint.mismatch(
          folder,
          "it was made %s {@option by}, {@option pairwise} or {@option reference}"
              .formatted(many ? "without" : "with"));
    }
  }

  /** Returns the subfolder of a hypothesis, by its number from 1. */
  public CheckpointFolder ofHypothesis(int number) {
    return new CheckpointFolder(folder.resolve(HYPOTHESIS + number), request, precision);
  }

  /** Opens the checkpoint of the plan with this index. */
  public Checkpoint open(int index, Plan plan, Fingerprint data) {
    return Checkpoint.open(
        index == 0 ? folder : folder.resolve("methods-" + (index + 1)), data, options(plan, data));
  }

  /**
   * Migrates a checkpoint of {@code all} from before that had the linear models: it goes on without
   * them.
   */
  public Plan resumed(Plan plan) {
    Map<String, String> added = new HashMap<>();
    List<Plan.Step> others = new ArrayList<>();
    for (Plan.Step step : plan.steps()) {
      if (step.method().tests(Design.LINEAR)) {
        added.put(
            step.method().name(),
            "the checkpoint was begun without it; name it in {@option method} to run it");
      } else {
        others.add(step);
      }
    }
    boolean older =
        plan.kind() == MethodSelection.Kind.ALL
            && Checkpoint.header(folder).contains(methods(others));
    return older && plan.parts().size() == 1 ? plan.without(added) : plan;
  }

  private static String methods(List<Plan.Step> steps) {
    return "method " + String.join(",", steps.stream().map(step -> step.method().name()).toList());
  }

  /** Returns whatever changes the result besides the data, as lines of the stored format. */
  private List<String> options(Plan plan, Fingerprint data) {
    Specification specification = plan.specification();
    StoppingRule stopping = plan.inference().stopping();
    List<String> lines = new ArrayList<>();
    lines.add("command " + (request.sets() == null ? "test" : "screen"));
    lines.add(methods(plan.steps()));
    lines.add("null " + Setting.word(plan.inference().choice()));
    lines.add("permutations " + (stopping.most() == StoppingRule.ALL ? "all" : stopping.most()));
    lines.add("sequential " + (stopping.exceedances() == 0 ? "off" : stopping.exceedances()));
    lines.add("combine " + plan.inference().combine());
    lines.add("fwer " + plan.inference().fwer());
    if (plan.inference().tail()) {
      lines.add("tail " + CellFormat.full(plan.inference().tailFloor()));
    }
    lines.add("seed " + specification.seed());
    lines.add("alpha " + CellFormat.full(specification.alpha()));
    plan.settings()
        .texts()
        .forEach((name, text) -> lines.add(name + " " + text.toLowerCase(Locale.ROOT)));
    lines.add("precision " + Setting.word(precision));
    lines.add("top-features " + specification.topFeatures());
    lines.addAll(FurtherMembers.of(request));
    lines.addAll(FurtherMembers.of(data.hypothesis()));
    return lines;
  }
}
