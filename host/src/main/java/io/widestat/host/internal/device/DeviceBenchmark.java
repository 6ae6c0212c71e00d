package io.widestat.host.internal.device;

import io.widestat.kernels.internal.Backend;
import io.widestat.kernels.internal.Precision;
import io.widestat.kernels.internal.arrays.PackedGenotypes;
import io.widestat.kernels.internal.arrays.Slab;
import io.widestat.kernels.internal.cpu.CpuBackends;
import io.widestat.kernels.internal.threads.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/** Checks a backend against the plain kernels, and measures its throughput with all copies. */
public final class DeviceBenchmark {
  /**
   * Makes the checked sizes cross a tile, and large enough that the CPU leaves double precision.
   */
  private static final int CHECKED_REPEATS = 59;

  private DeviceBenchmark() {}

  /**
   * One kernel's result.
   *
   * @param error the largest difference from the plain kernel, as a share of the largest value
   * @param speedup over the CPU, for a whole job; else NaN
   */
  public record Measurement(
      String kernel,
      Precision precision,
      double throughput,
      String unit,
      double error,
      boolean correct,
      double speedup) {}

  /** Measures each kernel for about so many seconds. Products and directions are only double. */
  public static List<Measurement> run(Backend backend, Precision precision, double seconds) {
    Backend plain = CpuBackends.plain(new Workers(1));
    List<Workload> checked = Workload.all(precision, false);
    List<Workload> timed = Workload.all(precision, true);
    List<Measurement> measurements = new ArrayList<>();
    for (int i = 0; i < checked.size(); i++) {
      Workload workload = timed.get(i);
      double throughput = workload.throughput(backend, seconds);
      // Checked afterwards, because the CPU changes to faster kernels as it warms up.
      Workload check = checked.get(i);
      double error =
          error(
              check.job().apply(backend, CHECKED_REPEATS),
              check.job().apply(plain, CHECKED_REPEATS));
      measurements.add(
          new Measurement(
              workload.name(),
              precision,
              throughput,
              workload.unit(),
              error,
              error <= check.tolerance(),
              Double.NaN));
    }
    return measurements;
  }

  /** Returns random packed genotypes, of which 2% are imputed if that is asked. */
  public static Slab genotypes(int samples, int variants, boolean imputed) {
    SplittableRandom random = new SplittableRandom(2);
    int[][] codes = new int[variants][PackedGenotypes.words(samples)];
    for (int[] variant : codes) {
      for (int i = 0; i < samples; i++) {
        int code = imputed && random.nextInt(50) == 0 ? PackedGenotypes.MISSING : random.nextInt(3);
        variant[i / PackedGenotypes.PER_WORD] |= code << (2 * (i % PackedGenotypes.PER_WORD));
      }
    }
    double[][] levels = new double[variants][];
    Arrays.fill(levels, PackedGenotypes.counts(0.99));
    return Slab.of(new PackedGenotypes(samples, codes, levels));
  }

  /** Returns the largest difference, as a share of the largest expected value. */
  public static double error(double[] actual, double[] expected) {
    double difference = 0;
    double largest = 0;
    for (int i = 0; i < expected.length; i++) {
      difference = Math.max(difference, Math.abs(actual[i] - expected[i]));
      largest = Math.max(largest, Math.abs(expected[i]));
    }
    return difference / largest;
  }
}
