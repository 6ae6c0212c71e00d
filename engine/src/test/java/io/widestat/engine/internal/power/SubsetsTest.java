package io.widestat.engine.internal.power;

import static org.assertj.core.api.Assertions.assertThat;

import io.widestat.engine.internal.study.ArrayStudy;
import io.widestat.host.internal.design.Hypothesis;
import io.widestat.kernels.internal.arrays.Slab;
import io.widestat.kernels.internal.draws.CounterRandom;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SubsetsTest {
  /** Feature k of sample i is 100k + i + 1, and every third sample is in group 0. */
  private static Subsampling study(Hypothesis hypothesis) {
    double[][] rows = new double[12][6];
    for (int i = 0; i < 12; i++) {
      int sample = i;
      Arrays.setAll(rows[i], k -> 100 * k + sample + 1);
    }
    return Subsampling.of(
        new ArrayStudy(
                hypothesis, List.<double[][]>of(rows), OptionalLong.of(6), new double[0], null)
            .open(),
        hypothesis);
  }

  @ParameterizedTest
  @CsvSource({"OBSERVED, 4, 8", "RELABELLED, 12, 12", "WITHIN, 8, 8"})
  void drawsDistinctSamplesAndFeaturesFromTheRightPools(
      Subsampling.Kind kind, int firstPool, int secondPool) {
    Hypothesis hypothesis =
        Hypothesis.of(IntStream.range(0, 12).map(i -> i % 3 == 0 ? 0 : 1).toArray());
    Experiment experiment = study(hypothesis).experiment(kind, List.of(3, 4), 2);
    List<Set<Integer>> seen = List.of(new HashSet<>(), new HashSet<>());
    Set<Integer> features = new HashSet<>();
    for (int run = 0; run < 100; run++) {
      Slab subset = experiment.sampler().apply(new CounterRandom(1, "test", run));
      assertThat(subset.values()).hasSize(14).doesNotHaveDuplicates();
      for (int i = 0; i < 7; i++) {
        assertThat(subset.get(i, 1)).isGreaterThan(subset.get(i, 0));
        assertThat(subset.get(i, 1) % 100).isEqualTo(subset.get(i, 0) % 100);
        seen.get(i < 3 ? 0 : 1).add((int) subset.get(i, 0) % 100 - 1);
      }
      features.addAll(List.of((int) subset.get(0, 0) / 100, (int) subset.get(0, 1) / 100));
    }
    assertThat(features).hasSize(6);
    assertThat(seen.get(0)).hasSize(firstPool);
    assertThat(seen.get(1)).hasSize(secondPool);
    if (kind != Subsampling.Kind.RELABELLED) {
      assertThat(seen.get(0))
          .allMatch(i -> hypothesis.group(i) == (kind == Subsampling.Kind.WITHIN ? 1 : 0));
      assertThat(seen.get(1)).allMatch(i -> hypothesis.group(i) == 1);
    }
  }

  @Test
  void oneSampleIsRelabelledByReflectingWholeSamples() {
    Slab subset =
        study(Hypothesis.oneSample(12))
            .experiment(Subsampling.Kind.RELABELLED, List.of(12), 6)
            .sampler()
            .apply(new CounterRandom(1, "test", 0));
    assertThat(IntStream.range(0, 12).filter(i -> subset.get(i, 0) < 0).count()).isBetween(1L, 11L);
    assertThat(IntStream.range(0, 12)).allMatch(i -> subset.get(i, 0) * subset.get(i, 5) > 0);
  }
}
