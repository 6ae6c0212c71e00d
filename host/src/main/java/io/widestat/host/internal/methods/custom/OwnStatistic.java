package io.widestat.host.internal.methods.custom;

import io.widestat.host.internal.data.Data;
import io.widestat.host.internal.data.Refusal;
import io.widestat.host.internal.design.Design;
import io.widestat.host.internal.design.Hypothesis;
import io.widestat.host.internal.methods.Context;
import io.widestat.host.internal.methods.DataRequirements;
import io.widestat.host.internal.methods.Method;
import io.widestat.host.internal.methods.PreparedTest;
import io.widestat.host.internal.methods.Settings;
import io.widestat.kernels.internal.DirectionProblem;
import io.widestat.kernels.internal.Statistic;
import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.direction.Projections;
import io.widestat.kernels.internal.draws.Labels;
import io.widestat.kernels.internal.space.TwoGroupLabels;
import java.util.Arrays;
import java.util.function.BiFunction;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;

/**
 * A permutation or sign-flip test of a caller's function of the samples and their groups.
 *
 * @param twoGroups whether the function is defined for two groups only
 */
public record OwnStatistic(ToDoubleBiFunction<double[][], int[]> function, boolean twoGroups)
    implements Method {
  /** Nothing is known of the function's scale, so ties are judged relatively. */
  private static final double TIE = 1e-9;

  /** Projections closer than this share of the largest are tied in the AUC. */
  private static final double PROJECTION_TIE = 1e-12;

  /** DiProPerm along a caller's direction, which is scaled to unit length and points to group 0. */
  public static OwnStatistic along(
      BiFunction<double[][], int[], double[]> direction, DirectionProblem.Reduction reduction) {
    return new OwnStatistic(
        (samples, groups) -> {
          byte[] labels = new byte[groups.length];
          for (int i = 0; i < labels.length; i++) {
            labels[i] = (byte) groups[i];
          }
          TwoGroupLabels split = new TwoGroupLabels(Labels.of(labels), 0);
          double[] projections = project(Matrix.of(samples), direction.apply(samples, groups));
          double side =
              Projections.reduce(DirectionProblem.Reduction.MD, projections, split, 0) < 0 ? -1 : 1;
          Arrays.setAll(projections, i -> side * projections[i]);
          return Projections.reduce(
              reduction,
              projections,
              split,
              PROJECTION_TIE * Arrays.stream(projections).map(Math::abs).max().orElse(0));
        },
        true);
  }

  /** Returns a statistic that takes one label vector at a time, with ties judged relatively. */
  static Statistic.Computed drawByDraw(double tie, ToDoubleFunction<byte[]> function) {
    return new Statistic.Tolerant(
        labels ->
            labels.perDraw(draw -> function.applyAsDouble(labels.slice(draw, draw + 1).values())),
        observed -> tie * Math.abs(observed));
  }

  private static double[] project(Matrix samples, double[] direction) {
    if (direction.length != samples.columns()) {
      throw new Refusal(
          "the direction has %s entries; it needs one for each of the %s features"
              .formatted(direction.length, samples.columns()));
    }
    double length = Arrays.stream(direction).reduce(0, Math::hypot);
    double[] projections = new double[samples.rows()];
    for (int i = 0; i < projections.length && length != 0; i++) {
      for (int k = 0; k < direction.length; k++) {
        projections[i] += (samples.get(i, k) - samples.get(0, k)) * (direction[k] / length);
      }
    }
    return projections;
  }

  @Override
  public Description description() {
    return new Description(
        "custom",
        "A caller's own statistic",
        twoGroups
            ? new Design[] {Design.TWO_GROUPS}
            : new Design[] {Design.ONE_SAMPLE, Design.TWO_GROUPS, Design.MORE_GROUPS});
  }

  @Override
  public DataRequirements needs(Hypothesis hypothesis, Settings settings) {
    return DataRequirements.values(Integer.MAX_VALUE);
  }

  @Override
  public PreparedTest prepare(Data data, Context context) {
    Matrix values = data.values().bySample();
    boolean signs = context.hypothesis().flipsSigns();
    Statistic.Computed statistic =
        drawByDraw(
            TIE,
            labels -> {
              // Fresh copies, so that a function that changes its arguments cannot spoil later
              // draws.
              double[][] samples = new double[values.rows()][];
              int[] groups = new int[values.rows()];
              for (int i = 0; i < groups.length; i++) {
                samples[i] =
                    signs && labels[i] == 1
                        ? Arrays.stream(values.row(i)).map(x -> -x).toArray()
                        : values.row(i);
                groups[i] = signs ? 0 : labels[i];
              }
              return function.applyAsDouble(samples, groups);
            });
    if (Double.isNaN(statistic.evaluate(context.hypothesis().observed())[0])) {
      throw new Refusal(
          "the caller's statistic or direction gives NaN on the observed samples; make it finite");
    }
    return () -> statistic;
  }
}
