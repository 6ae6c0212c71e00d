package io.widestat.host.internal.methods.mean;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.widestat.host.internal.analysis.Inference;
import io.widestat.host.internal.analysis.Result;
import io.widestat.host.internal.analysis.Trial;
import io.widestat.host.internal.data.Refusal;
import io.widestat.host.internal.design.Design;
import io.widestat.host.internal.methods.Diagnostics;
import io.widestat.host.internal.methods.Method;
import io.widestat.host.internal.resampling.StoppingRule;
import io.widestat.kernels.internal.Precision;
import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.cpu.CpuBackends;
import io.widestat.kernels.internal.linalg.Dense;
import io.widestat.kernels.internal.threads.Workers;
import io.widestat.testing.SampleTable;
import io.widestat.testing.TestFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.statistics.inference.KolmogorovSmirnovTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class MeanMethodsTest {
  private static Trial trial(int groups, int samples) {
    return groups == 1
        ? Trial.oneSample(samples)
        : Trial.groups(Trial.sorted(samples / 2 - 1, samples - samples / 2 + 1));
  }

  /** Features of unequal scales, of which two thirds share a factor. */
  private static double[][] data(long seed, int samples, int features) {
    Random random = new Random(seed);
    double[][] rows = new double[samples][features];
    for (double[] row : rows) {
      double factor = 2 * random.nextGaussian();
      Arrays.setAll(row, k -> (1 + k % 4) * (random.nextGaussian() + (k % 3 == 2 ? 0 : factor)));
    }
    return rows;
  }

  private static double[][] map(double[][] rows, int count, DoubleUnaryOperator change) {
    double[][] copy = rows.clone();
    for (int i = 0; i < count; i++) {
      copy[i] = Arrays.stream(rows[i]).map(change).toArray();
    }
    return copy;
  }

  private static void assertClose(double actual, double expected, double relative) {
    assertThat(actual).isCloseTo(expected, within(relative * Math.max(1, Math.abs(expected))));
  }

  static Stream<Arguments> every() {
    return MeanMethod.all().stream()
        .flatMap(
            method ->
                Stream.of(1, 2)
                    .filter(count -> method.tests(Design.ofGroups(count)))
                    .map(groups -> Arguments.of(method.name(), groups)));
  }

  static Stream<Arguments> defined() {
    return every().filter(arguments -> !arguments.get()[0].equals("random-projection"));
  }

  @Test
  void agreesWithTheReferenceValues() throws IOException {
    SampleTable grid = SampleTable.read("reference/grid.csv");
    List<String> names = MeanMethod.all().stream().map(Method::name).toList();
    int checked = 0;
    for (String line : Files.readAllLines(TestFiles.find("reference/values.tsv"))) {
      String[] cells = line.split("\t", -1);
      if (names.contains(cells[2])) {
        boolean one = cells[1].contains("--only a");
        double[][] rows = one ? grid.only(0) : grid.values();
        Result result =
            (one ? Trial.oneSample(rows.length) : Trial.groups(grid.groups()))
                .with(Inference.Null.ASYMPTOTIC)
                .run(cells[2], rows);
        assertClose(result.statistic(), Double.parseDouble(cells[3]), 1e-8);
        if (!cells[4].isEmpty()) {
          assertClose(result.pValue(), Double.parseDouble(cells[4]), 1e-8);
        }
        checked++;
      }
    }
    assertThat(checked).isEqualTo(8);
  }

  /** Compares every draw's value, and the count, with the definition on every arrangement. */
  private static void assertEveryArrangement(String method, int groups, double[][] rows) {
    Trial trial = trial(groups, rows.length);
    Result result = trial.with(Diagnostics.Depth.FIGURES).run(method, rows);
    double observed =
        Definitions.of(rows, groups, trial.hypothesis().observed().values()).statistic(method);
    List<Double> expected = new ArrayList<>();
    for (int bits = 0; bits < 1 << rows.length; bits++) {
      byte[] labels = new byte[rows.length];
      for (int i = 0; i < labels.length; i++) {
        labels[i] = (byte) (bits >> i & 1);
      }
      if (groups == 1 || Integer.bitCount(bits) == trial.hypothesis().size(1)) {
        expected.add(Definitions.of(rows, groups, labels).statistic(method));
      }
    }
    Collections.sort(expected);
    double[] draws = result.diagnostics().nullSample().clone();
    Arrays.sort(draws);
    assertThat(draws).hasSize(expected.size());
    for (int i = 0; i < draws.length; i++) {
      assertClose(draws[i], expected.get(i), 1e-8);
    }
    assertClose(result.statistic(), observed, 1e-8);
    double cutoff = observed - 1e-9 * Math.max(1, Math.abs(observed));
    assertThat(result.p().counts().exceedances())
        .isEqualTo(expected.stream().filter(value -> value >= cutoff).count());
  }

  @ParameterizedTest
  @MethodSource("defined")
  void everyDrawIsTheDefinition(String method, int groups) {
    int samples = 6 + groups;
    assertEveryArrangement(method, groups, data(1, samples, 4));
    if (!method.equals("hotelling")) {
      assertEveryArrangement(
          method, groups, data(2, samples, method.equals("cai-liu-xia") ? 12 : 50));
    }
  }

  @ParameterizedTest
  @MethodSource("defined")
  void aHugeEffectKeepsItsDigits(String method, int groups) {
    Trial trial = trial(groups, 30);
    double[][] rows = map(data(3, 30, 9), trial.hypothesis().size(0), x -> x + 3e4);
    double expected =
        Definitions.of(rows, groups, trial.hypothesis().observed().values()).statistic(method);
    Result result = trial.with(StoppingRule.fixed(99)).run(method, rows);
    assertClose(result.statistic(), expected, 1e-7);
    assertThat(result.pValue()).isEqualTo(0.01);
    assertThat(trial.with(Inference.Null.ASYMPTOTIC).run(method, rows).p().log())
        .isFinite()
        .isLessThan(-50);
  }

  @ParameterizedTest
  @MethodSource("every")
  void aHugeEffectTiesWithItsMirrorImage(String method, int groups) {
    Trial trial = groups == 1 ? Trial.oneSample(8) : Trial.groups(Trial.sorted(4, 4));
    for (double shift : new double[] {1e3, 1e6, 1e9, 1e15}) {
      Result result =
          trial.run(method, map(data(4, 8, 3), trial.hypothesis().size(0), x -> x + shift));
      assertThat(result.p().counts().exceedances()).as("shift %s", shift).isGreaterThanOrEqualTo(2);
    }
  }

  @ParameterizedTest
  @MethodSource("every")
  void theScaleAndACommonOffsetChangeNothing(String method, int groups) {
    Trial trial = trial(groups, 16).with(StoppingRule.fixed(99));
    double[][] rows = map(data(5, 16, 10), 16, x -> Math.rint(64 * x) / 64);
    Result plain = trial.run(method, rows);
    for (DoubleUnaryOperator change :
        List.<DoubleUnaryOperator>of(
            x -> x * 1e200, x -> x * 1e-200, x -> groups == 1 ? -x : x + 1e12)) {
      Result changed = trial.threads(2).run(method, map(rows, 16, change));
      assertClose(changed.statistic(), plain.statistic(), 1e-9);
      assertThat(changed.pValue()).isEqualTo(plain.pValue());
    }
  }

  @ParameterizedTest
  @MethodSource("every")
  void constantFeaturesChangeNothingAndConstantDataAreRefused(String method, int groups) {
    Trial trial = trial(groups, 12).with(Inference.Null.ASYMPTOTIC);
    double constant = groups == 1 ? 0 : 0.1;
    double[][] rows = data(6, 12, 4);
    double[][] padded = new double[12][];
    for (int i = 0; i < 12; i++) {
      padded[i] = Arrays.copyOf(rows[i], 5);
      padded[i][4] = constant;
    }
    assertClose(trial.run(method, padded).p().log(), trial.run(method, rows).p().log(), 1e-10);
    assertThatThrownBy(() -> trial.run(method, map(rows, 12, x -> constant)))
        .isInstanceOf(Refusal.class)
        .hasMessageContaining("nothing to test");
  }

  @ParameterizedTest
  @MethodSource("defined")
  void anEffectWithoutVarianceHasOnlyAResampledPValue(String method, int groups) {
    Trial trial = trial(groups, 8);
    double[][] rows = map(map(new double[8][3], 8, x -> 0.1), trial.hypothesis().size(0), x -> 0.7);
    if (!method.equals("park-ayyala")) {
      Result result = trial.run(method, rows);
      assertThat(result.statistic()).isEqualTo(Double.POSITIVE_INFINITY);
      assertThat(result.pValue()).isEqualTo(groups == 1 ? 2.0 / 256 : 1.0 / 56);
      assertThatThrownBy(() -> trial.with(Inference.Null.ASYMPTOTIC).run(method, rows))
          .hasMessageContaining("null permutation");
    } else {
      assertThat(trial.run(method, rows).statistic()).isZero();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "dempster,1",
    "dempster,2",
    "bai-saranadasa,1",
    "bai-saranadasa,2",
    "chen-qin,1",
    "chen-qin,2",
    "srivastava,1",
    "park-ayyala,1"
  })
  void orthogonalSamplesTieInEveryDraw(String method, int groups) {
    double[][] rows = new double[9][9];
    for (int i = 0; i < 9; i++) {
      rows[i][i] = 0.3;
    }
    assertThat(trial(groups, 9).run(method, rows).pValue()).isEqualTo(1);
  }

  @Test
  void parkAyyalaLeavesAFeatureOutOfThePairsThatHoldAllItsVariation() {
    double[][] rows = data(7, 7, 20);
    for (int i = 2; i < 7; i++) {
      rows[i][0] = 0;
    }
    rows[3][1] = 1e7;
    assertEveryArrangement("park-ayyala", 1, rows);
  }

  @Test
  void srivastavaIsRightAcrossBlocksOfFeaturesAndOfPairs() {
    for (int[] shape : new int[][] {{60, 1100}, {12, 17_000}}) {
      Matrix features = Matrix.of(data(8, shape[1], shape[0]));
      Matrix weights = Dense.squared(Matrix.of(data(9, 2, shape[1])));
      try (Workers workers = new Workers(1)) {
        double[] squares =
            new WeightedGram(features, CpuBackends.best(workers, Precision.DOUBLE))
                .squares(weights);
        double expected = 0;
        for (int pair = 0; pair < shape[0] * shape[0]; pair++) {
          double entry = 0;
          for (int k = 0; k < shape[1]; k++) {
            entry +=
                weights.get(1, k)
                    * features.get(k, pair / shape[0])
                    * features.get(k, pair % shape[0]);
          }
          expected += entry * entry;
        }
        assertClose(squares[1], expected, 1e-11);
      }
    }
  }

  /** R: t.test(c(1, 2, 4, 7), c(5, 9, 10, 14, 8), var.equal = TRUE), and t.test(c(1, 2, 4, 7)). */
  @Test
  void hotellingOnOneIndependentFeatureIsStudentsTest() {
    double[][] rows =
        DoubleStream.of(1, 2, 4, 7, 5, 9, 10, 14, 8)
            .mapToObj(x -> new double[] {x, 3 * x})
            .toArray(double[][]::new);
    Result two =
        Trial.groups(Trial.sorted(4, 5)).with(Inference.Null.ASYMPTOTIC).run("hotelling", rows);
    assertClose(two.pValue(), 0.0259760780835227, 1e-12);
    assertThat(two.diagnostics().details()).containsEntry("numerator_df", 1L);
    assertClose(
        Trial.oneSample(4)
            .with(Inference.Null.ASYMPTOTIC)
            .run("hotelling", Arrays.copyOf(rows, 4))
            .pValue(),
        0.0772742899875456,
        1e-12);
  }

  @Test
  void randomProjectionOfFewFeaturesIsHotellingsTest() {
    Trial trial = trial(2, 20).with(Inference.Null.ASYMPTOTIC);
    double[][] rows = data(10, 20, 6);
    assertClose(
        trial.run("random-projection", rows).p().log(),
        trial.run("hotelling", rows).p().log(),
        1e-9);
  }

  @Test
  void randomProjectionHasTheDistributionOfProjectingTheFeatures() {
    Trial trial = trial(2, 10).with(Inference.Null.ASYMPTOTIC);
    double[][] rows = map(data(11, 10, 30), 4, x -> x + 4);
    Random random = new Random(12);
    double[] ours = new double[400];
    double[] direct = new double[400];
    for (int run = 0; run < ours.length; run++) {
      ours[run] = trial.seed(run).run("random-projection", rows).statistic();
      double[][] projected = new double[10][4];
      for (int entry = 0; entry < 30 * 4; entry++) {
        double weight = random.nextGaussian();
        for (int i = 0; i < 10; i++) {
          projected[i][entry % 4] += weight * rows[i][entry / 4];
        }
      }
      direct[run] =
          Definitions.of(projected, 2, trial.hypothesis().observed().values())
              .statistic("hotelling");
    }
    assertThat(KolmogorovSmirnovTest.withDefaults().test(ours, direct).getPValue())
        .isGreaterThan(0.001);
  }

  /**
   * The bounds are 3.5 standard errors of 2,000 runs about 5%, and a point for finite samples.
   * Srivastava's variance is that of infinitely many samples: at 30 it is a quarter too small, at
   * 120 a sixteenth.
   */
  @ParameterizedTest
  @CsvSource({"srivastava,1,120", "park-ayyala,1,30", "random-projection,2,12"})
  void theAsymptoticLevelIsNearFivePerCent(String method, int groups, int samples) {
    Trial trial = trial(groups, samples).with(Inference.Null.ASYMPTOTIC);
    SplittableRandom random = new SplittableRandom(13);
    int rejections = 0;
    for (int run = 0; run < 2000; run++) {
      double[][] rows = map(new double[samples][40], samples, x -> random.nextGaussian());
      rejections += trial.seed(run).run(method, rows).pValue() <= 0.05 ? 1 : 0;
    }
    assertThat(rejections / 2000.0).isBetween(0.023, 0.077);
  }

  @Test
  void limitsAreRefusedWithARemedy() {
    assertThatThrownBy(() -> trial(2, 10).run("hotelling", data(1, 10, 9)))
        .hasMessageContaining("more than 8 features");
    assertThatThrownBy(() -> trial(2, 10).run("cai-liu-xia", data(1, 10, 2001)))
        .hasMessageContaining("at most 2000");
    assertThatThrownBy(() -> Trial.oneSample(5).run("park-ayyala", data(1, 5, 9)))
        .hasMessageContaining("at least 6 samples");
    assertThatThrownBy(() -> Trial.groups(Trial.sorted(1, 6)).run("chen-qin", data(1, 7, 9)))
        .hasMessageContaining("a group of 1; use energy");
  }

  @ParameterizedTest
  @CsvSource({"hotelling", "dempster", "bai-saranadasa", "srivastava-du", "cai-liu-xia"})
  void aGroupOfOneBorrowsThePooledCovariance(String method) {
    Trial trial = Trial.groups(Trial.sorted(1, 8));
    double[][] rows = data(14, 9, 4);
    assertClose(
        trial.run(method, rows).statistic(),
        Definitions.of(rows, 2, trial.hypothesis().observed().values()).statistic(method),
        1e-9);
  }
}
