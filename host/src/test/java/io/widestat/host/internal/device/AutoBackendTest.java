package io.widestat.host.internal.device;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.widestat.kernels.Metric;
import io.widestat.kernels.internal.Backend;
import io.widestat.kernels.internal.BatchEvaluator;
import io.widestat.kernels.internal.Fold;
import io.widestat.kernels.internal.PairwiseFunction;
import io.widestat.kernels.internal.Precision;
import io.widestat.kernels.internal.QuadraticForm;
import io.widestat.kernels.internal.arrays.FloatValues;
import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.arrays.PackedGenotypes;
import io.widestat.kernels.internal.arrays.Slab;
import io.widestat.kernels.internal.cpu.CpuBackends;
import io.widestat.kernels.internal.draws.Labels;
import io.widestat.kernels.internal.gpu.MeasurementCache;
import io.widestat.kernels.internal.threads.Workers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AutoBackendTest {
  private static final OffloadCostModel EAGER = new OffloadCostModel(1, 0);
  private static final int SAMPLES = 5;
  private static final List<PairwiseFunction> FUNCTIONS =
      List.of(
          PairwiseFunction.gram(),
          PairwiseFunction.euclidean(),
          new PairwiseFunction.Reflected(Metric.CHEBYSHEV),
          new PairwiseFunction.Distance(Metric.LOG));

  private final Workers workers = new Workers(1);
  private final Backend plain = CpuBackends.plain(workers);
  private final List<String> warnings = new ArrayList<>();

  private static Matrix random(int rows, int columns) {
    return new Matrix(
        rows, columns, new SplittableRandom(1).doubles((long) rows * columns).toArray());
  }

  private OffloadPolicy offload(OffloadCostModel model, Backend gpu) {
    return offload(model, gpu, kind -> new DeviceRates(1e-9, 1, 0, 1));
  }

  private OffloadPolicy offload(
      OffloadCostModel model, Backend gpu, Function<OperationCost.Operation, DeviceRates> rates) {
    return new OffloadPolicy(
        model, 1, () -> Optional.of(new OffloadPolicy.MeasuredGpu(gpu, rates)), warnings::add);
  }

  /** Feeds slabs through one array, as a pipe would, so that nothing can be read twice. */
  private static List<Matrix> pipe(Fold fold, int slabs, int width) {
    SplittableRandom random = new SplittableRandom(2);
    double[] buffer = new double[SAMPLES * width];
    try (fold) {
      for (int s = 0; s < slabs; s++) {
        Arrays.setAll(buffer, i -> random.nextGaussian());
        fold.add(new Slab(SAMPLES, width, buffer));
      }
      return fold.finish();
    }
  }

  @Test
  void foldKeepsEveryFeatureWhereverTheGpuFails() {
    for (int slabs : new int[] {10, 11}) {
      List<Matrix> expected = pipe(plain.fold(SAMPLES, FUNCTIONS), slabs, 7);
      FlakyGpu sound = new FlakyGpu(Integer.MAX_VALUE);
      pipe(smallStore(offload(EAGER, sound)), slabs, 7);
      assertThat(sound.calls).isGreaterThan(20);
      for (int healthy = 0; healthy <= sound.calls; healthy++) {
        warnings.clear();
        FlakyGpu gpu = new FlakyGpu(healthy);
        OffloadPolicy offload = offload(EAGER, gpu);
        assertSame(pipe(smallStore(offload), slabs, 7), expected);
        assertThat(gpu.open).isZero();
        if (healthy == sound.calls) {
          assertThat(warnings).isEmpty();
          assertThat(offload.id()).isEqualTo("cuda:0");
        } else {
          assertThat(warnings).containsExactly("cuda:0 is out of memory; the CPU takes over");
          assertThat(offload.id()).isEqualTo(healthy < 3 ? "cpu" : "cuda:0+cpu");
        }
      }
    }
  }

  /** Feeds floats through one array, between doubles and packed genotypes. */
  private static List<Matrix> mixedPipe(Fold fold) {
    SplittableRandom random = new SplittableRandom(3);
    float[] floats = new float[SAMPLES * 3];
    try (fold) {
      for (int s = 0; s < 9; s++) {
        for (int i = 0; i < floats.length; i++) {
          floats[i] = random.nextFloat();
        }
        fold.add(Slab.of(new FloatValues(SAMPLES, 3, floats)));
        int[][] codes = {{random.nextInt(1 << (2 * SAMPLES))}};
        double[][] levels = {PackedGenotypes.counts(0.25)};
        fold.add(Slab.of(new PackedGenotypes(SAMPLES, codes, levels)));
        fold.add(new Slab(SAMPLES, s % 4, random.doubles(3 * SAMPLES).toArray()));
      }
      return fold.finish();
    }
  }

  @Test
  void foldKeepsCompactFeaturesWhereverTheGpuFails() {
    List<Matrix> expected = mixedPipe(plain.fold(SAMPLES, FUNCTIONS));
    FlakyGpu sound = new FlakyGpu(Integer.MAX_VALUE);
    mixedPipe(smallStore(offload(EAGER, sound)));
    assertThat(sound.calls).isGreaterThan(30);
    for (int healthy = 0; healthy <= sound.calls; healthy++) {
      FlakyGpu gpu = new FlakyGpu(healthy);
      assertSame(mixedPipe(smallStore(offload(EAGER, gpu))), expected);
      assertThat(gpu.open).isZero();
    }
  }

  private Fold smallStore(OffloadPolicy offload) {
    return new AutoFold(
        plain,
        offload,
        workers,
        SAMPLES,
        FUNCTIONS,
        10 * SAMPLES * Double.BYTES,
        OperationCost.Operation.FOLD);
  }

  @Test
  void foldReplaysAStoreOfSeveralBlocks() {
    List<PairwiseFunction> gram = List.of(PairwiseFunction.gram());
    // A block has 419,430 features, so the GPU has two blocks and a part when it fails to finish.
    List<Matrix> expected = pipe(plain.fold(SAMPLES, gram), 9, 100_000);
    for (int healthy : new int[] {2, 4, 6}) {
      Backend auto = new AutoBackend(plain, offload(EAGER, new FlakyGpu(healthy)), workers);
      assertSame(pipe(auto.fold(SAMPLES, gram), 9, 100_000), expected);
      assertThat(auto.id()).isEqualTo(healthy == 6 ? "cuda:0" : "cpu");
    }
  }

  @Test
  void foldMovesToTheGpuOnceItHasGrown() {
    FlakyGpu gpu = new FlakyGpu(Integer.MAX_VALUE);
    Backend auto = new AutoBackend(plain, offload(new OffloadCostModel(1, 4_500), gpu), workers);
    pipe(auto.fold(SAMPLES, FUNCTIONS), 2, 7);
    assertThat(auto.id()).isEqualTo("cpu");
    assertSame(
        pipe(auto.fold(SAMPLES, FUNCTIONS), 9, 7), pipe(plain.fold(SAMPLES, FUNCTIONS), 9, 7));
    assertThat(auto.id()).isEqualTo("cuda:0");
    auto.close();
    assertThat(gpu.closed).isTrue();
  }

  private static void assertSame(List<Matrix> actual, List<Matrix> expected) {
    for (int p = 0; p < expected.size(); p++) {
      double scale = Arrays.stream(expected.get(p).values()).max().orElseThrow();
      assertThat(actual.get(p).values())
          .containsExactly(expected.get(p).values(), within(1e-12 * scale));
    }
  }

  @Test
  void batchesAndProductsAreRedoneOnTheCpu() {
    Matrix a = random(SAMPLES, SAMPLES);
    List<QuadraticForm> forms = List.of(QuadraticForm.ofSigns(plain.multiply(a, a.transposed())));
    Labels labels = Labels.of(new byte[] {0, 1, 1, 0, 1});
    for (int healthy = 0; healthy < 4; healthy++) {
      warnings.clear();
      Backend auto = new AutoBackend(plain, offload(EAGER, new FlakyGpu(healthy)), workers);
      assertThat(auto.multiply(a, a).values()).isEqualTo(plain.multiply(a, a).values());
      try (BatchEvaluator evaluator = auto.quadraticForms(forms)) {
        for (int batch = 0; batch < 3; batch++) {
          double[][] out = new double[1][1];
          evaluator.evaluate(labels, new int[] {0}, null, out);
          assertThat(out[0][0]).isCloseTo(forms.get(0).value(labels, 0), within(1e-12));
        }
      }
      assertThat(warnings).hasSize(1);
      assertThat(auto.id()).isEqualTo(healthy == 0 ? "cpu" : "cuda:0+cpu");
    }
  }

  @Test
  void smallOperationsNeverLookForAGpuHoweverMany() {
    Supplier<Optional<OffloadPolicy.MeasuredGpu>> forbidden =
        () -> {
          throw new AssertionError("looked for a GPU");
        };
    OffloadCostModel impatient = new OffloadCostModel(OffloadCostModel.of(1).cpuRate(), 0);
    Backend auto =
        new AutoBackend(plain, new OffloadPolicy(impatient, 1, forbidden, warnings::add), workers);
    for (int i = 0; i < 200; i++) {
      pipe(auto.fold(SAMPLES, FUNCTIONS), 2, 30);
      auto.multiply(random(20, 20), random(20, 20));
    }
    assertThat(auto.id()).isEqualTo("cpu");
  }

  @Test
  void aGpuGetsOnlyWhatItComputesFasterThanTheCpu() {
    FlakyGpu gpu = new FlakyGpu(Integer.MAX_VALUE);
    // Like a workstation card, it is quick in single precision alone.
    Backend auto =
        new AutoBackend(
            plain,
            offload(
                EAGER,
                gpu,
                kind -> new DeviceRates(2, kind == OperationCost.Operation.FOLD ? 64 : 1, 0, 1e9)),
            workers);
    auto.multiply(random(20, 20), random(20, 20));
    pipe(auto.accurateFold(SAMPLES, FUNCTIONS), 2, 7);
    assertThat(gpu.calls).isZero();
    pipe(auto.fold(SAMPLES, FUNCTIONS), 2, 7);
    assertThat(auto.id()).isEqualTo("cuda:0");
    assertThat(warnings).isEmpty();
  }

  @Test
  void aFastGpuGetsNothingIfTheHostCannotFeedIt() {
    FlakyGpu gpu = new FlakyGpu(Integer.MAX_VALUE);
    Backend auto =
        new AutoBackend(
            plain, offload(EAGER, gpu, kind -> new DeviceRates(2, 1e9, 0, 0.1)), workers);
    pipe(auto.fold(SAMPLES, FUNCTIONS), 2, 7);
    assertThat(gpu.calls).isZero();
  }

  @Test
  void measuresACardOnceAndSurvivesADamagedCache(@TempDir Path folder) throws IOException {
    FlakyGpu gpu = new FlakyGpu(Integer.MAX_VALUE);
    MeasurementCache cache = new MeasurementCache(folder.resolve("devices"));
    Files.writeString(cache.file(), "a=\\u12");
    DeviceRates first =
        DeviceRates.of(OperationCost.Operation.FOLD, gpu, "card", Precision.DOUBLE, cache);
    assertThat(gpu.calls).isPositive();
    assertThat(new double[] {first.thread(), first.gpu(), first.bus(), 1 / first.latency()})
        .doesNotContain(0, Double.POSITIVE_INFINITY, Double.NaN);
    gpu.calls = 0;
    assertThat(DeviceRates.of(OperationCost.Operation.FOLD, gpu, "card", Precision.DOUBLE, cache))
        .isEqualTo(first);
    assertThat(gpu.calls).isZero();
  }

  @Test
  void aForcedGpuGetsEveryProductThatOutlastsALaunch() {
    FlakyGpu gpu = new FlakyGpu(Integer.MAX_VALUE);
    Backend forced = new ForcedBackend(gpu, plain);
    Matrix small = random(20, 20);
    assertThat(forced.multiply(small, small).values())
        .isEqualTo(plain.multiply(small, small).values());
    assertThat(gpu.calls).isZero();
    forced.multiply(random(256, 256), random(256, 256));
    assertThat(gpu.calls).isOne();
    assertThat(ForcedBackend.device(forced)).isSameAs(gpu);
  }

  @Test
  void aCallersOwnMetricStaysOnTheCpu() {
    FlakyGpu gpu = new FlakyGpu(0);
    List<PairwiseFunction> own =
        List.of(new PairwiseFunction.Distance(Metric.of(Math::sqrt, sum -> sum * sum)));
    Backend auto = new AutoBackend(plain, offload(EAGER, gpu), workers);
    assertSame(pipe(auto.fold(SAMPLES, own), 3, 7), pipe(plain.fold(SAMPLES, own), 3, 7));
    assertThat(gpu.calls).isZero();
  }

  @Test
  void manyBatchesAddUpToAJobWorthAGpu() {
    OffloadPolicy offload = offload(OffloadCostModel.of(4), new FlakyGpu(0));
    double work = 256.0 * 1024 * 62 * 62 / 2;
    OperationCost batch = new OperationCost(OperationCost.Operation.FORMS, work, 0);
    assertThat(offload.gains(batch)).isTrue();
    int batches = 1;
    while (offload.choose(batch) == null) {
      batches++;
    }
    assertThat(batches).isBetween(100, 200);
  }
}
