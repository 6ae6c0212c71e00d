package io.widestat.host.internal.methods;

import io.widestat.host.internal.design.Hypothesis;
import io.widestat.kernels.internal.Backend;
import io.widestat.kernels.internal.draws.CounterRandom;
import io.widestat.kernels.internal.threads.Workers;
import java.util.function.Supplier;

/** What a method may ask of its run. It is the same for each set of features. */
public interface Context {
  Hypothesis hypothesis();

  Settings settings();

  long seed();

  double alpha();

  Backend backend();

  Workers workers();

  SharedCache cache();

  /** Returns a value from the {@link #cache}. */
  default <T> T shared(Class<T> type, Object name, Supplier<T> maker) {
    return cache().get(type, name, maker);
  }

  /** Returns a random stream that depends on the seed, and on neither the labels nor the data. */
  default CounterRandom random(String purpose, long index) {
    return new CounterRandom(seed(), purpose, index);
  }
}
