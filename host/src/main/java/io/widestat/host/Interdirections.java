package io.widestat.host;

import io.widestat.host.internal.data.Refusal;
import io.widestat.host.internal.methods.interdirection.HyperplaneSubsets;
import io.widestat.host.internal.methods.interdirection.InterdirectionCounts;
import io.widestat.kernels.internal.arrays.Matrix;

/**
 * Affine-invariant angles and distances, measured by counting the hyperplanes through a sample that
 * separate two points. Immutable.
 *
 * <p>A hyperplane counts 1 if the points lie on opposite sides, and a half if either lies on it or
 * if its samples are dependent and span no hyperplane. The counts are complete, over every
 * hyperplane, unless {@link #withHyperplanes} chooses some. They are computed on the CPU.
 *
 * <pre>{@code
 * Interdirections some = Interdirections.of(sample).withHyperplanes(500, Scheme.REPLACEMENT, 1);
 * double angle = Math.PI * some.counts(sample)[0][1] / some.hyperplanes();
 * }</pre>
 *
 * <p>The counting methods take one row of p finite values per point. They throw {@link
 * IllegalArgumentException} on other points, if the sample does not span its space, and past 10
 * million hyperplanes or about an hour of work.
 */
public final class Interdirections {
  /** How an incomplete design draws the subsets of the sample that span its hyperplanes. */
  public enum Scheme {
    /** Independently, so that one may come twice. */
    REPLACEMENT,
    /** Without replacement. */
    DISTINCT,
    /** So that all samples are used equally often, to within one. */
    BALANCED
  }

  private final InterdirectionCounts counts;

  private Interdirections(InterdirectionCounts counts) {
    this.counts = counts;
  }

  /**
   * Starts with the complete design.
   *
   * @param sample n rows of p finite values, with n > p, already centred; copied
   * @return the counts against this sample
   * @throws IllegalArgumentException if the sample is not of that form
   */
  public static Interdirections of(double[][] sample) {
    Matrix values = CallerArrays.checked("sample", sample);
    if (values.rows() <= values.columns()) {
      throw new Refusal(
          "the sample has %s rows of %s values; it needs more rows than columns"
              .formatted(values.rows(), values.columns()));
    }
    return new Interdirections(
        new InterdirectionCounts(
            values,
            HyperplaneSubsets.ALL,
            HyperplaneSubsets.Scheme.REPLACEMENT,
            1,
            HyperplaneSubsets.ALL));
  }

  /**
   * Chooses an incomplete design. If there are no more hyperplanes than asked for, it is complete.
   *
   * @param count from 1 to 10 million; five per sample usually serve
   * @param scheme how they are drawn
   * @param seed decides them, and any sampled reflections, whose seed is otherwise 1
   * @return a copy with this design
   */
  public Interdirections withHyperplanes(int count, Scheme scheme, long seed) {
    return new Interdirections(
        new InterdirectionCounts(
            counts.sample(),
            checked(count),
            HyperplaneSubsets.Scheme.valueOf(scheme.name()),
            seed,
            counts.reflections()));
  }

  /**
   * Estimates symmetrised counts from random reflections of each hyperplane. Counting all
   * 2<sup>p</sup> takes about 2<sup>p/2</sup> steps, and is done if 2<sup>p−1</sup> is at most
   * {@code count}.
   *
   * @param count from 1 to 10 million; a few hundred usually serve
   * @return a copy that samples so many reflections
   */
  public Interdirections withReflections(int count) {
    return new Interdirections(
        new InterdirectionCounts(
            counts.sample(), counts.hyperplanes(), counts.scheme(), counts.seed(), checked(count)));
  }

  private static int checked(int count) {
    if (count < 1 || count > HyperplaneSubsets.LIMIT) {
      throw new Refusal(
          "the count is " + count + "; give one from 1 to " + HyperplaneSubsets.LIMIT);
    }
    return count;
  }

  /** {@return the number of hyperplanes behind {@link #counts}, at most {@link Long#MAX_VALUE}} */
  public long hyperplanes() {
    return (long) counts.subsets(counts.sample().columns() - 1).count();
  }

  /**
   * {@return the number of hyperplanes behind {@link #liftCounts}, at most {@link Long#MAX_VALUE}}
   */
  public long liftHyperplanes() {
    return (long) counts.subsets(counts.sample().columns()).count();
  }

  /**
   * Counts interdirections: the hyperplanes through the origin and p − 1 samples that separate two
   * points. Their share, times π, estimates the angle between the points in standardised
   * coordinates.
   *
   * @param points the sample itself, or any others
   * @return the count for each pair, and 0 for a point with itself
   */
  public double[][] counts(double[][] points) {
    return counts.interdirections(matching(points)).toArrays();
  }

  /**
   * Counts lift-interdirections: the hyperplanes through p samples that separate two points.
   *
   * @param points the sample itself, or any others
   * @return the count for each pair, and 0 for a point with itself
   */
  public double[][] liftCounts(double[][] points) {
    return counts.lifts(matching(points)).toArrays();
  }

  /**
   * Counts symmetrised lift-interdirections: the hyperplanes through p samples, each reflected or
   * not, that separate a point from its reflection. They rank points by their distance from the
   * origin.
   *
   * @param points the sample itself, or any others
   * @return the count for each point, out of 2<sup>p</sup> times {@link #liftHyperplanes}
   */
  public double[] symmetrisedLiftCounts(double[][] points) {
    return counts.symmetrisedLifts(matching(points));
  }

  private Matrix matching(double[][] points) {
    Matrix values = CallerArrays.checked("points", points);
    if (values.columns() != counts.sample().columns()) {
      throw new Refusal(
          "the points have %s values each; give %s, as the sample has"
              .formatted(values.columns(), counts.sample().columns()));
    }
    return values;
  }
}
