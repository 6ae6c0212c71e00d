package io.widestat.host.internal.methods.kronecker;

import io.widestat.kernels.internal.Backend;
import io.widestat.kernels.internal.arrays.Matrix;
import java.util.List;

/**
 * The two sums of the flip-flop equations over fixed p×q matrices X_i, for several weights at once.
 */
interface Scatter {
  /** Returns Σ X_i B X_i' for each symmetric q×q matrix B. */
  List<Matrix> ofRows(List<Matrix> weights, Backend backend);

  /** Returns Σ X_i' A X_i for each symmetric p×p matrix A. */
  List<Matrix> ofColumns(List<Matrix> weights, Backend backend);
}
