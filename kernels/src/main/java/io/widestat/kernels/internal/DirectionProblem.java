package io.widestat.kernels.internal;

import io.widestat.kernels.internal.space.SampleSpace;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Finds a unit direction that separates label 0 from label 1, projects the samples on it, and
 * reduces the projections to one number. The direction points to label 0. Where the optimum is the
 * zero vector, every projection is 0. Lengths are in the unit of the space. Thread-safe.
 */
public final class DirectionProblem {
  /** How the direction is found. */
  public enum Direction {
    CENTROID,
    DWD,
    SVM
  }

  /** How the projections become one number. */
  public enum Reduction {
    MD,
    T,
    AUC
  }

  private final SampleSpace space;
  private final Direction direction;
  private final Reduction reduction;
  private final double penalty;
  private volatile @Nullable DirectionFit remembered;

  /** The penalty is C times the median squared distance between the groups. */
  public DirectionProblem(
      SampleSpace space, Direction direction, Reduction reduction, double penalty) {
    this.space = space;
    this.direction = direction;
    this.reduction = reduction;
    this.penalty = penalty;
  }

  public SampleSpace space() {
    return space;
  }

  public Direction direction() {
    return direction;
  }

  public Reduction reduction() {
    return reduction;
  }

  public double penalty() {
    return penalty;
  }

  /** Returns the absolute part of the most by which two backends' accurate values differ. */
  public double absoluteTolerance() {
    return absoluteTolerance(reduction, space.typicalLength());
  }

  public static double absoluteTolerance(Reduction reduction, double typicalLength) {
    return reduction == Reduction.MD ? 1e-9 * typicalLength : 1e-9;
  }

  /**
   * Returns the relative part. The fitted directions are good to about 1e-9, and t magnifies that
   * where the projections pile up. An AUC moves in steps far above the absolute part.
   */
  public double relativeTolerance() {
    return relativeTolerance(direction, reduction);
  }

  public static double relativeTolerance(Direction direction, Reduction reduction) {
    return direction == Direction.CENTROID || reduction == Reduction.AUC
        ? 1e-9
        : reduction == Reduction.MD ? 1e-7 : 1e-6;
  }

  /** Keeps a fit, so that describing the observed labels does not solve them a second time. */
  public void remember(DirectionFit fit) {
    remembered = fit;
  }

  /** Returns the fit of these labels, if it is the one that was kept. */
  public @Nullable DirectionFit remembered(byte[] labels) {
    DirectionFit fit = remembered;
    return fit != null && Arrays.equals(fit.labels(), labels) ? fit : null;
  }
}
