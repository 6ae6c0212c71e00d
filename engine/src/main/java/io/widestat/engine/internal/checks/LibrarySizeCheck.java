package io.widestat.engine.internal.checks;

import io.widestat.engine.internal.request.StudyOptions.Transform;
import io.widestat.engine.internal.study.RawSamples;
import io.widestat.engine.internal.study.values.LibrarySizes;
import java.util.Arrays;
import java.util.Optional;

/**
 * One group was sequenced deeper. Dividing by the library size does not undo that: the log of a
 * small count is noisier and more biased, so the groups differ in both spread and mean.
 */
final class LibrarySizeCheck implements Check {
  private static final double LEAST_RATIO = 1.25;

  @Override
  public Optional<String> warning(Evidence evidence) {
    RawSamples raw = evidence.raw();
    if (raw == null
        || evidence.study().genotypes()
        || raw.transforms().isEmpty()
        || raw.transforms().contains(Transform.THIN)) {
      return Optional.empty();
    }
    LibrarySizes known = raw.librarySizes();
    double[] totals = known != null ? known.totals() : raw.statistics().totals();
    double[] logs = new double[totals.length];
    Arrays.setAll(logs, i -> Math.log(totals[i]));
    Grouping grouping = Grouping.of(evidence);
    return grouping
        .difference(logs, Math.log(LEAST_RATIO), LEVEL, 1)
        .filter(found -> known != null || ValueKind.of(raw.statistics().raw()) == ValueKind.COUNTS)
        .map(
            found ->
                "library sizes differ by group: those of "
                    + grouping.name(found.higher())
                    + (known != null ? " are " : " are about ")
                    + Math.round(10 * Math.exp(found.size())) / 10.0
                    + " times those of "
                    + grouping.name(found.lower())
                    + ", and depth alone can make the groups differ"
                    + (known != null ? " even after scaling" : "")
                    + "; use {@option transform thin,tmm}");
  }
}
