package io.widestat.kernels.internal.draws;

import io.widestat.kernels.internal.arrays.Matrix;

/**
 * A batch of draws that are each {@code rank} orthonormal vectors. Never changed once filled.
 *
 * @param columns one row per sample; vector c of draw b is column {@code b rank + c}
 */
public record Vectors(int rank, Matrix columns) implements Draws {
  /** Wraps the rows of a matrix as one draw. */
  public static Vectors of(Matrix rows) {
    return new Vectors(rows.rows(), rows.transposed());
  }

  @Override
  public int count() {
    return columns.columns() / rank;
  }

  @Override
  public Labels labels() {
    throw new IllegalStateException("these draws are vectors, not labels");
  }

  @Override
  public Vectors vectors() {
    return this;
  }
}
