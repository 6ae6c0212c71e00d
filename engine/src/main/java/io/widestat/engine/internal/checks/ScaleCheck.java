package io.widestat.engine.internal.checks;

import io.widestat.engine.internal.study.RawSamples;
import java.util.Optional;

/** Counts or intensities that are tested as they are, not on a log scale. */
final class ScaleCheck implements Check {
  @Override
  public Optional<String> warning(Evidence evidence) {
    RawSamples raw = evidence.raw();
    if (raw == null || !raw.transforms().isEmpty() || evidence.study().genotypes()) {
      return Optional.empty();
    }
    String effect = ", so the few largest features decide each test and hide changes in the rest";
    return switch (ValueKind.of(raw.statistics().raw())) {
      case COUNTS ->
          Optional.of(
              "the values look like counts, and are not on a log scale"
                  + effect
                  + "; use {@option transform tmm} for reads, or else {@option transform log2}");
      case SKEWED ->
          Optional.of(
              "the values are positive and strongly skewed, as if not on a log scale"
                  + effect
                  + "; use {@option transform log2}, or {@option transform tmm} for estimated counts");
      case OTHER -> Optional.empty();
    };
  }
}
