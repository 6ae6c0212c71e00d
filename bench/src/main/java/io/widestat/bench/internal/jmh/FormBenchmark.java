package io.widestat.bench.internal.jmh;

import io.widestat.kernels.internal.BatchEvaluator;
import io.widestat.kernels.internal.Fold;
import io.widestat.kernels.internal.PairwiseFunction;
import io.widestat.kernels.internal.QuadraticForm;
import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.arrays.Slab;
import io.widestat.kernels.internal.draws.Labels;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/**
 * The two kernels of a screen, on sets × samples × draws: a small fold per set, and its quadratic
 * form under permutations of a third of the samples against the rest, in blocks of sets.
 */
public class FormBenchmark extends KernelBenchmark {
  private static final int FEATURES = 60;
  private static final int BLOCK = 32;
  private static final int BATCH = 4096;

  @Param({"1182x50x9999", "1x62x99999", "1x1000x9999"})
  public String shape = "";

  private final List<Slab> sets = new ArrayList<>();
  private final List<QuadraticForm> forms = new ArrayList<>();
  private final List<Labels> batches = new ArrayList<>();

  @Setup
  public void simulate(Machine machine) {
    int[] sizes = Machine.sizes(shape);
    int samples = sizes[1];
    for (int set = 0; set < sizes[0]; set++) {
      sets.add(new Slab(samples, FEATURES, Machine.gaussian(samples * FEATURES, set)));
    }
    double m = Math.ceil(samples / 3.0);
    double n = samples - m;
    Matrix energy = new Matrix(2, 2, new double[] {-n / m, 1, 1, -m / n});
    for (Matrix distances : folds(machine)) {
      forms.add(new QuadraticForm(distances, energy));
    }
    SplittableRandom random = new SplittableRandom(1);
    for (int first = 0; first < sizes[2]; first += BATCH) {
      int count = Math.min(BATCH, sizes[2] - first);
      byte[] labels = new byte[count * samples];
      for (int e = 0; e < labels.length; e++) {
        int i = e % samples;
        int other = e - random.nextInt(i + 1);
        labels[e] = labels[other];
        labels[other] = (byte) (i < m ? 0 : 1);
      }
      batches.add(new Labels(samples, count, first, labels));
    }
  }

  @Benchmark
  public Matrix[] folds(Machine machine) {
    Matrix[] distances = new Matrix[sets.size()];
    machine
        .workers()
        .forEach(
            sets.size(),
            set -> {
              try (Fold fold =
                  machine
                      .backend()
                      .fold(sets.get(set).samples(), List.of(PairwiseFunction.euclidean()))) {
                fold.add(sets.get(set));
                distances[set] = fold.finish().get(0);
              }
            });
    return distances;
  }

  @Benchmark
  public double[] forms(Machine machine) {
    double[] last = new double[(forms.size() + BLOCK - 1) / BLOCK];
    machine
        .workers()
        .forEach(
            last.length,
            block -> {
              List<QuadraticForm> some =
                  forms.subList(block * BLOCK, Math.min(forms.size(), (block + 1) * BLOCK));
              int[] active = IntStream.range(0, some.size()).toArray();
              double[] cutoffs =
                  some.stream().mapToDouble(form -> form.value(batches.get(0), 0)).toArray();
              double[][] out = new double[some.size()][BATCH];
              try (BatchEvaluator evaluator = machine.backend().quadraticForms(some)) {
                batches.forEach(batch -> evaluator.evaluate(batch, active, cutoffs, out));
              }
              last[block] = out[0][0];
            });
    return last;
  }
}
