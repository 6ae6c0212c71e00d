package io.widestat.host.internal.device;

import io.widestat.kernels.internal.DirectionProblem;
import io.widestat.kernels.internal.PairwiseFunction;
import io.widestat.kernels.internal.SetStatistic;
import io.widestat.kernels.internal.Summand;
import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.arrays.PackedGenotypes;
import io.widestat.kernels.internal.arrays.Slab;
import io.widestat.kernels.internal.genotype.GenotypeFold;
import java.util.List;

/**
 * The size of one operation.
 *
 * @param work in about the multiply-adds of a plain kernel
 * @param bytes the features or matrices that pass through the host on their way to a GPU
 */
record OperationCost(Operation kind, double work, double bytes) {
  /** What the bit counts take for a pair and a variant, and what imputed calls add at 2%. */
  private static final double COUNT_WORK = 0.1;

  private static final double IMPUTED_WORK = 0.25;

  /** The operations whose speeds are measured apart. */
  enum Operation {
    /** A fold in the backend's precision. */
    FOLD,
    ACCURATE_FOLD,
    /** A fold of complete genotypes, by bit counts. */
    COUNTS,
    /** A fold of genotypes with imputed calls, which a GPU widens. */
    IMPUTED_COUNTS,
    PRODUCT,
    FORMS,
    DIRECTIONS,
    SET_FORMS,
    SET_DIRECTIONS
  }

  /** Returns the cost of adding a slab to a fold, without fetching the sums. */
  static OperationCost ofFold(Operation kind, Slab slab, List<PairwiseFunction> functions) {
    double pairs = (double) slab.features() * slab.samples() * slab.samples() / 2;
    double bytes = (double) slab.features() * slab.bytesPerFeature();
    if (slab.compact() instanceof PackedGenotypes packed && GenotypeFold.takes(packed, functions)) {
      return packed.missingCalls() == 0
          ? new OperationCost(Operation.COUNTS, pairs * COUNT_WORK, bytes)
          : new OperationCost(
              Operation.IMPUTED_COUNTS,
              pairs * (COUNT_WORK + IMPUTED_WORK * functions.size()),
              bytes);
    }
    return new OperationCost(
        kind, pairs * functions.stream().mapToInt(f -> Summand.of(f).cpuCost()).sum(), bytes);
  }

  /** The sum is of the kind of the later part. */
  OperationCost plus(OperationCost later) {
    return new OperationCost(later.kind, work + later.work, bytes + later.bytes);
  }

  /** A DWD fit takes some twenty iterations of two products. */
  private static final int DWD_PRODUCTS = 40;

  static OperationCost ofProduct(Matrix a, Matrix b, Matrix c) {
    double values = (double) a.values().length + b.values().length + c.values().length;
    return new OperationCost(
        Operation.PRODUCT, (double) a.values().length * c.columns(), values * Double.BYTES);
  }

  /** Returns the work of one value of a form with so many labels. */
  static double formWork(double samples, int labels) {
    return samples * samples * (labels - 1) / 2;
  }

  static double fitWork(double samples, DirectionProblem.Direction direction) {
    return samples * samples * (direction == DirectionProblem.Direction.DWD ? DWD_PRODUCTS : 1);
  }

  static OperationCost ofSets(SetStatistic statistic, int samples, double draws) {
    return statistic instanceof SetStatistic.OfDirection fitted
        ? new OperationCost(
            Operation.SET_DIRECTIONS, draws * fitWork(samples, fitted.direction()), 0)
        : new OperationCost(
            Operation.SET_FORMS,
            draws * formWork(samples, ((SetStatistic.OfDistances) statistic).weights().rows()),
            0);
  }
}
