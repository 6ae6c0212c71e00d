package io.widestat.kernels.internal.cpu.vector;

import static io.widestat.kernels.internal.cpu.vector.Species.D;

import io.widestat.kernels.internal.threads.Workers;
import jdk.incubator.vector.DoubleVector;

/** Measures how many fused multiply-adds of doubles the machine can do: the limit of any kernel. */
public final class PeakRate {
  private static final int L = Lanes.DOUBLES;

  /** Independent sums: more than the latency times the number of units on any processor. */
  private static final int CHAINS = 12;

  private static final int STEPS = 1024;
  private static final int CALLS = 2048;
  private static final int TRIALS = 20;

  private PeakRate() {}

  /**
   * Returns multiply-adds per second with all the workers busy, from the best of some short trials.
   * It takes about a second, and needs the vector backend to be available.
   */
  public static double measure(Workers workers) {
    long fastest = Long.MAX_VALUE;
    double[] sums = new double[CHAINS * L];
    long end = System.nanoTime() + 1_000_000_000;
    while (System.nanoTime() < end) {
      spin(sums, 32);
    }
    for (int trial = 0; trial < TRIALS; trial++) {
      long start = System.nanoTime();
      workers.forEach(
          workers.threads(),
          thread -> {
            double[] own = new double[CHAINS * L];
            for (int call = 0; call < CALLS; call++) {
              spin(own, STEPS);
            }
          });
      fastest = Math.min(fastest, System.nanoTime() - start);
    }
    return 1e9 * workers.threads() * CALLS * STEPS * CHAINS * L / fastest;
  }

  /**
   * The sums come from memory and go back to it, so the compiler can neither merge nor drop any.
   */
  private static void spin(double[] sums, int steps) {
    DoubleVector half = DoubleVector.broadcast(D, 0.5);
    DoubleVector s0 = DoubleVector.fromArray(D, sums, 0);
    DoubleVector s1 = DoubleVector.fromArray(D, sums, L);
    DoubleVector s2 = DoubleVector.fromArray(D, sums, 2 * L);
    DoubleVector s3 = DoubleVector.fromArray(D, sums, 3 * L);
    DoubleVector s4 = DoubleVector.fromArray(D, sums, 4 * L);
    DoubleVector s5 = DoubleVector.fromArray(D, sums, 5 * L);
    DoubleVector s6 = DoubleVector.fromArray(D, sums, 6 * L);
    DoubleVector s7 = DoubleVector.fromArray(D, sums, 7 * L);
    DoubleVector s8 = DoubleVector.fromArray(D, sums, 8 * L);
    DoubleVector s9 = DoubleVector.fromArray(D, sums, 9 * L);
    DoubleVector s10 = DoubleVector.fromArray(D, sums, 10 * L);
    DoubleVector s11 = DoubleVector.fromArray(D, sums, 11 * L);
    for (int step = 0; step < steps; step++) {
      s0 = half.fma(half, s0);
      s1 = half.fma(half, s1);
      s2 = half.fma(half, s2);
      s3 = half.fma(half, s3);
      s4 = half.fma(half, s4);
      s5 = half.fma(half, s5);
      s6 = half.fma(half, s6);
      s7 = half.fma(half, s7);
      s8 = half.fma(half, s8);
      s9 = half.fma(half, s9);
      s10 = half.fma(half, s10);
      s11 = half.fma(half, s11);
    }
    s0.intoArray(sums, 0);
    s1.intoArray(sums, L);
    s2.intoArray(sums, 2 * L);
    s3.intoArray(sums, 3 * L);
    s4.intoArray(sums, 4 * L);
    s5.intoArray(sums, 5 * L);
    s6.intoArray(sums, 6 * L);
    s7.intoArray(sums, 7 * L);
    s8.intoArray(sums, 8 * L);
    s9.intoArray(sums, 9 * L);
    s10.intoArray(sums, 10 * L);
    s11.intoArray(sums, 11 * L);
  }
}
