package io.widestat.host.internal.resampling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.widestat.host.internal.analysis.Trial;
import io.widestat.host.internal.data.Refusal;
import io.widestat.host.internal.design.Hypothesis;
import io.widestat.kernels.internal.BatchSource;
import io.widestat.kernels.internal.CountJob;
import io.widestat.kernels.internal.Statistic;
import io.widestat.kernels.internal.Tally;
import io.widestat.kernels.internal.counting.BatchCounter;
import io.widestat.kernels.internal.cpu.plain.PlainBackend;
import io.widestat.kernels.internal.draws.DrawSchedule;
import io.widestat.kernels.internal.draws.Labels;
import io.widestat.kernels.internal.threads.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.statistics.inference.ChiSquareTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ResamplingTest {
  private static final Workers SERIAL = new Workers(1);

  private static List<String> draws(DrawSchedule schedule) {
    List<String> draws = new ArrayList<>();
    for (int batch = 0; batch < schedule.batches(); batch++) {
      Labels labels = schedule.batch(batch).labels();
      assertThat(labels.first()).isEqualTo(schedule.enumerated() ? -1 : draws.size());
      for (int draw = 0; draw < labels.count(); draw++) {
        draws.add(Arrays.toString(labels.slice(draw, draw + 1).values()));
      }
    }
    return draws;
  }

  static Stream<Object[]> designs() {
    return Stream.of(
        new Object[] {Hypothesis.of(0, 1, 0, 1, 1, 1, 0), 35},
        new Object[] {Hypothesis.of(0, 0, 1, 1, 2, 2), 90},
        new Object[] {Hypothesis.of(0, 1, 1, 0, 1, 0, 0, 1).withStrata(5, 5, 5, 7, 7, 7, 7, 9), 12},
        new Object[] {Hypothesis.oneSample(5), 32});
  }

  @ParameterizedTest
  @MethodSource("designs")
  void enumerationListsEachArrangementOnceAndRandomDrawsAreUniformOverThem(
      Hypothesis hypothesis, int count) {
    List<String> all = draws(StoppingRule.fixed(count).schedule(hypothesis, 1, SERIAL));
    assertThat(all)
        .hasSize(count)
        .doesNotHaveDuplicates()
        .contains(Arrays.toString(hypothesis.observed().values()));
    assertThat(StoppingRule.fixed(count - 1).schedule(hypothesis, 1, SERIAL).enumerated())
        .isFalse();
    long[] seen = new long[count];
    for (String draw : draws(StoppingRule.fixed(20_000).random(hypothesis, 1, SERIAL))) {
      seen[all.indexOf(draw)]++;
    }
    assertThat(ChiSquareTest.withDefaults().test(seen).getPValue()).isGreaterThan(1e-4);
  }

  @Test
  void aDrawDependsOnNeitherTheBatchesNorTheThreads() {
    Hypothesis hypothesis = Hypothesis.of(Trial.sorted(30, 40));
    try (Workers workers = new Workers(3)) {
      assertThat(draws(new StoppingRule(30_001, 5).schedule(hypothesis, 7, workers)))
          .hasSize(30_001)
          .isEqualTo(draws(StoppingRule.fixed(30_001).schedule(hypothesis, 7, SERIAL)));
    }
  }

  @Test
  void tooManyArrangementsAreRefused() {
    assertThatThrownBy(
            () ->
                StoppingRule.fixed(StoppingRule.ALL)
                    .schedule(Hypothesis.of(Trial.sorted(500, 500)), 1, SERIAL))
        .isInstanceOf(Refusal.class)
        .hasMessageContaining("give a number");
  }

  /** A statistic whose draws are uniform on (0, 1), by their index. */
  private static double uniform(long seed, long index) {
    return new SplittableRandom(seed * 1_000_003 + index).nextDouble();
  }

  private static DrawCounts counts(
      double observed, StoppingRule stopping, IntToDoubleFunction value) {
    return DrawCounts.of(
        tally(observed, stopping, value), stopping.schedule(Hypothesis.oneSample(40), 1, SERIAL));
  }

  private static Tally tally(double observed, StoppingRule stopping, IntToDoubleFunction value) {
    Hypothesis hypothesis = Hypothesis.oneSample(40);

    Statistic.Computed statistic =
        labels ->
            IntStream.range(0, labels.count())
                .mapToDouble(
                    b ->
                        labels.first() < 0
                            ? observed
                            : value.applyAsDouble((int) labels.first() + b))
                .toArray();
    CountJob job =
        new CountJob(
            "test",
            List.of(statistic),
            hypothesis.observed(),
            stopping.schedule(hypothesis, 1, SERIAL),
            stopping.most(),
            true,
            null,
            BatchSource.LOCAL,
            draws -> {});
    return new BatchCounter(new PlainBackend(SERIAL)).count(job).get(0);
  }

  @Test
  void aSequentialTestStopsAtTheDrawOfItsLastExceedance() {
    DrawCounts count = counts(1, new StoppingRule(9999, 7), index -> index % 100 == 99 ? 2 : 0);
    assertThat(count).isEqualTo(new DrawCounts(700, 7, DrawCounts.End.STOPPED));
    assertThat(count.pValue()).isEqualTo(0.01);
    assertThat(counts(1, new StoppingRule(699, 7), index -> index % 100 == 99 ? 2 : 0).pValue())
        .isEqualTo(7 / 700.0);
  }

  @Test
  void sequentialAndConventionalTestsDecideAlikeWhenHIsAlphaTimesM() {
    int rejections = 0;
    for (int run = 0; run < 400; run++) {
      long seed = run;
      double observed = 0.9 + 0.1 * run / 400;
      int m = run % 2 == 0 ? 1000 : 333;
      boolean fixed =
          counts(observed, StoppingRule.fixed(m - 1), i -> uniform(seed, i)).pValue() <= 0.05;
      DrawCounts sequential =
          counts(observed, new StoppingRule(m - 1, m / 20), i -> uniform(seed, i));
      assertThat(sequential.end() != DrawCounts.End.STOPPED).as("run %d", run).isEqualTo(fixed);
      // Unless alpha × m is whole, a stop in the last few draws has H / l ≤ alpha, and also
      // rejects.
      boolean lateStop = sequential.draws() >= 20L * (m / 20);
      assertThat(sequential.pValue() <= 0.05)
          .as("run %d", run)
          .isEqualTo(m % 20 == 0 ? fixed : lateStop);
      rejections += fixed ? 1 : 0;
    }
    assertThat(rejections).isBetween(100, 300);
  }

  @Test
  void tiesUpToRoundingAndFailedFitsAreExceedances() {
    double[] values = {0.3, 0.1 + 0.2, Double.NaN, 0.29, Double.POSITIVE_INFINITY};
    Tally tally = tally(0.1 + 0.2, StoppingRule.fixed(5), i -> values[i]);
    assertThat(tally.exceedances()).isEqualTo(4);
    assertThat(tally.ties()).isEqualTo(2);
    assertThat(tally.failures()).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 1e200})
  void zIsTheDistanceFromTheMeanInStandardDeviations(double scale) {
    assertThat(tally(10 * scale, StoppingRule.fixed(5), i -> (i + 1) * scale).z())
        .isCloseTo(7 / Math.sqrt(2.5), within(1e-12));
    assertThat(tally(scale, StoppingRule.fixed(5), i -> scale).z()).isNaN();
  }

  @Test
  void theIntervalIsClopperPearson() {
    // R: binom.test(7, 20)$conf.int
    assertThat(new DrawCounts(20, 7, DrawCounts.End.LIMIT).interval())
        .containsExactly(new double[] {0.1539092, 0.5921885}, within(1e-7));
    // One exceedance at draw 10 is geometric: 1 − 0.975^(1/10) and 1 − 0.025^(1/9).
    assertThat(new DrawCounts(10, 1, DrawCounts.End.STOPPED).interval())
        .containsExactly(
            new double[] {1 - Math.pow(0.975, 0.1), 1 - Math.pow(0.025, 1.0 / 9)}, within(1e-8));
  }

  @Test
  void ranksCountTheLabellingsAtLeastAsExtreme() {
    double[] values =
        IntStream.range(0, 500).mapToDouble(i -> Math.floor(60 * uniform(3, i)) - 30).toArray();

    DrawRanks ranks = DrawRanks.of(tally(11, StoppingRule.fixed(500), i -> values[i]), false);
    assertThat(ranks.observed()).isEqualTo(1 + Arrays.stream(values).filter(v -> v >= 11).count());
    for (int i = 0; i < values.length; i++) {
      double value = values[i];
      assertThat(ranks.draws()[i])
          .isEqualTo(Arrays.stream(values).filter(v -> v >= value).count() + (11 >= value ? 1 : 0));
    }
    assertThat(ranks.calibrated().draws()).isEqualTo(ranks.draws());
  }
}
