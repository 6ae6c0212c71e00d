package io.widestat.kernels.internal;

import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.arrays.Slab;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Predicate;

/** Two folds that share one pass, each building some of its functions. */
public final class SplitFold implements Fold {
  private final boolean[] isFirst;
  private final Fold first;
  private final Fold second;

  private SplitFold(boolean[] isFirst, Fold first, Fold second) {
    this.isFirst = isFirst;
    this.first = first;
    this.second = second;
  }

  /** Gives the chosen functions to one fold and the rest to another, if there are both kinds. */
  public static Fold of(
      int samples,
      List<PairwiseFunction> functions,
      Predicate<PairwiseFunction> chosen,
      Fold.Starter first,
      Fold.Starter second) {
    boolean[] isFirst = new boolean[functions.size()];
    List<PairwiseFunction> some = new ArrayList<>();
    List<PairwiseFunction> others = new ArrayList<>();
    for (int p = 0; p < isFirst.length; p++) {
      isFirst[p] = chosen.test(functions.get(p));
      (isFirst[p] ? some : others).add(functions.get(p));
    }
    if (some.isEmpty()) {
      return second.start(samples, others);
    }
    return others.isEmpty()
        ? first.start(samples, some)
        : new SplitFold(isFirst, first.start(samples, some), second.start(samples, others));
  }

  @Override
  public void add(Slab slab) {
    first.add(slab);
    second.add(slab);
  }

  @Override
  public List<Matrix> finish() {
    Iterator<Matrix> some = first.finish().iterator();
    Iterator<Matrix> others = second.finish().iterator();
    List<Matrix> result = new ArrayList<>();
    for (boolean chosen : isFirst) {
      result.add((chosen ? some : others).next());
    }
    return result;
  }

  @Override
  public void close() {
    try {
      first.close();
    } finally {
      second.close();
    }
  }
}
