package io.widestat.host.internal.methods;

import io.widestat.kernels.Metric;
import io.widestat.kernels.internal.Backend;
import io.widestat.kernels.internal.Fold;
import io.widestat.kernels.internal.PairwiseFunction;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a method wants from the pass over the features.
 *
 * @param valuesUpTo 0, or the most features for which it wants the values themselves in memory;
 *     past that, its {@link Method} has an obstacle
 * @param radii the metric in which it wants each sample's distance from the centre, if it does
 * @param fewFeatures whether it wants the values if the features are fewer than the samples, and
 *     else the Euclidean distances
 * @param rounded whether the matrices may follow {@code --precision}, as those of no test may
 */
public record DataRequirements(
    List<PairwiseFunction> functions,
    long valuesUpTo,
    @Nullable Metric radii,
    boolean fewFeatures,
    boolean rounded)
    implements Serializable {
  public DataRequirements(
      List<PairwiseFunction> functions,
      long valuesUpTo,
      @Nullable Metric radii,
      boolean fewFeatures) {
    this(functions, valuesUpTo, radii, fewFeatures, false);
  }

  /** A metric holds functions, so it travels by its name. */
  private Object writeReplace() {
    return radii == null
        ? this
        : new WithRadii(
            new DataRequirements(functions, valuesUpTo, null, fewFeatures, rounded),
            radii.toString());
  }

  private record WithRadii(DataRequirements rest, String metric) implements Serializable {
    private Object readResolve() {
      return new DataRequirements(
          rest.functions, rest.valuesUpTo, Metric.parse(metric), rest.fewFeatures, rest.rounded);
    }
  }

  /** Returns what starts the pass on a backend. */
  public Fold.Starter starter(Backend backend) {
    return rounded ? backend::fold : backend::accurateFold;
  }

  public static DataRequirements of(PairwiseFunction... functions) {
    return new DataRequirements(List.of(functions), 0, null, false);
  }

  public static DataRequirements values(long upTo) {
    return new DataRequirements(List.of(), upTo, null, false);
  }

  public static DataRequirements euclideanOrFewFeatures() {
    return new DataRequirements(List.of(), 0, null, true);
  }

  /** Returns these requirements for a pass over at most so many features. */
  public DataRequirements forFeatures(int samples, long features) {
    if (!fewFeatures || features < samples || functions.contains(PairwiseFunction.euclidean())) {
      return this;
    }
    return new DataRequirements(
        Stream.concat(functions.stream(), Stream.of(PairwiseFunction.euclidean())).toList(),
        valuesUpTo,
        radii,
        true);
  }
}
