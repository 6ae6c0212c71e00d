package io.widestat.kernels.internal.cpu.vector;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.widestat.kernels.internal.Backend;
import io.widestat.kernels.internal.BatchEvaluator;
import io.widestat.kernels.internal.DirectionProblem;
import io.widestat.kernels.internal.DirectionProblem.Direction;
import io.widestat.kernels.internal.DirectionProblem.Reduction;
import io.widestat.kernels.internal.Precision;
import io.widestat.kernels.internal.cpu.CpuBackends;
import io.widestat.kernels.internal.direction.SampleShapes;
import io.widestat.kernels.internal.draws.Labels;
import io.widestat.kernels.internal.threads.Workers;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VectorDirectionsTest {
  private static double[] values(
      Backend backend, DirectionProblem problem, Labels labels, double[] cutoffs) {
    double[][] out = new double[1][labels.count()];
    try (BatchEvaluator evaluator = backend.directions(List.of(problem))) {
      evaluator.evaluate(labels, new int[] {0}, cutoffs, out);
    }
    return out[0];
  }

  @ParameterizedTest
  @CsvSource({
    "DWD, MD, SKEWED, 100, 21, 8, 11",
    "DWD, T, NORMAL, 100, 10, 5, 40",
    "DWD, AUC, COUNTS, 100, 14, 4, 5",
    "DWD, MD, SPARSE, 100, 12, 6, 2", // equal centroids
    "DWD, MD, NORMAL, 1e5, 9, 4, 1", // past the limit on iterations
    "SVM, MD, NORMAL, 1000, 33, 11, 9",
    "SVM, T, COUNTS, 1000, 7, 3, 20",
    "CENTROID, MD, NORMAL, 1, 67, 40, 5"
  })
  void bothVersionsGiveTheSameBitsAndThePlainCounts(
      Direction direction,
      Reduction reduction,
      SampleShapes kind,
      double penalty,
      int samples,
      int second,
      int features) {
    DirectionProblem problem =
        SampleShapes.problem(kind.samples(samples, features, 1), direction, reduction, penalty);
    Labels labels = SampleShapes.labels(samples, second, 3 * DwdPanel.WIDTH + 1, 2);
    // One draw has other group sizes, and one an empty group.
    labels.values()[samples] ^= 1;
    Arrays.fill(labels.values(), 2 * samples, 3 * samples, (byte) 0);
    try (Workers workers = new Workers(1)) {
      Backend vector = new VectorBackend(workers, Precision.DOUBLE, KernelChoice.VECTOR);
      Backend scalar = new VectorBackend(workers, Precision.DOUBLE, KernelChoice.SCALAR);
      double[] plain = values(CpuBackends.plain(workers), problem, labels, null);
      double[] accurate = values(vector, problem, labels, null);
      assertThat(accurate).isEqualTo(values(scalar, problem, labels, null));
      assertThat(accurate[0]).isEqualTo(values(vector, problem, labels.slice(0, 1), null)[0]);
      assertThat(accurate[2]).isNaN();
      double tolerance = problem.absoluteTolerance() + problem.relativeTolerance() * plain[0];
      double[] cutoffs = {plain[0] - tolerance};
      double[] coarse = values(vector, problem, labels, cutoffs);
      assertThat(coarse).isEqualTo(values(scalar, problem, labels, cutoffs));
      for (int draw = 0; draw < plain.length; draw++) {
        if (draw != 2) {
          assertThat(accurate[draw]).isCloseTo(plain[draw], within(1e-9 * (1 + plain[draw])));
          assertThat(List.of(accurate[draw] < cutoffs[0], coarse[draw] < cutoffs[0]))
              .containsOnly(plain[draw] < cutoffs[0]);
        }
      }
    }
  }

  @Test
  void rowsOfEveryLengthAreAddedAlike() {
    for (int length = 0; length <= 9 * Lanes.DOUBLES + 1; length++) {
      double[][] rows = SampleShapes.NORMAL.samples(8, length, length);
      double[] weights = SampleShapes.NORMAL.samples(1, 7, 1)[0];
      double[] expected = rows[7].clone();
      for (int k = 0; k < weights.length; k++) {
        for (int i = 0; i < length; i++) {
          expected[i] = Math.fma(weights[k], rows[k][i], expected[i]);
        }
      }
      for (FusedRows version : FusedRows.values()) {
        double[] sum = rows[7].clone();
        version.add(rows, weights, weights.length, sum);
        assertThat(sum).isEqualTo(expected);
      }
    }
  }
}
