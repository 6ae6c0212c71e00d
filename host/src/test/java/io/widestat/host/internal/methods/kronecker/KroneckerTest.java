package io.widestat.host.internal.methods.kronecker;

import static io.widestat.host.internal.methods.TallSamples.inverse;
import static io.widestat.host.internal.methods.TallSamples.normal;
import static io.widestat.host.internal.methods.TallSamples.times;
import static io.widestat.host.internal.methods.TallSamples.transposed;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.widestat.host.internal.analysis.Inference;
import io.widestat.host.internal.analysis.MethodSelection;
import io.widestat.host.internal.analysis.Result;
import io.widestat.host.internal.analysis.Trial;
import io.widestat.host.internal.data.Refusal;
import io.widestat.host.internal.methods.Context;
import io.widestat.host.internal.methods.NullDistribution;
import io.widestat.host.internal.methods.TallSamples;
import io.widestat.host.internal.resampling.StoppingRule;
import io.widestat.kernels.internal.Backend;
import io.widestat.kernels.internal.Precision;
import io.widestat.kernels.internal.Statistic;
import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.arrays.Slab;
import io.widestat.kernels.internal.cpu.CpuBackends;
import io.widestat.kernels.internal.draws.Labels;
import io.widestat.kernels.internal.linalg.Dense;
import io.widestat.kernels.internal.threads.Workers;
import io.widestat.testing.SampleTable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.numbers.core.ArithmeticUtils;
import org.apache.commons.statistics.distribution.FDistribution;
import org.apache.commons.statistics.inference.TTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KroneckerTest {
  private static final StoppingRule FEW = StoppingRule.fixed(19);

  private static double[][] slice(double[] sample, int p, int q) {
    double[][] x = new double[p][q];
    for (int k = 0; k < p * q; k++) {
      x[k % p][k / p] = sample[k];
    }
    return x;
  }

  private static double[][] scatter(List<double[][]> residuals, double[][] weight) {
    int size = residuals.get(0).length;
    double[][] sum = new double[size][size];
    for (double[][] residual : residuals) {
      double[][] term = times(times(residual, weight), transposed(residual));
      for (int k = 0; k < size * size; k++) {
        sum[k / size][k % size] += term[k / size][k % size] / residuals.size() / weight.length;
      }
    }
    return sum;
  }

  /** T² by the plain equations, with explicit inverses and a fixed number of steps. */
  private static double direct(double[][] x, int[] groups, int p, int q) {
    int n = x.length;
    int second = Arrays.stream(groups).sum();
    double[][] means = new double[2][p * q];
    for (int i = 0; i < n; i++) {
      for (int k = 0; k < p * q; k++) {
        means[groups[i]][k] += x[i][k] / (groups[i] == 0 ? n - second : second);
      }
    }
    List<double[][]> residuals =
        IntStream.range(0, n)
            .mapToObj(
                i -> slice(Anderson.difference(Arrays.copyOf(x[i], p * q), means[groups[i]]), p, q))
            .toList();
    List<double[][]> turned = residuals.stream().map(TallSamples::transposed).toList();
    double[][] a = Dense.identity(p).toArrays();
    double[][] b = a;
    for (int step = 0; step < 150; step++) {
      b = inverse(scatter(turned, a));
      a = inverse(scatter(residuals, b));
    }
    double[][] delta = slice(Anderson.difference(means[0], means[1]), p, q);
    double[][] product = times(times(a, delta), times(b, transposed(delta)));
    double tau = second == 0 ? n : (double) second * (n - second) / n;
    return tau * IntStream.range(0, p).mapToDouble(k -> product[k][k]).sum();
  }

  private static Result oneSample(double[][] x) {
    return Trial.oneSample(x.length).with(StoppingRule.fixed(99)).run("kronecker", x);
  }

  @Test
  void matchesTheReferenceValue() {
    double[][] x = SampleTable.read("reference/wide.csv").values();
    Result result = Trial.oneSample(x.length).with(FEW).set("slices", "6x10").run("kronecker", x);
    assertThat(result.statistic()).isCloseTo(82.9287104, within(1e-7));
    assertThat(result.diagnostics().details()).containsEntry("slices", "6x10");
  }

  @Test
  void enumeratedSignFlipsEqualRefitsFromScratch() {
    double[][] x = TallSamples.map(normal(8, 12, 1), v -> v * Math.abs(v) + 0.3);
    assertThat(Trial.oneSample(8).run("kronecker", x).pValue())
        .isEqualTo(TallSamples.flipShare(x, y -> direct(y, new int[8], 3, 4)));
  }

  @Test
  void enumeratedPermutationsEqualRefitsFromScratch() {
    double[][] x = TallSamples.map(normal(9, 6, 2), v -> v + 1000);
    int[] groups = Trial.sorted(5, 4);
    double observed = direct(x, groups, 2, 3);
    long exceedances =
        IntStream.range(0, 1 << 9)
            .filter(bits -> Integer.bitCount(bits) == 4)
            .filter(
                bits ->
                    direct(x, IntStream.range(0, 9).map(i -> bits >> i & 1).toArray(), 2, 3)
                        >= observed)
            .count();
    Result result = Trial.groups(groups).run("kronecker", x);
    assertThat(result.statistic()).isCloseTo(observed, withinPercentage(1e-7));
    assertThat(result.pValue()).isEqualTo(exceedances / 126.0);
  }

  @Test
  void theTableGivesTheSumsOverTheSamples() {
    Slices slices = Slices.of(Slab.ofSamples(normal(7, 15, 3)), new FeatureBlock(0, 3, 5));
    Backend backend = CpuBackends.plain(new Workers(1));
    ScatterTable table = ScatterTable.of(slices, backend);
    List<Matrix> a = List.of(Matrix.of(times(normal(3, 3, 4), transposed(normal(3, 3, 4)))));
    List<Matrix> b = List.of(Matrix.of(times(normal(5, 5, 5), transposed(normal(5, 5, 5)))));
    assertThat(table.ofColumns(a, backend).get(0).values())
        .containsExactly(slices.ofColumns(a, backend).get(0).values(), within(1e-11));
    assertThat(table.ofRows(b, backend).get(0).values())
        .containsExactly(slices.ofRows(b, backend).get(0).values(), within(1e-11));
  }

  @Test
  void drawsOnRealDataAreWithinTheTieToleranceOfExplicitFits() {
    Slab values = Slab.ofSamples(SampleTable.read("data/benchmarks/alon_colon.csv.gz").only(0));
    Workers workers = new Workers(1);
    Backend backend = CpuBackends.best(workers, Precision.DOUBLE);
    Context context = Trial.oneSample(40).context(backend, workers);
    FeatureBlock block = new FeatureBlock(0, 20, 25);
    Statistic.Computed statistic =
        (Statistic.Computed) new SlicedHotelling(values, List.of(block), context).statistic();
    Labels labels = new Labels(40, 8, 0, new byte[320]);
    IntStream.range(40, 320)
        .forEach(k -> labels.values()[k] = (byte) context.random("test", k).nextInt(2));
    double[] fast = statistic.evaluate(labels);
    for (int draw = 0; draw < 8; draw++) {
      double explicit =
          BlockStatistic.estimate(Slices.of(values, block), 1, labels, draw, backend, backend)
              .statistic();
      assertThat(fast[draw]).isCloseTo(explicit, within(statistic.tolerance(explicit) / 2));
    }
  }

  @Test
  void isInvariantUnderMapsOfRowsAndColumns() {
    double[][] x = normal(12, 20, 6);
    double[][] a = normal(4, 4, 7);
    double[][] b = normal(5, 5, 8);
    a[0] = Arrays.stream(a[0]).map(v -> v * 1e40).toArray();
    Arrays.stream(b).forEach(row -> row[2] *= 1e-60);
    double[][] mapped =
        Arrays.stream(x)
            .map(row -> Matrix.of(transposed(times(times(a, slice(row, 4, 5)), b))).values())
            .toArray(double[][]::new);
    for (Trial trial : List.of(Trial.oneSample(12), Trial.groups(Trial.sorted(5, 7)))) {
      Result plain = trial.with(StoppingRule.fixed(199)).run("kronecker", x);
      for (double[][] other :
          List.of(
              mapped, TallSamples.map(x, v -> v * 1e200), TallSamples.map(x, v -> v * 1e-200))) {
        Result result = trial.with(StoppingRule.fixed(199)).threads(2).run("kronecker", other);
        assertThat(result.statistic()).isCloseTo(plain.statistic(), withinPercentage(1e-6));
        assertThat(result.p().counts()).isEqualTo(plain.p().counts());
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "2000, 39, 40x50",
    "1, 2, 1x1",
    "13, 13, 1x13",
    "13, 12, 3x4+1x1",
    "101, 20, 10x10+1x1",
    "202, 60, 2x101",
    "202, 40, 14x14+2x3",
    "12625, 77, 101x125",
    "9, 2, 2x3+1x2+1x1"
  })
  void slicesAsNearlySquareAsTheEstimateAllows(int features, int freedom, String expected) {
    assertThat(FeatureBlock.slice(features, freedom))
        .map(FeatureBlock::toString)
        .containsExactly(expected.split("\\+", -1));
  }

  @Test
  void slicingDropsNoFeature() {
    for (int freedom : new int[] {2, 3, 10}) {
      for (int features = 1; features < 600; features++) {
        int next = 0;
        for (FeatureBlock block : FeatureBlock.slice(features, freedom)) {
          assertThat(block.first() == next && block.estimable(freedom)).isTrue();
          next += block.features();
        }
        assertThat(next).isEqualTo(features);
      }
    }
  }

  @Test
  void theExistenceRuleSaysWhichFitsSucceed() {
    Backend backend = CpuBackends.plain(new Workers(1));
    for (int freedom = 2; freedom <= 3; freedom++) {
      for (int p = 1; p <= 4; p++) {
        for (int q = p + 1; q <= 3 * p + 1; q++) {
          FeatureBlock block = new FeatureBlock(0, p, q);
          Slab values = Slab.ofSamples(normal(freedom + 1, p * q, 100L * p + q));
          if (block.estimable(freedom)) {
            assertThat(FlipFlopEstimate.parameters(values, block, backend).iterations())
                .isPositive();
          } else if (p * p + q * q - freedom * p * q > Math.pow(ArithmeticUtils.gcd(p, q), 2)) {
            // The sizes in between have estimates, though not a unique one.
            assertThatThrownBy(
                    () -> FlipFlopEstimate.parameters(values, block, backend), "%s", block)
                .isInstanceOf(Refusal.class);
          }
        }
      }
    }
  }

  @Test
  void aPrimeNumberOfFeaturesAddsItsBlocks() {
    double[][] x = normal(10, 13, 9);
    double t = TTest.withDefaults().statistic(transposed(x)[12]);
    assertThat(oneSample(x).statistic())
        .isCloseTo(direct(x, new int[10], 3, 4) + t * t * 10 / 9, within(1e-8));
    Arrays.stream(x).forEach(row -> row[12] = 0);
    assertThat(oneSample(x).statistic()).isCloseTo(direct(x, new int[10], 3, 4), within(1e-8));
  }

  @Test
  void theGaussianNullOfOneRowIsHotellingsDistribution() {
    double[][] x = normal(11, 3, 10);
    Result result =
        Trial.groups(Trial.sorted(4, 7))
            .with(Inference.Null.GAUSSIAN)
            .with(StoppingRule.fixed(19_999))
            .run("kronecker", x);
    double expected = FDistribution.of(3, 7).survivalProbability(result.statistic() / 11 * 7 / 3);
    assertThat(result.pValue())
        .isCloseTo(expected, within(4 * Math.sqrt(expected * (1 - expected) / 20_000)));
    assertThat(result.p().source()).isEqualTo(NullDistribution.GAUSSIAN);
    assertThat(result.diagnostics().warnings())
        .singleElement()
        .asString()
        .contains("Kronecker product");
  }

  @Test
  void theGaussianNullAgreesWithFitsToNormalSamples() {
    Trial trial = Trial.oneSample(7).with(Inference.Null.GAUSSIAN);
    Result result = trial.with(StoppingRule.fixed(3999)).run("kronecker", normal(7, 6, 0));
    double share =
        IntStream.rangeClosed(1, 400)
                .filter(seed -> direct(normal(7, 6, seed), new int[7], 2, 3) >= result.statistic())
                .count()
            / 400.0;
    assertThat(result.pValue()).isCloseTo(share, within(4 * Math.sqrt(share * (1 - share) / 400)));
  }

  @Test
  void aMeanFarLargerThanTheSpreadKeepsItsDigits() {
    double[][] x = TallSamples.map(normal(20, 12, 11), v -> v + 1e5);
    Result result = oneSample(x);
    assertThat(result.statistic()).isCloseTo(direct(x, new int[20], 3, 4), withinPercentage(1e-6));
    assertThat(result.pValue()).isEqualTo(0.01);
    assertThat(result.diagnostics().warnings()).isEmpty();
  }

  @Test
  void aGroupOfOneAndAConstantFeatureHaveAResult() {
    double[][] x = normal(10, 12, 12);
    Arrays.stream(x).forEach(row -> row[5] = 0.1);
    int[] groups = Trial.sorted(9, 1);
    assertThat(Trial.groups(groups).run("kronecker", x).statistic())
        .isCloseTo(direct(x, groups, 3, 4), within(1e-7));
  }

  @Test
  void mostlyZerosKeepEveryLevel() {
    double[][] x = TallSamples.map(normal(7, 6, 13), v -> Math.abs(v) < 0.8 ? 0 : Math.signum(v));
    Arrays.fill(x[3], 0);
    MethodSelection kronecker = MethodSelection.of(new Kronecker());
    double[] tested = new double[1];
    assertThat(
            TallSamples.keepsEveryLevel(
                x,
                y -> {
                  Result result = Trial.oneSample(7).run(kronecker, y).get(0);
                  tested[0] += result.tested() ? 1 : 0;
                  return result.tested() ? result.pValue() : 1;
                }))
        .isTrue();
    assertThat(tested[0]).isPositive();
  }

  @Test
  void aDrawWhoseFitIsSingularCountsAsAnExceedance() {
    Result result = Trial.oneSample(4).run("kronecker", new double[][] {{1}, {1}, {1}, {-1}});
    assertThat(result.diagnostics().details()).containsEntry("failed_draws", 2L);
    assertThat(result.pValue()).isEqualTo(10 / 16.0);
  }

  @Test
  void refusalsGiveTheReasonAndARemedy() {
    double[][] x = normal(5, 12, 14);
    Trial trial = Trial.oneSample(5);
    assertThatThrownBy(() -> trial.set("slices", "3x5").run("kronecker", x))
        .hasMessageContaining("15 features, but there are 12");
    assertThatThrownBy(() -> trial.set("slices", "1x12").run("kronecker", x))
        .hasMessageContainingAll("no unique estimate", "chen-qin");
    assertThatThrownBy(() -> trial.set("slices", "0x3")).hasMessageContaining("40x50");
    assertThatThrownBy(() -> oneSample(normal(2, 4, 1))).hasMessageContaining("at least 3 samples");
    assertThatThrownBy(() -> oneSample(new double[5][12]))
        .hasMessageContaining("every feature is constant");
    Arrays.stream(x).forEach(row -> Arrays.fill(row, 3, 6, 0.1));
    assertThatThrownBy(() -> oneSample(x))
        .hasMessageContainingAll("3x4 fit is singular", "chen-qin");
  }
}
