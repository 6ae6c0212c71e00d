package io.widestat.host.internal.methods.path;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.widestat.host.internal.analysis.FeaturePass;
import io.widestat.host.internal.analysis.Inference;
import io.widestat.host.internal.analysis.MethodRegistry;
import io.widestat.host.internal.analysis.Result;
import io.widestat.host.internal.analysis.Trial;
import io.widestat.host.internal.data.Data;
import io.widestat.host.internal.data.FeatureSource;
import io.widestat.host.internal.data.Refusal;
import io.widestat.host.internal.design.Hypothesis;
import io.widestat.host.internal.distribution.TailProbability;
import io.widestat.host.internal.methods.Context;
import io.widestat.host.internal.methods.Method;
import io.widestat.host.internal.methods.NullDistribution;
import io.widestat.host.internal.methods.PreparedTest;
import io.widestat.host.internal.methods.Setting;
import io.widestat.host.internal.methods.Settings;
import io.widestat.host.internal.methods.graph.PointClouds;
import io.widestat.host.internal.resampling.Progress;
import io.widestat.kernels.Metric;
import io.widestat.kernels.internal.arrays.Slab;
import io.widestat.kernels.internal.draws.CounterRandom;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PathDistributionsTest {
  private static final List<String> ONE_SAMPLE =
      List.of("path-runs", "path-longest-run", "path-sign", "path-signed-rank");
  private static final List<String> TWO_SAMPLE = List.of("path-runs", "path-wilcoxon", "path-ks");

  private static void assertEnumerates(String method, Settings settings, int... sizes) {
    Hypothesis hypothesis = Hypothesis.of(Trial.sorted(sizes));
    PreparedTest test =
        PointClouds.prepare(
            method,
            PointClouds.gaussian(hypothesis.samples(), 3, 1),
            PointClouds.context(hypothesis, settings, 1));
    double[] values =
        PointClouds.labellings(sizes).stream()
            .mapToDouble(labels -> PointClouds.value(test, labels))
            .sorted()
            .toArray();
    double size = 0;
    for (double value : Arrays.stream(values).distinct().toArray()) {
      TailProbability tail = test.tail(NullDistribution.EXACT, value);
      assertThat(Math.exp(tail.logP()))
          .as("%s %s at %s", method, Arrays.toString(sizes), value)
          .isCloseTo(share(values, v -> v >= value), within(1e-13));
      assertThat(Math.exp(tail.logBeyond()))
          .isCloseTo(share(values, v -> v > value), within(1e-13));
      assertThat(Math.exp(tail.logSmallest()))
          .isCloseTo(share(values, v -> v == values[values.length - 1]), within(1e-13));
      size += share(values, v -> v == value) * tail.rejectProbability(0.05);
    }
    assertThat(size).isCloseTo(0.05, within(1e-12));
  }

  private static double share(double[] values, java.util.function.DoublePredicate condition) {
    return (double) Arrays.stream(values).filter(condition).count() / values.length;
  }

  @Test
  void twoGroupDistributionsEqualEnumeration() {
    for (int m = 1; m <= 7; m++) {
      for (int n = 1; n <= 6; n++) {
        for (String method : TWO_SAMPLE) {
          assertEnumerates(method, Settings.DEFAULTS, m, n);
        }
        if ((m + n) % 2 == 0) {
          assertEnumerates("cross-match", Settings.DEFAULTS, m, n);
        }
      }
    }
  }

  @Test
  void moodsDistributionEqualsEnumeration() {
    for (int[] sizes :
        new int[][] {{1, 1, 1}, {3, 3, 3}, {1, 7, 2}, {4, 2, 4}, {2, 3, 1, 2}, {1, 2, 1, 2, 1}}) {
      assertEnumerates("path-runs", Settings.DEFAULTS, sizes);
    }
  }

  @Test
  void oneSampleDistributionsEqualEnumeration() {
    for (int n = 2; n <= 11; n++) {
      for (String method : ONE_SAMPLE) {
        assertEnumerates(method, Settings.DEFAULTS, n);
      }
    }
  }

  private static Settings scores(double... scores) {
    return Settings.DEFAULTS.with(PathMethod.SCORES, scores);
  }

  @Test
  void ownScoresOnALatticeHaveAnExactDistribution() {
    assertEnumerates("path-signed-rank", scores(1, 4, 9, 16, 25, 36, 49, 64), 8);
    assertEnumerates("path-signed-rank", scores(0, -1.5, 3, 4.5, 4.5, 0, -9), 7);
    assertEnumerates("path-signed-rank", scores(0, 0, 7, 7, -7, 7), 6);
  }

  @Test
  void otherScoresAreSignFlippedAtAnyScale() {
    double[][] x = PointClouds.gaussian(9, 4, 2);
    Result ranks = Trial.oneSample(9).run("path-signed-rank", x);
    for (double scale : new double[] {0.1, 1e-200, 1e200}) {
      Trial trial =
          Trial.oneSample(9)
              .with(scores(IntStream.rangeClosed(1, 9).mapToDouble(i -> scale * i).toArray()));
      Result result = trial.run("path-signed-rank", x);
      assertThat(result.p().source()).isEqualTo(NullDistribution.ENUMERATED);
      assertThat(result.pValue()).isCloseTo(ranks.pValue(), within(1e-13));
      assertThat(result.statistic() / scale).isCloseTo(ranks.statistic(), within(1e-12));
    }
  }

  @Test
  void unusableScoresAreRefused() {
    for (Settings settings :
        List.of(scores(), scores(1, 2), scores(0, 0, 0), scores(1, Double.NaN, 2))) {
      assertThatThrownBy(
              () ->
                  Trial.oneSample(3)
                      .with(settings)
                      .run("path-signed-rank", PointClouds.line(1, 2, 3)))
          .isInstanceOf(Refusal.class)
          .hasMessageContaining("scores");
    }
  }

  private static boolean exact(String method, int... sizes) {
    return MethodRegistry.find(method)
        .nullDistributions(Hypothesis.of(Trial.sorted(sizes)), Settings.DEFAULTS)
        .contains(NullDistribution.EXACT);
  }

  @Test
  void exactNullsEndAtTheirLimits() {
    assertThat(
            List.of(
                exact("path-wilcoxon", 500, 500),
                exact("path-signed-rank", 2000),
                exact("path-runs", 4000, 3000, 3000),
                exact("path-runs", 20_000, 20_000),
                exact("path-sign", 40_000)))
        .containsOnly(true);
    assertThat(
            List.of(
                exact("path-wilcoxon", 500, 501),
                exact("path-signed-rank", 2001),
                exact("path-runs", 4000, 3000, 3001)))
        .containsOnly(false);
  }

  /** Under random labels, the large-sample form rejects about as often as it should. */
  private static void assertLevel(String method, double lowest, int... sizes) {
    Hypothesis hypothesis = Hypothesis.of(Trial.sorted(sizes));
    int n = hypothesis.samples();
    PreparedTest test =
        PointClouds.prepare(
            method,
            PointClouds.gaussian(n, 5, 3),
            PointClouds.context(hypothesis, Settings.DEFAULTS, 1));
    CounterRandom random = new CounterRandom(1, method, n);
    Map<Double, Double> logP = new HashMap<>();
    int draws = 10_000;
    int rejections = 0;
    for (int draw = 0; draw < draws; draw++) {
      int[] order = random.permutation(n);
      byte[] labels = new byte[n];
      for (int i = 0; i < n; i++) {
        labels[i] = (byte) (sizes.length == 1 ? random.nextInt(2) : hypothesis.group(order[i]));
      }
      rejections +=
          logP.computeIfAbsent(
                      PointClouds.value(test, labels),
                      value -> test.tail(NullDistribution.ASYMPTOTIC, value).logP())
                  <= Math.log(0.05)
              ? 1
              : 0;
    }
    assertThat((double) rejections / draws)
        .as(method)
        .isBetween(lowest, 0.05 + 3.5 * Math.sqrt(0.05 * 0.95 / draws));
  }

  /** The lower bounds allow for one step of each statistic: a longer run is half as likely. */
  @Test
  void largeSampleFormsHoldTheirLevel() {
    for (String method : ONE_SAMPLE) {
      assertLevel(method, 0.02, 200);
    }
    for (String method :
        List.of("path-runs", "path-wilcoxon", "path-ks", "friedman-rafsky", "nearest-neighbor")) {
      assertLevel(method, 0.03, 91, 109);
    }
    assertLevel("cross-match", 0.018, 90, 110);
    for (String method : List.of("path-runs", "friedman-rafsky", "nearest-neighbor")) {
      assertLevel(method, 0.03, 40, 70, 30, 60);
    }
  }

  /** Values from SciPy: mannwhitneyu, ks_2samp and kstwobign; wilcoxon and binomtest. */
  @Test
  void oneDimensionGivesTheClassicalTests() {
    double[][] x =
        PointClouds.line(1.1, 2.3, -0.4, 3.9, 2.8, 0.7, 5.2, -1.6, 4.4, 0.2, -2.1, -0.9, 1.8, -3.3);
    Trial two = Trial.groups(Trial.sorted(7, 7));
    for (String search : List.of("greedy", "exact")) {
      Trial one = Trial.oneSample(14).set("path", search);
      two = two.set("path", search);
      assertThat(two.run("path-runs", x).statistic()).isEqualTo(8);
      assertThat(two.run("path-wilcoxon", x).pValue())
          .isCloseTo(0.07284382284382285, within(1e-12));
      assertThat(two.run("path-ks", x).pValue()).isCloseTo(0.21212121212121213, within(1e-12));
      assertThat(one.run("path-signed-rank", x).pValue()).isCloseTo(0.1937255859375, within(1e-12));
      assertThat(one.run("path-sign", x).pValue()).isCloseTo(0.4239501953125, within(1e-12));
      assertThat(one.with(Inference.Null.ASYMPTOTIC).run("path-signed-rank", x).pValue())
          .isCloseTo(0.18740119200172056, within(1e-12));
    }
    assertThat(two.with(Inference.Null.ASYMPTOTIC).run("path-wilcoxon", x).pValue())
        .isCloseTo(0.0736382701203026, within(1e-12));
    assertThat(two.with(Inference.Null.ASYMPTOTIC).run("path-ks", x).pValue())
        .isCloseTo(0.20318882447284461, within(1e-12));
  }

  @Test
  void drawsAreTheStatisticsOfTheReflectedData() {
    double[][] x = PointClouds.gaussian(7, 5, 4);
    Context context = PointClouds.context(Hypothesis.oneSample(7), Settings.DEFAULTS, 1);
    for (String method : ONE_SAMPLE) {
      PreparedTest test = PointClouds.prepare(method, x, context);
      for (byte[] signs : PointClouds.labellings(7)) {
        double[][] flipped = new double[7][];
        Arrays.setAll(
            flipped,
            i -> Arrays.stream(x[i]).map(value -> signs[i] == 0 ? value : -value).toArray());
        assertThat(PointClouds.value(test, signs))
            .isEqualTo(
                PointClouds.value(PointClouds.prepare(method, flipped, context), new byte[7]));
      }
    }
  }

  /** The second sample is nearer to the centre, but further from its own reflection. */
  @Test
  void positionsCountFromTheEndNearerInTheSameMetric() {
    double[][] x = {{10, 0}, {0.6, 0.6}};
    Metric own = Metric.of(t -> t / (1 + t), Math::sqrt);
    for (Metric metric : List.of(Metric.BOUNDED, own)) {
      // From the centre 0.91 and 0.75; from their reflections 0.95 and 1.09.
      Result result =
          Trial.oneSample(2)
              .with(Settings.DEFAULTS.with(Setting.METRIC, metric))
              .run("path-signed-rank", x);
      assertThat((int[]) result.diagnostics().details().get("path_order")).containsExactly(1, 0);
    }
  }

  @Test
  void distancesFromTheCentreComeFromThePassWithoutTheValues() {
    Settings settings = Settings.DEFAULTS.with(Setting.METRIC, Metric.BOUNDED);
    Hypothesis hypothesis = Hypothesis.oneSample(2);
    Method method = MethodRegistry.find("path-signed-rank");
    Context context = PointClouds.context(hypothesis, settings, 1);
    FeatureSource source = Trial.source(Slab.ofSamples(new double[][] {{10, 0}, {0.6, 0.6}}));
    Data data =
        FeaturePass.run(
            source, method.needs(hypothesis, settings), context.backend(), Progress.NONE);
    assertThat(data.hasValues()).isFalse();
    assertThat(data.radii()).containsExactly(new double[] {10 / 11.0, 0.75}, within(1e-15));
  }

  @Test
  void rotationScaleShiftAndFileOrderChangeNothing() {
    double[][] x = PointClouds.gaussian(31, 2, 5);
    int[] order = new CounterRandom(1, "test", 0).permutation(31);
    for (int[] groups : List.of(Trial.sorted(31), Trial.sorted(14, 17))) {
      boolean one = groups[30] == 0;
      double[][] moved = new double[31][];
      Arrays.setAll(
          moved,
          i ->
              new double[] {
                1e-7 * (0.6 * x[order[i]][0] - 0.8 * x[order[i]][1] + (one ? 0 : 50)),
                1e-7 * (0.8 * x[order[i]][0] + 0.6 * x[order[i]][1])
              });
      Trial other = Trial.groups(Arrays.stream(order).map(i -> groups[i]).toArray()).seed(9);
      List<String> graphs = List.of("friedman-rafsky", "nearest-neighbor", "cross-match");
      for (String method :
          one ? ONE_SAMPLE : Stream.concat(TWO_SAMPLE.stream(), graphs.stream()).toList()) {
        assertThat(other.run(method, moved).statistic())
            .as(method)
            .isEqualTo(Trial.groups(groups).run(method, x).statistic());
      }
    }
  }
}
