package io.widestat.host.internal.methods.interdirection;

import io.widestat.host.internal.data.Midranks;
import io.widestat.host.internal.methods.Context;
import io.widestat.host.internal.methods.Diagnostics;
import io.widestat.host.internal.methods.Setting;
import io.widestat.host.internal.methods.Settings;
import io.widestat.kernels.internal.Statistic;
import io.widestat.kernels.internal.arrays.Matrix;
import java.util.List;
import java.util.Optional;

/** Ranks by lift-interdirections, which need no estimate of the samples' shape. */
final class LiftRanking implements Ranking {
  /** The values of {@code --lifts}. */
  private enum Kind {
    SYMMETRISED,
    PLAIN
  }

  private static final int AUTOMATIC = 0;

  /** Up to here, counting all reflections costs about what sampling them does. */
  private static final int LARGEST_EXACT_DIMENSION = 12;

  /** Their noise is then small beside that of choosing the subsets. */
  private static final int SAMPLED_REFLECTIONS = 256;

  private static final Setting<Kind> LIFTS =
      Setting.choice(
          "lifts",
          "Which lift-interdirections rank the samples; default symmetrised.",
          Kind.SYMMETRISED);

  private static final Setting<Integer> REFLECTIONS =
      SignedRankMethod.countOrAll(
          "reflections",
          "Reflections of each hyperplane in symmetrised lifts; default: all up to 12 features, else 256.",
          AUTOMATIC);

  @Override
  public List<Setting<?>> settings() {
    return List.of(LIFTS, REFLECTIONS);
  }

  private static boolean plain(Settings settings) {
    return settings.get(LIFTS) == Kind.PLAIN;
  }

  private static SymmetrisedLifts lifts(HyperplaneSubsets subsets, Settings settings) {
    int automatic =
        subsets.size() <= LARGEST_EXACT_DIMENSION ? HyperplaneSubsets.ALL : SAMPLED_REFLECTIONS;
    int wanted = settings.get(REFLECTIONS);
    return new SymmetrisedLifts(subsets, wanted == AUTOMATIC ? automatic : wanted);
  }

  @Override
  public Optional<String> obstacle(int samples, int dimension, Settings settings) {
    HyperplaneSubsets subsets = SignedRankMethod.subsets(samples, dimension, settings, 0);
    if (!plain(settings)) {
      return lifts(subsets, settings)
          .obstacle(
              samples,
              "give fewer {@option hyperplanes} or {@option reflections}, or use hallin-paindaveine");
    }
    if (settings.get(REFLECTIONS) != AUTOMATIC) {
      return Optional.of("{@option lifts plain} reflects nothing; leave out {@option reflections}");
    }
    return PlainLifts.obstacle(
        subsets, "give fewer {@option hyperplanes}, or use hallin-paindaveine");
  }

  @Override
  public double cost(int samples, int dimension, long draws, Settings settings) {
    HyperplaneSubsets subsets = SignedRankMethod.subsets(samples, dimension, settings, 0);
    return subsets.count()
        * (plain(settings)
            ? PlainLifts.cost(samples, dimension, draws + 1)
            : lifts(subsets, settings).cost(samples));
  }

  @Override
  public Statistic statistic(
      WhitenedPoints points, Matrix cosines, ScoreFunction scores, Context context) {
    HyperplaneSubsets subsets = subsets(points.dimension(), context);
    if (plain(context.settings())) {
      return new PlainLifts(points, subsets, cosines, scores, context);
    }
    double[] counts =
        lifts(subsets, context.settings()).counts(points, context.backend(), context.workers());
    return scores.statistic(cosines, Midranks.of(counts, 0), points.dimension());
  }

  private static HyperplaneSubsets subsets(int dimension, Context context) {
    return SignedRankMethod.subsets(
        context.hypothesis().samples(), dimension, context.settings(), context.seed());
  }

  @Override
  public void describe(int dimension, Context context, Diagnostics diagnostics) {
    HyperplaneSubsets subsets = subsets(dimension, context);
    diagnostics.detail("lift_hyperplanes", (int) subsets.count());
    if (!plain(context.settings())) {
      diagnostics.detail("reflections", (long) lifts(subsets, context.settings()).reflections());
    }
  }
}
