package io.widestat.host.internal.methods.interdirection;

import io.widestat.host.internal.methods.Context;
import io.widestat.host.internal.methods.Diagnostics;
import io.widestat.host.internal.methods.Setting;
import io.widestat.host.internal.methods.Settings;
import io.widestat.kernels.internal.Statistic;
import io.widestat.kernels.internal.arrays.Matrix;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;

/** How S_A ranks the samples by their distance from the centre. */
public interface Ranking extends Serializable {
  /** Returns the settings that it reads, besides the hyperplanes and the scores. */
  default List<Setting<?>> settings() {
    return List.of();
  }

  /** Returns why it cannot rank samples of this size, if it cannot. */
  default Optional<String> obstacle(int samples, int dimension, Settings settings) {
    return Optional.empty();
  }

  double cost(int samples, int dimension, long draws, Settings settings);

  /** Returns S_A as a function of the signs. It may overwrite the cosines. */
  Statistic statistic(WhitenedPoints points, Matrix cosines, ScoreFunction scores, Context context);

  default void describe(int dimension, Context context, Diagnostics diagnostics) {}
}
