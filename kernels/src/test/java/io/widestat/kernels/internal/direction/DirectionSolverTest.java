package io.widestat.kernels.internal.direction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.widestat.kernels.internal.DirectionFit;
import io.widestat.kernels.internal.DirectionProblem;
import io.widestat.kernels.internal.DirectionProblem.Direction;
import io.widestat.kernels.internal.DirectionProblem.Reduction;
import io.widestat.kernels.internal.draws.Labels;
import io.widestat.kernels.internal.linalg.RowCombiner;
import io.widestat.kernels.internal.space.SampleSpace;
import io.widestat.kernels.internal.space.TwoGroupLabels;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class DirectionSolverTest {
  /** Samples, those in the second group, and features. */
  private static final int[][] SHAPES = {
    {2, 1, 3},
    {6, 3, 2},
    {12, 1, 3},
    {12, 6, 100},
    {20, 10, 1},
    {30, 15, 4},
    {33, 11, 15},
    {70, 2, 6}
  };

  private static double usualPenalty(Direction direction) {
    return direction == Direction.SVM ? 1000 : 100;
  }

  @ParameterizedTest
  @CsvSource({
    "DWD, NORMAL, 100, 20, 8, 40",
    "DWD, NORMAL, 100, 30, 12, 2", // inside the ball
    "DWD, SKEWED, 100, 24, 9, 12",
    "DWD, CAUCHY, 100, 16, 8, 10",
    "DWD, NORMAL, 100, 40, 1, 8",
    "DWD, NORMAL, 0.5, 15, 5, 8",
    "DWD, NORMAL, 20000, 20, 9, 4", // finished by Newton's method
    "SVM, NORMAL, 1000, 20, 8, 40",
    "SVM, NORMAL, 1000, 24, 12, 5", // not separable
    "SVM, SKEWED, 1000, 24, 9, 12",
    "SVM, COUNTS, 1000, 20, 10, 4",
    "SVM, NORMAL, 2, 15, 5, 20"
  })
  void findsTheDirectionOfAnIndependentSolver(
      Direction direction, SampleShapes kind, double penalty, int n, int second, int features) {
    double[][] x = kind.samples(n, features, 1);
    DirectionProblem problem = SampleShapes.problem(x, direction, Reduction.MD, penalty);
    Labels labels = SampleShapes.labels(n, second, 3, 2);
    for (int draw = 0; draw < labels.count(); draw++) {
      byte[] y = labels.slice(draw, draw + 1).values();
      double[] expected =
          direction == Direction.DWD
              ? FeatureSolvers.dwd(x, y, penalty)
              : FeatureSolvers.svm(x, y, penalty);
      double length = Math.sqrt(FeatureSolvers.dot(expected, expected));
      Arrays.setAll(expected, k -> expected[k] / length);
      DirectionFit fit = DirectionSolver.fit(problem, y);
      double unit = problem.space().unit();
      double[] actual = FeatureSolvers.combination(fit.coefficients(), x);
      Arrays.setAll(actual, k -> actual[k] / unit);
      assertThat(actual).containsExactly(expected, within(1e-7));
      double difference = 0;
      for (int i = 0; i < n; i++) {
        double projection = FeatureSolvers.dot(expected, x[i]) - FeatureSolvers.dot(expected, x[0]);
        assertThat((fit.projections()[i] - fit.projections()[0]) * unit)
            .isCloseTo(projection, within(1e-7 * unit));
        difference += y[i] == 0 ? projection / (n - second) : -projection / second;
      }
      assertThat(fit.value() * unit).isCloseTo(difference, within(1e-7 * difference));
    }
  }

  @ParameterizedTest
  @EnumSource(SampleShapes.class)
  void convergesOnHardDataWhateverTheOrderOfTheSamples(SampleShapes kind) {
    for (int[] shape : SHAPES) {
      int n = shape[0];
      double[][] x = kind.samples(n, shape[2], 3);
      double[][] reversed = new double[n][];
      Arrays.setAll(reversed, i -> x[n - 1 - i]);
      Labels labels = SampleShapes.labels(n, shape[1], 4, 4);
      for (Direction direction : Direction.values()) {
        DirectionProblem problem =
            SampleShapes.problem(x, direction, Reduction.MD, usualPenalty(direction));
        DirectionProblem reordered =
            SampleShapes.problem(reversed, direction, Reduction.MD, usualPenalty(direction));
        DirectionSolver solver = DirectionSolver.of(problem, RowCombiner.PLAIN);
        for (int draw = 0; draw < labels.count(); draw++) {
          byte[] y = new byte[n];
          for (int i = 0; i < n; i++) {
            y[i] = (byte) labels.get(draw, n - 1 - i);
          }
          double value = solver.value(new TwoGroupLabels(labels, draw), Double.NaN);
          assertThat(value)
              .as("%s %s", direction, Arrays.toString(shape))
              .isNotNaN()
              .isCloseTo(
                  DirectionSolver.fit(reordered, y).value(),
                  within(problem.absoluteTolerance() + problem.relativeTolerance() * value));
        }
      }
    }
  }

  @ParameterizedTest
  @EnumSource(SampleShapes.class)
  void findsTheMedianThatSortingFinds(SampleShapes kind) {
    for (int[] shape : SHAPES) {
      double[][] x = kind.samples(shape[0], shape[2], 5);
      SampleSpace space = SampleShapes.problem(x, Direction.DWD, Reduction.MD, 100).space();
      Labels labels = SampleShapes.labels(shape[0], shape[1], 10, 6);
      for (int draw = 0; draw < labels.count(); draw++) {
        double expected = FeatureSolvers.squaredScale(x, labels.slice(draw, draw + 1).values());
        assertThat(
                space.pairs().scale(new TwoGroupLabels(labels, draw)) * space.unit() * space.unit())
            .isCloseTo(expected, within(1e-11 * expected));
      }
    }
  }

  /** The cutoffs crowd each accurate value, so that a bound that is too tight changes a side. */
  @ParameterizedTest
  @EnumSource(Reduction.class)
  void anEarlyStopKeepsTheSideAndThreeDigits(Reduction reduction) {
    int early = 0;
    for (SampleShapes kind :
        List.of(
            SampleShapes.NORMAL, SampleShapes.SKEWED, SampleShapes.COUNTS, SampleShapes.CAUCHY)) {
      for (int features : new int[] {3, 12, 60}) {
        DirectionProblem problem =
            SampleShapes.problem(kind.samples(30, features, 7), Direction.DWD, reduction, 100);
        DirectionSolver solver = DirectionSolver.of(problem, RowCombiner.PLAIN);
        Labels labels = SampleShapes.labels(30, 11, 12, 8);
        for (int draw = 0; draw < labels.count(); draw++) {
          TwoGroupLabels split = new TwoGroupLabels(labels, draw);
          double accurate = solver.value(split, Double.NaN);
          for (double offset : new double[] {0.5, 1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-8}) {
            for (int side : new int[] {-1, 1}) {
              double cutoff = accurate * (1 + side * offset);
              double value = solver.value(split, cutoff);
              assertThat(value < cutoff).isEqualTo(accurate < cutoff);
              // An AUC of 209 pairs moves in steps of 0.005.
              assertThat(value)
                  .isCloseTo(accurate, within(reduction == Reduction.AUC ? 0.01 : 5e-3 * accurate));
              early += value == accurate ? 0 : 1;
            }
          }
        }
      }
    }
    assertThat(early).as("values from an early stop").isPositive();
  }

  @Test
  void aFitInsideTheBallStopsEarlyToo() {
    DirectionProblem problem =
        SampleShapes.problem(
            SampleShapes.NORMAL.samples(80, 2, 7), Direction.DWD, Reduction.MD, 1000);
    DirectionSolver solver = DirectionSolver.of(problem, RowCombiner.PLAIN);
    TwoGroupLabels split = new TwoGroupLabels(SampleShapes.labels(80, 30, 1, 8), 0);
    double accurate = solver.value(split, Double.NaN);
    assertThat(solver.value(split, accurate / 2))
        .isNotEqualTo(accurate)
        .isCloseTo(accurate, within(1e-3 * accurate));
  }

  @ParameterizedTest
  @EnumSource(Direction.class)
  void equalCentroidsAndEqualSamplesHaveNoDirection(Direction direction) {
    double[][] cross = {{0.1, 0.7}, {0.5, 0.7}, {0.3, 0.6}, {0.3, 0.8}};
    double[][] equal = {{3}, {3}, {3}, {3}};
    for (double[][] x : List.of(cross, equal)) {
      for (Reduction reduction : Reduction.values()) {
        DirectionFit fit =
            DirectionSolver.fit(
                SampleShapes.problem(x, direction, reduction, usualPenalty(direction)),
                new byte[] {0, 0, 1, 1});
        assertThat(fit.value()).isCloseTo(reduction == Reduction.AUC ? 0.5 : 0, within(0.0));
        assertThat(fit.directed()).isFalse();
      }
    }
  }

  @Test
  void theSvmHasNoDirectionWhenTheSmallGroupIsInsideTheLarge() {
    double[][] x = {{0, 0}, {4, 0}, {0, 4}, {5, 5}, {9, 1}, {1, 2}};
    byte[] labels = {0, 0, 0, 0, 0, 1};
    assertThat(
            DirectionSolver.fit(SampleShapes.problem(x, Direction.SVM, Reduction.MD, 1000), labels)
                .directed())
        .isFalse();
    assertThat(
            DirectionSolver.fit(SampleShapes.problem(x, Direction.DWD, Reduction.MD, 100), labels)
                .directed())
        .isTrue();
  }

  @Test
  void piledProjectionsGiveTheLargestT() {
    double[][] x = SampleShapes.NORMAL.samples(10, 2000, 9);
    assertThat(
            DirectionSolver.fit(
                    SampleShapes.problem(x, Direction.SVM, Reduction.T, 1000),
                    SampleShapes.labels(10, 4, 1, 1).values())
                .value())
        .isCloseTo(1e4, within(1e-8));
  }

  @ParameterizedTest
  @EnumSource(Direction.class)
  void tiedProjectionsCountAHalf(Direction direction) {
    // The second feature is symmetric in each group, so only rounding parts the samples at 0.3.
    double[][] x = {
      {0.3, 0.1}, {0.3, 0.7}, {0.9, 0.4}, {1.1, 0.4}, {0.3, 0.4}, {0.1, 0.2}, {0.1, 0.6}, {-1, 0.4}
    };
    assertThat(
            DirectionSolver.fit(
                    SampleShapes.problem(x, direction, Reduction.AUC, 10),
                    new byte[] {0, 0, 0, 0, 1, 1, 1, 1})
                .value())
        .isEqualTo(15.0 / 16);
  }

  @Test
  void theRankIsThatOfTheSamples() {
    double[][] plane = SampleShapes.NORMAL.samples(40, 2, 10);
    double[][] x = new double[40][];
    Arrays.setAll(x, i -> new double[] {plane[i][0], plane[i][1], plane[i][0] - plane[i][1], 7});
    assertThat(
            SampleShapes.problem(x, Direction.DWD, Reduction.MD, 100).space().dampedAxes().rank())
        .isEqualTo(2);
  }
}
