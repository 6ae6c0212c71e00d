package io.widestat.host.internal.resampling;

import static org.assertj.core.api.Assertions.assertThat;

import io.widestat.host.internal.design.Hypothesis;
import io.widestat.kernels.internal.draws.DrawSchedule;
import io.widestat.kernels.internal.draws.Labels;
import io.widestat.kernels.internal.threads.Workers;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A seed keeps its draws. These label vectors come from release 1666608, and never change. */
class ReleasedDrawsTest {
  private static final StoppingRule MILLION = StoppingRule.fixed(1_000_000);

  private static Hypothesis hypothesis(String name) {
    int[] groups = {0, 0, 0, 1, 1, 1, 1, 1, 0, 1, 0, 1};
    return switch (name) {
      case "two groups" -> Hypothesis.of(groups);
      case "three groups" -> Hypothesis.of(0, 1, 2, 2, 1, 0, 0, 1, 2, 2, 2, 1);
      case "strata" -> Hypothesis.of(groups).withStrata(5, 5, 7, 7, 5, 7, 9, 5, 9, 9, 7, 9);
      default -> Hypothesis.oneSample(70);
    };
  }

  private static String draw(DrawSchedule schedule, long index) {
    int batch = 0;
    while (schedule.start(batch + 1) <= index) {
      batch++;
    }
    Labels labels = schedule.batch(batch).labels();
    int draw = (int) (index - schedule.start(batch));
    return IntStream.range(0, labels.samples())
        .mapToObj(sample -> Integer.toString(labels.get(draw, sample)))
        .collect(Collectors.joining());
  }

  @ParameterizedTest
  @CsvSource({
    "two groups, 1, 0, 010011110011",
    "two groups, 1, 1, 111010100101",
    "two groups, 1, 5000, 111010101001",
    "two groups, -7, 999999, 111011010010",
    "three groups, 1, 0, 010112221022",
    "three groups, 1, 1, 222011200112",
    "three groups, 1, 5000, 221110202102",
    "three groups, -7, 999999, 222021011021",
    "strata, 1, 0, 111000001111",
    "strata, 1, 1, 010001111110",
    "strata, 1, 5000, 100100111110",
    "strata, -7, 999999, 110001101110",
    "signs, 1, 0, 1110001110000001000001110001100010000011100110001000011101111100110111",
    "signs, 1, 1, 0100010001111001111011110110100011110011111001101111010000101010011100",
    "signs, 1, 5000, 1101111001001000101000010000000111011111100010011100001011101011110001",
    "signs, -7, 999999, 0100000100001100011110001111001001001000111010001001011001000010010101"
  })
  void randomDraws(String hypothesis, long seed, long index, String labels) {
    try (Workers workers = new Workers(1)) {
      assertThat(draw(MILLION.random(hypothesis(hypothesis), seed, workers), index))
          .isEqualTo(labels);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "two groups, 792, 000001111111, 001011010111, 111111100000",
    "three groups, 27720, 000111122222, 000122212121, 222221111000",
    "strata, 144, 000011011111, 010111100101, 111100101100"
  })
  void enumeratedDraws(String hypothesis, long total, String first, String at50, String last) {
    try (Workers workers = new Workers(1)) {
      DrawSchedule schedule = MILLION.schedule(hypothesis(hypothesis), 1, workers);
      assertThat(schedule.total()).isEqualTo(total);
      assertThat(draw(schedule, 0)).isEqualTo(first);
      assertThat(draw(schedule, 50)).isEqualTo(at50);
      assertThat(draw(schedule, total - 1)).isEqualTo(last);
    }
  }
}
