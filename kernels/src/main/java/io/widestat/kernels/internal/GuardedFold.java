package io.widestat.kernels.internal;

import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.arrays.Slab;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Makes a fold of plain sums safe for any data. Functions that plain sums do not suit, and slabs
 * outside their {@link SafeRange}, go to a fallback fold, and the results are joined.
 *
 * <p>In double precision the fallback fold is the CPU's. In single precision it may be a guarded
 * fold in double precision. Either fold is started only when it has work.
 */
public final class GuardedFold implements Fold {
  private final int samples;
  private final List<PairwiseFunction> functions;
  private final Predicate<Slab> guard;
  private final Starter fast;
  private final Starter fallback;
  private @Nullable Fold inside;
  private @Nullable Fold outside;

  /** Starts a pass in which {@code fast} sees only the slabs that pass a guard of any kind. */
  public GuardedFold(
      int samples,
      List<PairwiseFunction> functions,
      Predicate<Slab> guard,
      Starter fast,
      Starter fallback) {
    this.samples = samples;
    this.functions = functions;
    this.guard = guard;
    this.fast = fast;
    this.fallback = fallback;
  }

  /** Starts a pass in which {@code fast} sees only what it can sum in the given precision. */
  public static Fold of(
      int samples,
      List<PairwiseFunction> functions,
      Precision precision,
      Starter fast,
      Starter fallback) {
    return SplitFold.of(
        samples,
        functions,
        function -> SafeRange.suits(function, precision),
        (n, suited) ->
            new GuardedFold(n, suited, SafeRange.of(suited, precision)::holds, fast, fallback),
        fallback);
  }

  @Override
  public void add(Slab slab) {
    if (guard.test(slab)) {
      inside = inside == null ? fast.start(samples, functions) : inside;
      inside.add(slab);
    } else {
      outside().add(slab);
    }
  }

  private Fold outside() {
    if (outside == null) {
      outside = fallback.start(samples, functions);
    }
    return outside;
  }

  @Override
  public List<Matrix> finish() {
    if (inside == null) {
      return outside().finish();
    }
    List<Matrix> sums = inside.finish();
    if (outside != null) {
      join(functions, sums, outside.finish());
    }
    return sums;
  }

  /** Joins the finished matrices of other features into {@code target}. */
  public static void join(
      List<PairwiseFunction> functions, List<Matrix> target, List<Matrix> other) {
    for (int p = 0; p < functions.size(); p++) {
      double[] into = target.get(p).values();
      double[] from = other.get(p).values();
      for (int i = 0; i < into.length; i++) {
        into[i] = functions.get(p).join(into[i], from[i]);
      }
    }
  }

  @Override
  public void close() {
    Fold first = inside;
    Fold second = outside;
    try (first;
        second) {
      inside = null;
      outside = null;
    }
  }
}
