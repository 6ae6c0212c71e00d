package io.widestat.host.internal.methods.interdirection;

import io.widestat.host.internal.data.Refusal;
import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.cpu.CpuBackends;
import java.util.Arrays;

/** The three counts for any points against a sample, as the library offers them. */
public record InterdirectionCounts(
    Matrix sample, int hyperplanes, HyperplaneSubsets.Scheme scheme, long seed, int reflections) {
  private static final String REMEDY = "choose fewer hyperplanes";

  /** Returns the design of hyperplanes through so many samples. */
  public HyperplaneSubsets subsets(int size) {
    return new HyperplaneSubsets(sample.rows(), size, hyperplanes, scheme, seed);
  }

  public Matrix interdirections(Matrix points) {
    return separations(sample, points);
  }

  /** A hyperplane through p points x is one through the origin and the p points (1, x). */
  public Matrix lifts(Matrix points) {
    Matrix features = sample.transposed();
    double[] medians = new double[sample.columns()];
    Arrays.setAll(
        medians, k -> Arrays.stream(features.row(k)).sorted().toArray()[sample.rows() / 2]);
    return separations(lifted(sample, medians), lifted(points, medians));
  }

  /** Moving the origin changes no count, and spares the digits that an offset would take. */
  private static Matrix lifted(Matrix points, double[] origin) {
    Matrix lifted = new Matrix(points.rows(), points.columns() + 1);
    for (int i = 0; i < points.rows(); i++) {
      lifted.set(i, 0, 1);
      for (int k = 0; k < points.columns(); k++) {
        lifted.set(i, k + 1, points.get(i, k) / 2 - origin[k] / 2);
      }
    }
    return lifted;
  }

  private Matrix separations(Matrix spanning, Matrix points) {
    HyperplaneSubsets subsets = subsets(spanning.columns() - 1);
    Refusal.throwIfPresent(Separations.obstacle(subsets, points.rows(), REMEDY));
    return CpuBackends.compute(
        (backend, workers) ->
            Separations.of(WhitenedPoints.of(spanning, points, backend), subsets, backend, workers)
                .counts());
  }

  public double[] symmetrisedLifts(Matrix points) {
    SymmetrisedLifts lifts = new SymmetrisedLifts(subsets(sample.columns()), reflections);
    Refusal.throwIfPresent(lifts.obstacle(points.rows(), REMEDY + " or reflections"));
    double[] counts =
        CpuBackends.compute(
            (backend, workers) ->
                lifts.counts(WhitenedPoints.of(sample, points, backend), backend, workers));
    // Sampled reflections estimate the count over all 2^p.
    return Arrays.stream(counts)
        .map(
            count ->
                Math.scalb(
                    count / (lifts.exact() ? 1 : reflections),
                    lifts.exact() ? 0 : sample.columns()))
        .toArray();
  }
}
