package io.widestat.engine.internal.study.values;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.TreeMap;
import org.apache.commons.statistics.distribution.BinomialDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ThinningTest {
  /** Each value takes one interval of the uniform number, so a grid measures it to one step. */
  @ParameterizedTest
  @CsvSource({"1, 0.3", "2, 0.999", "7, 0.5", "40, 0.01", "1000, 0.2", "2147483647, 1e-8"})
  void theDrawsAreBinomial(int trials, double p) {
    int steps = 20_000;
    TreeMap<Integer, Integer> seen = new TreeMap<>();
    for (int i = 0; i < steps; i++) {
      seen.merge(Thinning.binomial(trials, p, (i + 0.5) / steps), 1, Integer::sum);
    }
    BinomialDistribution exact = BinomialDistribution.of(trials, p);
    for (int k = seen.firstKey() - 1; k <= seen.lastKey() + 1; k++) {
      assertThat((double) seen.getOrDefault(k, 0))
          .isCloseTo(steps * exact.probability(k), within(1.0));
    }
    assertThat(Thinning.binomial(trials, p, Math.nextDown(1.0))).isBetween(0, trials);
  }

  @Test
  void countsAreRoundedFirstAndAMissingOneStaysMissing() {
    double[] counts = {2.6, 0.2, Double.NaN};
    new Thinning(1, new double[] {1, 1, 0.5}).apply(0, counts);
    assertThat(counts).containsExactly(3, 0, Double.NaN);
  }
}
