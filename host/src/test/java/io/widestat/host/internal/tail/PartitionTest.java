package io.widestat.host.internal.tail;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.widestat.host.internal.analysis.Trial;
import io.widestat.host.internal.design.Hypothesis;
import io.widestat.kernels.internal.QuadraticForm;
import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.draws.CounterRandom;
import io.widestat.kernels.internal.draws.DrawRange;
import io.widestat.kernels.internal.draws.Labels;
import io.widestat.kernels.internal.draws.Randomisation;
import io.widestat.kernels.internal.threads.Workers;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class PartitionTest {
  private static final double TIE = 1e-10;

  static Stream<Hypothesis> designs() {
    return Stream.of(
        Hypothesis.oneSample(15),
        Hypothesis.of(Trial.sorted(6, 12)),
        Hypothesis.of(Trial.sorted(8, 10))
            .withStrata(IntStream.range(0, 18).map(i -> i % 2).toArray()),
        Hypothesis.of(Trial.sorted(3, 4, 5)));
  }

  /** Returns the sum over groups of their squared sums, for random points of the plane. */
  private static QuadraticForm form(Hypothesis hypothesis) {
    int n = hypothesis.samples();
    double[] x = new SplittableRandom(1).doubles(2L * n, -1, 1).toArray();
    Matrix a = new Matrix(n, n);
    Arrays.setAll(a.values(), e -> x[e / n] * x[e % n] + x[n + e / n] * x[n + e % n]);
    int groups = hypothesis.groups();
    Matrix identity = new Matrix(groups, groups);
    Arrays.setAll(identity.values(), e -> e / groups == e % groups ? 1 : 0);
    return groups == 1 ? QuadraticForm.ofSigns(a) : new QuadraticForm(a, identity);
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("designs")
  void theDistanceIsTheFormAtTheDifference(Hypothesis hypothesis) {
    QuadraticForm form = form(hypothesis);
    Walk walk = Walk.of(form, hypothesis, TIE);
    CounterRandom random = new CounterRandom(1, "test", 0);
    Particle a = walk.draw((Randomisation.OfLabels) hypothesis.randomisation(), random);
    Particle b = walk.draw((Randomisation.OfLabels) hypothesis.randomisation(), random);
    double[][] w = form.weights().toArrays();
    double[][] matrix = form.matrix().toArrays();
    double expected = 0;
    for (int i = 0; i < matrix.length; i++) {
      for (int j = 0; j < matrix.length; j++) {
        double same = w[a.labels[i]][a.labels[j]] + w[b.labels[i]][b.labels[j]];
        expected += matrix[i][j] * (same - 2 * w[a.labels[i]][b.labels[j]]);
      }
    }
    assertThat(walk.distance(a, b)).isCloseTo(expected, within(TIE));
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("designs")
  void eachPartAgreesWithEnumeration(Hypothesis hypothesis) {
    Walk walk = Walk.of(form(hypothesis), hypothesis, TIE);
    Randomisation.OfLabels randomisation = (Randomisation.OfLabels) hypothesis.randomisation();
    int total = (int) randomisation.arrangements();
    int n = hypothesis.samples();
    Labels all = new DrawRange(randomisation, 0, true, 0, total).expand(new Workers(1)).labels();
    List<Particle> tail =
        IntStream.range(0, total)
            .mapToObj(b -> walk.start(Arrays.copyOfRange(all.values(), b * n, (b + 1) * n)))
            .sorted(Comparator.comparingDouble(particle -> -particle.value))
            .limit(100)
            .toList();
    double cutoff = tail.get(99).value - TIE;
    Particle farthest =
        tail.stream()
            .max(Comparator.comparingDouble(p -> walk.distance(p, tail.get(0))))
            .orElseThrow();
    CounterRandom random = new CounterRandom(1, "test", 0);
    Partition partition =
        new Partition(walk, tail.get(0), List.of(farthest), randomisation, random);
    assertThat(partition.size()).isEqualTo(2);
    for (int part = 0; part < 2; part++) {
      Walk confined = partition.walk(part);
      Splitting splitting =
          new Splitting(
              hypothesis, confined, partition.centre(part), cutoff, TIE, random, () -> {});
      double[] logs =
          IntStream.range(0, 40)
              .mapToDouble(run -> splitting.run(-50, 0).conditional().log())
              .toArray();
      // One run has a standard deviation of about 0.2, so this is some five standard errors.
      assertThat(Arrays.stream(logs).average().orElseThrow())
          .isCloseTo(
              Math.log((double) tail.stream().filter(confined::admits).count() / total),
              within(0.15));
    }
  }
}
