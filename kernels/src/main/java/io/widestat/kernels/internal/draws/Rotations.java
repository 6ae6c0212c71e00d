package io.widestat.kernels.internal.draws;

import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.linalg.Subspace;

/**
 * Turns the tested vectors uniformly within the residual space of the covariates, which is exact
 * for normal errors with any covariance. Langsrud (2005), Stat. Comput. 15, 53–60.
 */
public record Rotations(Subspace covariates, Matrix observed) implements Randomisation.OfVectors {
  @Override
  public long arrangements() {
    return TOO_MANY;
  }

  @Override
  public Matrix arrangement(long index) {
    throw new UnsupportedOperationException("rotations cannot be enumerated");
  }

  @Override
  public Matrix draw(CounterRandom random) {
    Matrix vectors = new Matrix(observed.rows(), samples());
    do {
      fillNormal(vectors.values(), random);
    } while (!covariates.orthonormaliseResiduals(vectors));
    return vectors;
  }

  /** Marsaglia's polar method, written out because a library's version may change its bits. */
  private static void fillNormal(double[] values, CounterRandom random) {
    int filled = 0;
    while (filled < values.length) {
      double x = random.nextLong() * 0x1p-63;
      double y = random.nextLong() * 0x1p-63;
      double square = x * x + y * y;
      if (square > 0 && square < 1) {
        double factor = Math.sqrt(-2 * StrictMath.log(square) / square);
        values[filled++] = x * factor;
        if (filled < values.length) {
          values[filled++] = y * factor;
        }
      }
    }
  }
}
