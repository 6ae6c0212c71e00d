package io.widestat.host.internal.methods.direction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.widestat.host.internal.analysis.Result;
import io.widestat.host.internal.analysis.Trial;
import io.widestat.host.internal.data.Refusal;
import io.widestat.host.internal.design.Hypothesis;
import io.widestat.host.internal.methods.Diagnostics;
import io.widestat.host.internal.methods.Method;
import io.widestat.host.internal.methods.NullDistribution;
import io.widestat.host.internal.methods.Settings;
import io.widestat.host.internal.resampling.StoppingRule;
import io.widestat.kernels.internal.draws.CounterRandom;
import io.widestat.testing.SampleTable;
import io.widestat.testing.TestFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class DiProPermTest {
  private static final int[] GROUPS = Trial.sorted(8, 6);

  static List<String> names() {
    return DiProPerm.all().stream().filter(DiProPerm.class::isInstance).map(Method::name).toList();
  }

  /** Returns normal samples, the first group's moved by {@code shift} in every feature. */
  static double[][] samples(int[] groups, int features, double shift, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double[][] x = new double[groups.length][features];
    for (int i = 0; i < x.length; i++) {
      double mean = groups[i] == 0 ? shift : 0;
      Arrays.setAll(x[i], k -> mean + random.nextGaussian());
    }
    return x;
  }

  static double[][] mapped(double[][] x, java.util.function.DoubleUnaryOperator map) {
    return Arrays.stream(x)
        .map(row -> Arrays.stream(row).map(map).toArray())
        .toArray(double[][]::new);
  }

  private static double[][] line(double... points) {
    return Arrays.stream(points).mapToObj(point -> new double[] {point}).toArray(double[][]::new);
  }

  static List<String> referenceRows() throws IOException {
    return Files.readAllLines(TestFiles.find("reference/values.tsv")).stream()
        .filter(row -> names().contains(row.split("\t", -1)[2]))
        .toList();
  }

  @ParameterizedTest
  @MethodSource("referenceRows")
  void matchesTheReferenceValue(String row) {
    String[] cells = row.split("\t", -1);
    SampleTable table = SampleTable.read(cells[0]);
    double expected = Double.parseDouble(cells[3]);
    Result result =
        Trial.groups(table.groups()).with(StoppingRule.fixed(1)).run(cells[2], table.values());
    assertThat(result.statistic())
        .isCloseTo(expected, within(expected * (cells[2].startsWith("centroid") ? 1e-8 : 1e-5)));
  }

  @ParameterizedTest
  @MethodSource("names")
  void ignoresOrderShiftRotationAndScale(String method) {
    int[] groups = Trial.sorted(5, 4);
    double[][] x = samples(groups, 4, 0.3, 1);
    Result plain = Trial.groups(groups).run(method, x);
    assertThat(plain.p().source()).isEqualTo(NullDistribution.ENUMERATED);
    for (double scale : new double[] {3.7, 1e200, 1e-200}) {
      int[] order = new CounterRandom(1, "order", 0).permutation(x.length);
      double[][] moved = new double[x.length][];
      for (int i = 0; i < x.length; i++) {
        double[] row = x[order[i]];
        moved[i] =
            new double[] {
              0.6 * row[0] + 0.8 * row[2], -row[1], 0.8 * row[0] - 0.6 * row[2], row[3]
            };
      }
      Result result =
          Trial.groups(Arrays.stream(order).map(i -> groups[i]).toArray())
              .run(method, mapped(moved, value -> (value + 1000) * scale));
      assertThat(result.statistic() / (method.endsWith("md") ? scale : 1))
          .isCloseTo(plain.statistic(), within(1e-8 * plain.statistic()));
      assertThat(result.pValue()).isEqualTo(plain.pValue());
    }
  }

  /** On a line every direction is ±1, so enumeration by a direct formula gives the p-value. */
  @ParameterizedTest
  @ValueSource(strings = {"centroid-md", "dwd-md"})
  void onALineIsTheClassicalPermutationTest(String method) {
    int[] tenths = {1, 2, 2, 7, 3, 4, 7, 9, 11};
    int total = Arrays.stream(tenths).sum();
    int observed = Math.abs(9 * (1 + 2 + 2 + 7) - 4 * total);
    int extreme = 0;
    for (int mask = 0; mask < 1 << 9; mask++) {
      int sum = 0;
      for (int i = 0; i < 9; i++) {
        sum += (mask >> i & 1) * tenths[i];
      }
      extreme += Integer.bitCount(mask) == 4 && Math.abs(9 * sum - 4 * total) >= observed ? 1 : 0;
    }
    Result result =
        Trial.groups(Trial.sorted(4, 5))
            .run(method, line(Arrays.stream(tenths).mapToDouble(t -> t / 10.0).toArray()));
    assertThat(result.statistic()).isCloseTo(observed / 200.0, within(1e-12));
    assertThat(result.pValue()).isEqualTo(extreme / 126.0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"centroid-md", "dwd-md"})
  void roundingBreaksNoTies(String method) {
    assertThat(Trial.groups(Trial.sorted(3, 3)).run(method, line(.1, .2, .3, .1, .2, .4)).pValue())
        .isEqualTo(1);
  }

  @ParameterizedTest
  @MethodSource("names")
  void equalGroupsTieWithTheirMirrorImage(String method) {
    int[] groups = Trial.sorted(4, 4);
    assertThat(Trial.groups(groups).run(method, samples(groups, 3, 9, 2)).pValue() * 70 % 2)
        .isCloseTo(0, within(1e-9));
  }

  @ParameterizedTest
  @MethodSource("names")
  void groupsFarApartGetTheSmallestPValueAndNotZero(String method) {
    int[] groups = Trial.sorted(20, 20);
    assertThat(Trial.groups(groups).run(method, samples(groups, 3, 50, 3)).pValue())
        .isEqualTo(0.001);
  }

  @ParameterizedTest
  @MethodSource("names")
  void identicalRowsGivePOneAndAWarning(String method) {
    Result result = Trial.groups(Trial.sorted(10, 10)).run(method, new double[20][5]);
    assertThat(result.pValue()).isEqualTo(1);
    assertThat(result.diagnostics().direction()).isNull();
    assertThat(result.diagnostics().warnings()).singleElement().asString().contains("same mean");
  }

  @ParameterizedTest
  @ValueSource(strings = {"centroid", "dwd", "svm"})
  void aGroupOfOneHasAMeanDifferenceButNoT(String direction) {
    Trial trial = Trial.groups(Trial.sorted(1, 4));
    double[][] x = line(9, 1, 2, 3, 4);
    assertThat(trial.run(direction + "-md", x).statistic()).isCloseTo(6.5, within(1e-9));
    assertThatThrownBy(() -> trial.run(direction + "-t", x))
        .isInstanceOf(Refusal.class)
        .hasMessageContaining("use " + direction + "-md");
  }

  @ParameterizedTest
  @ValueSource(strings = {"centroid-t", "dwd-md", "svm-md"})
  void threadsChangeNothing(String method) {
    double[][] x = samples(GROUPS, 9, 0.3, 4);
    Result one = Trial.groups(GROUPS).run(method, x);
    Result two = Trial.groups(GROUPS).threads(2).run(method, x);
    assertThat(two.p().counts()).isEqualTo(one.p().counts());
    assertThat(two.z()).isEqualTo(one.z());
  }

  @Test
  void aSaturatedStatisticWarns() {
    double[][] x = samples(GROUPS, 500, 0.5, 5);
    Result auc = Trial.groups(GROUPS).run("dwd-auc", x);
    assertThat(auc.pValue()).isEqualTo(1);
    assertThat(auc.diagnostics().warnings())
        .singleElement()
        .asString()
        .contains("no power", "dwd-md");
    assertThat(Trial.groups(GROUPS).run("dwd-md", x).diagnostics().warnings()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"centroid-md", "dwd-md", "svm-md"})
  void projectionsLieAlongTheReportedDirection(String method) {
    double[][] x = mapped(samples(GROUPS, 30, 0.5, 6), value -> 100 * value + 7);
    Result result = Trial.groups(GROUPS).with(Diagnostics.Depth.FIGURES).run(method, x);
    double[] coefficients = result.diagnostics().direction();
    double[] w = new double[30];
    Arrays.setAll(
        w, k -> IntStream.range(0, x.length).mapToDouble(i -> coefficients[i] * x[i][k]).sum());
    double length = Math.sqrt(Arrays.stream(w).map(entry -> entry * entry).sum());
    double[] expected = new double[x.length];
    Arrays.setAll(
        expected, i -> IntStream.range(0, 30).mapToDouble(k -> w[k] * x[i][k] / length).sum());
    double mean = Arrays.stream(expected).sum() / x.length;
    Arrays.setAll(expected, i -> expected[i] - mean);
    assertThat((double[]) result.diagnostics().details().get("projections"))
        .containsExactly(expected, within(1e-7));
    assertThat(result.statistic())
        .isCloseTo(
            Arrays.stream(expected, 0, 8).sum() / 8 - Arrays.stream(expected, 8, 14).sum() / 6,
            within(1e-7));
    assertThat(result.diagnostics().projections())
        .hasSize(3)
        .extracting(figure -> Arrays.toString(figure.labels()))
        .doesNotHaveDuplicates();
    assertThat(
            Trial.groups(GROUPS).with(Diagnostics.Depth.ROW).run(method, x).diagnostics().details())
        .isEmpty();
  }

  @Test
  void aSmallPenaltyTurnsDwdIntoTheCentroidDirection() {
    int[] groups = Trial.sorted(6, 6);
    double[][] x = samples(groups, 8, 1, 7);
    Trial trial = Trial.groups(groups);
    double centroid = trial.run("centroid-md", x).statistic();
    assertThat(trial.set("penalty", "0.01").run("dwd-md", x).statistic())
        .isCloseTo(centroid, within(1e-8));
    assertThat(trial.run("dwd-md", x).statistic()).isLessThan(0.999 * centroid);
  }

  @ParameterizedTest
  @ValueSource(strings = {"0", "-1", "NaN", "1e7", "1d", ""})
  void aBadPenaltyIsRefused(String text) {
    assertThatThrownBy(() -> Trial.groups(GROUPS).set("penalty", text))
        .isInstanceOf(Refusal.class)
        .hasMessageContaining("from 0.001 to 1e6");
  }

  @Test
  void balancedZIsThatOfAllBalancedSwapsAndLeavesThePValueAlone() {
    double[] points = {20, 21, 23, 26, 0, 2, 3, 7};
    double sum = 0;
    double squares = 0;
    for (int mask = 0; mask < 256; mask++) {
      double difference = 0;
      for (int i = 0; i < 8; i++) {
        difference += ((mask >> i & 1) - 0.5) * points[i] / 2;
      }
      if (Integer.bitCount(mask & 15) == 2 && Integer.bitCount(mask) == 4) {
        sum += Math.abs(difference) / 36;
        squares += difference * difference / 36;
      }
    }
    double expected = (19.5 - sum) / Math.sqrt(squares - sum * sum);
    Trial trial = Trial.groups(Trial.sorted(4, 4));
    Result result = trial.set("balanced", "true").run("centroid-md", line(points));
    // Four standard errors of a standard deviation from 1000 draws.
    assertThat((double) result.diagnostics().details().get("balanced_z"))
        .isCloseTo(expected, within(0.09 * expected));
    assertThat(result.pValue()).isEqualTo(2.0 / 70);
  }

  @Test
  void tooManySamplesAreRefusedBeforeAnyAreRead() {
    Hypothesis hypothesis = Hypothesis.of(Trial.sorted(4000, 1));
    assertThat(DiProPerm.all().get(0).obstacle(hypothesis, Settings.DEFAULTS).orElseThrow())
        .contains("at most 4000 samples");
  }
}
