package io.widestat.kernels.internal.cpu;

import static org.assertj.core.api.Assertions.assertThat;

import io.widestat.kernels.DeviceException;
import io.widestat.kernels.internal.Backend;
import io.widestat.kernels.internal.Fold;
import io.widestat.kernels.internal.PairwiseFunction;
import io.widestat.kernels.internal.Precision;
import io.widestat.kernels.internal.arrays.Slab;
import io.widestat.kernels.internal.cpu.plain.PlainBackend;
import io.widestat.kernels.internal.cpu.vector.VectorBackend;
import io.widestat.kernels.internal.threads.Workers;
import io.widestat.testing.Child;
import java.util.List;
import org.junit.jupiter.api.Test;

class CpuBackendsTest {
  /** What a library caller does who has not turned the Vector API on. */
  static final class Caller {
    public static void main(String[] arguments) {
      Backend backend = CpuBackends.best(new Workers(1), Precision.SINGLE);
      Fold fold = backend.fold(2, List.of(PairwiseFunction.euclidean()));
      fold.add(Slab.ofSamples(new double[] {0, 0}, new double[] {3, 4}));
      System.out.println(backend.getClass().getSimpleName() + " " + fold.finish().get(0).get(0, 1));
      try {
        CpuBackends.vector(new Workers(1), Precision.DOUBLE);
      } catch (DeviceException e) {
        System.out.println("refused: " + e.getMessage());
      }
    }

    private Caller() {}
  }

  @Test
  void takesTheVectorBackendWhereTheModuleIs() {
    assertThat(CpuBackends.obstacle()).isEmpty();
    assertThat(CpuBackends.best(new Workers(1), Precision.DOUBLE))
        .isInstanceOf(VectorBackend.class);
    assertThat(CpuBackends.vector(new Workers(1), Precision.DOUBLE).toString())
        .endsWith("vector kernels");
    assertThat(CpuBackends.plain(new Workers(1))).isInstanceOf(PlainBackend.class);
  }

  @Test
  void fallsBackWithOneLineAndRefusesToBeForcedWhereItIsNot() {
    Child child = Child.run(Child.java(Caller.class.getName()));
    assertThat(child.status()).as(child.err()).isZero();
    assertThat(child.out() + child.err())
        .containsOnlyOnce("plain kernels: start Java with --add-modules jdk.incubator.vector")
        .contains("PlainBackend 5.0", "refused: the vector kernels are unavailable");
  }
}
