package io.widestat.kernels.internal;

import static io.widestat.kernels.internal.Conformance.assertClose;
import static io.widestat.kernels.internal.Conformance.evaluate;
import static org.assertj.core.api.Assertions.assertThat;

import io.widestat.kernels.internal.DirectionProblem.Direction;
import io.widestat.kernels.internal.DirectionProblem.Reduction;
import io.widestat.kernels.internal.direction.SampleShapes;
import io.widestat.kernels.internal.draws.Labels;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Directions: values within the problems' tolerances, and early stops on the right side. */
public interface DirectionConformance extends Conformance {
  /**
   * Checks accurate values, then the sides of cutoffs that are just below the first draw's value.
   */
  static void assertFits(Backend backend, List<DirectionProblem> problems, Labels labels) {
    int count = problems.size();
    double[][] expected = evaluate(Conformance.plain().directions(problems), count, labels, null);
    double[] cutoffs = new double[count];
    Arrays.setAll(cutoffs, p -> expected[p][0] - 2 * tolerance(problems.get(p), expected[p][0]));
    try (BatchEvaluator evaluator = backend.directions(problems)) {
      double[][] accurate = evaluate(evaluator, count, labels, null);
      double[][] coarse = evaluate(evaluator, count, labels, cutoffs);
      for (int p = 0; p < count; p++) {
        DirectionProblem problem = problems.get(p);
        String what =
            problem.direction() + " " + problem.reduction() + " " + p + " of " + labels.samples();
        for (int b = 0; b < labels.count(); b++) {
          double value = expected[p][b];
          assertClose(what, b, accurate[p][b], value, tolerance(problem, value));
          if (Double.isNaN(coarse[p][b]) || (coarse[p][b] >= cutoffs[p]) != (value >= cutoffs[p])) {
            throw new AssertionError(what + ": draw " + b + " is on the wrong side of the cutoff");
          }
        }
      }
    }
  }

  private static double tolerance(DirectionProblem problem, double value) {
    return problem.absoluteTolerance() + problem.relativeTolerance() * Math.abs(value);
  }

  private static DirectionProblem problem(double[][] x, Direction direction, Reduction reduction) {
    return SampleShapes.problem(x, direction, reduction, direction == Direction.SVM ? 1000 : 100);
  }

  /** A GPU leaves the SVM to the CPU, which would only be compared with itself. */
  default Stream<Direction> supportedDirections() {
    return Stream.of(Direction.values())
        .filter(
            direction ->
                direction != Direction.SVM || backend(Precision.DOUBLE).id().equals("cpu"));
  }

  @ParameterizedTest
  @MethodSource("supportedDirections")
  default void fitsEveryKindOfDataWithEveryReduction(Direction direction) {
    for (Reduction reduction : Reduction.values()) {
      List<DirectionProblem> problems =
          Stream.of(SampleShapes.values())
              .map(kind -> problem(kind.samples(13, 25, 1), direction, reduction))
              .toList();
      assertFits(backend(Precision.DOUBLE), problems, SampleShapes.labels(13, 5, 24, 2));
    }
  }

  @ParameterizedTest
  @EnumSource(Precision.class)
  default void fitsProblemsOfDifferentRanksAroundEveryTile(Precision precision) {
    int[][] shapes = {{4, 1}, {9, 65}, {17, 257}, {63, 9}, {64, 3}, {66, 5}};
    for (int s = 0; s < shapes.length; s++) {
      int n = shapes[s][0];
      Reduction reduction = List.of(Reduction.values()).get(s % 3);
      for (Direction direction : List.of(Direction.CENTROID, Direction.DWD)) {
        List<DirectionProblem> problems =
            Stream.of(3, 4 * n)
                .map(d -> problem(SampleShapes.NORMAL.samples(n, d, n), direction, reduction))
                .toList();
        assertFits(backend(precision), problems, SampleShapes.labels(n, n / 2, shapes[s][1], 3));
      }
    }
  }

  @ParameterizedTest
  @MethodSource("supportedDirections")
  default void fitsEqualSamplesEqualCentroidsAndGroupsOfAnySize(Direction direction) {
    double[][] line = {{0}, {3}, {1}, {2}, {1.5}};
    byte[] splits = {0, 0, 1, 1, 1, 0, 1, 0, 1, 1, 1, 0, 0, 0, 0, 1, 1, 1, 1, 0};
    for (Reduction reduction : List.of(Reduction.MD, Reduction.AUC)) {
      List<DirectionProblem> problems =
          Stream.of(line, new double[5][2]).map(x -> problem(x, direction, reduction)).toList();
      assertFits(backend(Precision.DOUBLE), problems, new Labels(5, 4, 0, splits));
      try (BatchEvaluator evaluator = backend(Precision.DOUBLE).directions(problems)) {
        assertThat(evaluate(evaluator, 2, Labels.of(new byte[5]), null)[0][0]).isNaN();
      }
    }
  }

  @ParameterizedTest
  @MethodSource("supportedDirections")
  default void givesAFitTheSameBitsInAnyBatchAndBesideAnyOthers(Direction direction) {
    List<DirectionProblem> problems =
        Stream.of(30, 6, 18)
            .map(d -> problem(SampleShapes.NORMAL.samples(10, d, d), direction, Reduction.MD))
            .toList();
    Labels labels = SampleShapes.labels(10, 4, 40, 4);
    try (BatchEvaluator all = backend(Precision.DOUBLE).directions(problems);
        BatchEvaluator alone = backend(Precision.DOUBLE).directions(problems.subList(1, 2))) {
      for (double[] cutoffs : new double[][] {null, {0.2, 0.2, 0.2}}) {
        double[][] whole = evaluate(all, 3, labels, cutoffs);
        double[][] part = evaluate(all, 3, new int[] {0, 2}, labels.slice(7, 18), cutoffs);
        assertThat(part[2]).isEqualTo(Arrays.copyOfRange(whole[2], 7, 18));
        double[] cutoff = cutoffs == null ? null : new double[] {0.2};
        assertThat(evaluate(alone, 1, labels, cutoff)[0]).isEqualTo(whole[1]);
      }
    }
  }
}
