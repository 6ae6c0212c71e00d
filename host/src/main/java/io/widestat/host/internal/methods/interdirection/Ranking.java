package io.widestat.host.internal.methods.interdirection;

import io.widestat.host.internal.methods.Context;
import io.widestat.host.internal.methods.Diagnostics;
import io.widestat.host.internal.methods.Setting;
import io.widestat.host.internal.methods.Settings;
import io.widestat.host.internal.methods.Statistic;
import io.widestat.kernels.internal.arrays.Matrix;
import java.util.List;

/** How S_A ranks the samples by their distance from the centre. */
public interface Ranking {
  /** Returns the settings that it reads, besides the hyperplanes and the scores. */
  default List<Setting<?>> settings() {
    return List.of();
  }

  /** Refuses sizes that it cannot rank. */
  default void check(int samples, int dimension, Settings settings) {}

  double cost(int samples, int dimension, long draws, Settings settings);

  /** Returns S_A as a function of the signs. It may overwrite the cosines. */
  Statistic statistic(WhitenedPoints points, Matrix cosines, ScoreFunction scores, Context context);

  default void describe(int dimension, Context context, Diagnostics diagnostics) {}
}
