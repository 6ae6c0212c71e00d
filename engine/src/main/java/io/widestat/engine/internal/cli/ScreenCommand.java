package io.widestat.engine.internal.cli;

import io.widestat.engine.internal.run.Scope;
import io.widestat.engine.internal.run.Screen;
import io.widestat.engine.internal.study.sets.FeatureSets;
import io.widestat.engine.internal.study.sets.SetMatching;
import io.widestat.host.internal.analysis.Specification;
import io.widestat.host.internal.data.Refusal;
import io.widestat.host.internal.resampling.StoppingRule;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(description = "Run the same tests on each feature set, and rank the sets.")
final class ScreenCommand extends AnalysisCommand {
  @Option(
      names = "--sets",
      paramLabel = "FILE",
      required = true,
      order = -2,
      description = "The feature sets: GMT, GMX, GRP or a two-column table.")
  Path sets = Path.of("");

  @Option(
      names = "--min-size",
      paramLabel = "N",
      order = -2,
      description = "Leave out sets with fewer features present (default 10).")
  int minSize = SetMatching.MIN_SIZE;

  @Option(
      names = "--max-size",
      paramLabel = "N",
      order = -2,
      description = "Leave out sets with more features present (default 500).")
  int maxSize = SetMatching.MAX_SIZE;

  @Option(
      names = "--fwer",
      order = -2,
      description =
          "Add Westfall-Young family-wise p-values; every set then gets every permutation.")
  boolean fwer;

  @Override
  Specification specification(int topFeatures, boolean figures) {
    if (minSize < 1 || maxSize < minSize) {
      throw new Refusal(
          "--min-size %s and --max-size %s admit no set; use 1 <= --min-size <= --max-size"
              .formatted(minSize, maxSize));
    }
    return methods.specification(StoppingRule.SCREEN, fwer, topFeatures, figures);
  }

  @Override
  Path sets() {
    return sets;
  }

  @Override
  Scope scope(List<String> notes) {
    return new Screen(
        study -> {
          FeatureSets matched = SetMatching.collect(study, sets, minSize, maxSize);
          notes.addAll(matched.notes());
          return matched;
        });
  }
}
