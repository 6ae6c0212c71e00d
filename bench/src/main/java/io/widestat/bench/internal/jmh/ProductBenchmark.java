package io.widestat.bench.internal.jmh;

import io.widestat.kernels.internal.arrays.Matrix;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** The product of an m × k and a k × n matrix, from the size of a flip-flop's step upwards. */
@OutputTimeUnit(TimeUnit.MICROSECONDS)
public class ProductBenchmark extends KernelBenchmark {
  @Param({"40x50x50", "62x62x4096", "1000x1000x1000"})
  public String shape = "";

  private Matrix a = new Matrix(0, 0);
  private Matrix b = a;
  private Matrix c = a;

  @Setup
  public void simulate() {
    int[] sizes = Machine.sizes(shape);
    a = new Matrix(sizes[0], sizes[1], Machine.gaussian(sizes[0] * sizes[1], 1));
    b = new Matrix(sizes[1], sizes[2], Machine.gaussian(sizes[1] * sizes[2], 2));
    c = new Matrix(sizes[0], sizes[2]);
  }

  @Benchmark
  public Matrix multiply(Machine machine) {
    machine.backend().multiply(a, false, b, false, c);
    return c;
  }
}
