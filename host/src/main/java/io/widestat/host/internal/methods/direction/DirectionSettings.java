package io.widestat.host.internal.methods.direction;

import io.widestat.host.internal.data.Memory;
import io.widestat.host.internal.data.Refusal;
import io.widestat.host.internal.methods.Setting;
import io.widestat.host.internal.methods.Settings;
import io.widestat.kernels.internal.DirectionProblem.Direction;
import java.util.Optional;

/** The options and limits that the methods of this package share. */
final class DirectionSettings {
  /** The most samples of a DWD or SVM fit: preparing one takes up to N³ steps. */
  static final int MOST_SAMPLES = 4000;

  private static final double LEAST_PENALTY = 1e-3;

  /** Beyond this the terms of a fit cancel so far that its ties would be left to rounding. */
  private static final double MOST_PENALTY = 1e6;

  /** NaN stands for the default, which depends on the direction. */
  static final Setting<Double> PENALTY =
      new Setting<>(
          "penalty",
          "C",
          "The penalty times the median squared distance between the groups; default 100 for DWD and 1000 for the SVM.",
          Double.class,
          Double.NaN,
          DirectionSettings::parsePenalty);

  private DirectionSettings() {}

  private static double parsePenalty(String text) {
    double penalty =
        text.matches("(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?") ? Double.parseDouble(text) : 0;
    if (penalty < LEAST_PENALTY || penalty > MOST_PENALTY) {
      throw new Refusal("use a number from 0.001 to 1e6");
    }
    return penalty;
  }

  static double penalty(Direction direction, Settings settings) {
    double given = settings.get(PENALTY);
    return !Double.isNaN(given) ? given : direction == Direction.SVM ? 1000 : 100;
  }

  /** Returns the obstacle of a fit to more samples than the limit or the heap allows. */
  static Optional<String> obstacle(Direction direction, int samples, long features) {
    if (direction != Direction.CENTROID && samples > MOST_SAMPLES) {
      return Optional.of(
          "it fits at most %s samples, and there are %s; use centroid-md or energy"
              .formatted(MOST_SAMPLES, samples));
    }
    double rank = direction == Direction.CENTROID ? 0 : Math.min(samples, features);
    // The distances, a Gram matrix and the sorted pairs; then the factors and their rotation.
    return Memory.shortage(
        Double.BYTES * (2.5 * samples * samples + 4 * samples * rank + 4 * rank * rank),
        "a direction through " + samples + " samples");
  }

  /** Returns roughly the operations that the fits to these samples take, with their preparation. */
  static double cost(Direction direction, double samples, long features, double fits) {
    double rank = Math.min(samples, (double) features);
    return switch (direction) {
      case CENTROID -> fits * samples * samples;
      case DWD -> 15 * samples * rank * rank + fits * 12 * samples * (4 * rank + 40);
      case SVM -> (3 + 3 * fits) * samples * samples * (rank + 4);
    };
  }
}
