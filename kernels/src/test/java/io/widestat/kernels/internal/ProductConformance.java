package io.widestat.kernels.internal;

import static io.widestat.kernels.internal.Conformance.assertClose;
import static io.widestat.kernels.internal.Conformance.gaussian;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.widestat.kernels.internal.arrays.Matrix;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Matrix products, which are double in either precision. */
public interface ProductConformance extends Conformance {
  /** Checks an m × k by k × n product with each operand stored either way. */
  static void assertMultiplies(Backend backend, int m, int k, int n) {
    Matrix a = gaussian(m, k, 1);
    Matrix b = gaussian(k, n, 2);
    Matrix expected = Conformance.plain().multiply(a, b);
    for (int form = 0; form < 4; form++) {
      boolean transposeA = form % 2 == 1;
      boolean transposeB = form / 2 == 1;
      Matrix c = new Matrix(m, n);
      Arrays.fill(c.values(), Double.NaN);
      backend.multiply(
          transposeA ? a.transposed() : a,
          transposeA,
          transposeB ? b.transposed() : b,
          transposeB,
          c);
      String what = m + " x " + k + " x " + n + ", transposed " + transposeA + " " + transposeB;
      for (int e = 0; e < m * n; e++) {
        assertClose(what, e, c.values()[e], expected.values()[e], 1e-13 * k);
      }
    }
    assertThat(a.values()).isEqualTo(gaussian(m, k, 1).values());
    assertThat(b.values()).isEqualTo(gaussian(k, n, 2).values());
  }

  @ParameterizedTest
  @EnumSource(Precision.class)
  default void multipliesShapesAroundEveryTile(Precision precision) {
    int[][] shapes = {
      {1, 1, 1},
      {3, 0, 2},
      {0, 4, 2},
      {7, 15, 9},
      {8, 16, 8},
      {63, 17, 65},
      {64, 3, 64},
      {65, 33, 1},
      {1, 5, 129},
      {129, 2, 31},
      {5, 1031, 3}
    };
    for (int[] shape : shapes) {
      assertMultiplies(backend(precision), shape[0], shape[1], shape[2]);
    }
  }

  @Test
  default void multipliesAMatrixByItsOwnTranspose() {
    Matrix a = gaussian(9, 20, 3);
    Matrix c = new Matrix(9, 9);
    backend(Precision.DOUBLE).multiply(a, false, a, true, c);
    Matrix expected = Conformance.plain().multiply(a, a.transposed());
    for (int e = 0; e < 81; e++) {
      assertClose("a a'", e, c.values()[e], expected.values()[e], 1e-12);
    }
  }

  @Test
  default void rejectsShapesThatDisagree() {
    Backend backend = backend(Precision.DOUBLE);
    assertThatThrownBy(() -> backend.multiply(new Matrix(2, 3), new Matrix(2, 3)))
        .isInstanceOf(IllegalArgumentException.class);
  }
}
