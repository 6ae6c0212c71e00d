package io.widestat.host.internal.methods.path;

import io.widestat.host.internal.data.Memory;
import io.widestat.host.internal.design.Hypothesis;
import io.widestat.host.internal.methods.Setting;
import java.util.Optional;

/** How a path is found. */
enum PathSearch {
  /** By the heuristic of the test's paper. */
  GREEDY,
  /** The shortest of all paths. */
  EXACT;

  static final Setting<PathSearch> SETTING =
      Setting.choice(
          "path",
          "greedy (default), or exact: the shortest path, for at most "
              + ShortestPath.MOST_SAMPLES
              + " samples.",
          GREEDY);

  /** Refuses a design that is too large for this search. */
  Optional<String> obstacle(Hypothesis hypothesis) {
    if (this == GREEDY) {
      return Optional.empty();
    }
    if (hypothesis.samples() > ShortestPath.MOST_SAMPLES) {
      return Optional.of(
          "{@option path exact} takes at most %s samples, and there are %s; use {@option path greedy}, whose p-value is just as exact"
              .formatted(ShortestPath.MOST_SAMPLES, hypothesis.samples()));
    }
    return Memory.shortage(ShortestPath.bytes(hypothesis.samples()), "{@option path exact}");
  }

  /** Returns roughly the operations of the search. */
  double cost(int samples) {
    return this == GREEDY
        ? 10.0 * samples * samples
        : Math.scalb((double) samples * samples, samples);
  }
}
