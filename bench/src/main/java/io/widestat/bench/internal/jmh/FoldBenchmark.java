package io.widestat.bench.internal.jmh;

import io.widestat.kernels.Metric;
import io.widestat.kernels.internal.Fold;
import io.widestat.kernels.internal.PairwiseFunction;
import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.arrays.Slab;
import java.util.ArrayList;
import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** One pass over samples × features, in slabs of 4 MB that come from main memory. */
public class FoldBenchmark extends KernelBenchmark {
  private static final int SLAB_VALUES = 1 << 19;

  @Param("200x102400")
  public String shape = "";

  @Param({
    "gram",
    "euclidean",
    "manhattan",
    "lp:1.5",
    "lp:1.7",
    "lp:3",
    "lp:4",
    "chebyshev",
    "bounded",
    "exponential",
    "log"
  })
  public String metric = "";

  private final List<Slab> slabs = new ArrayList<>();
  private List<PairwiseFunction> functions = List.of();

  @Setup
  public void simulate() {
    int samples = Machine.sizes(shape)[0];
    int features = Machine.sizes(shape)[1];
    int width = Math.max(1, SLAB_VALUES / samples);
    for (int first = 0; first < features; first += width) {
      int count = Math.min(width, features - first);
      slabs.add(new Slab(samples, count, Machine.gaussian(samples * count, first)));
    }
    functions =
        List.of(
            metric.equals("gram")
                ? PairwiseFunction.gram()
                : new PairwiseFunction.Distance(Metric.parse(metric)));
  }

  @Benchmark
  public List<Matrix> fold(Machine machine) {
    try (Fold fold = machine.backend().fold(slabs.get(0).samples(), functions)) {
      slabs.forEach(fold::add);
      return fold.finish();
    }
  }
}
