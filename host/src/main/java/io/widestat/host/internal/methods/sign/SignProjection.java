package io.widestat.host.internal.methods.sign;

import io.widestat.host.internal.data.Refusal;
import io.widestat.host.internal.design.Hypothesis;
import io.widestat.host.internal.distribution.LogTails;
import io.widestat.host.internal.distribution.TailProbability;
import io.widestat.host.internal.methods.Diagnostics;
import io.widestat.host.internal.methods.NullDistribution;
import io.widestat.host.internal.methods.PreparedTest;
import io.widestat.host.internal.methods.TailRegion;
import io.widestat.host.internal.methods.TallData;
import io.widestat.kernels.internal.Backend;
import io.widestat.kernels.internal.QuadraticForm;
import io.widestat.kernels.internal.Statistic;
import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.draws.Labels;
import io.widestat.kernels.internal.linalg.Dense;
import io.widestat.kernels.internal.linalg.Polar;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.qr.QRColPivDecompositionHouseholderColumn_DDRM;

/**
 * Q as the squared length of the signs' projection on the columns of the scores. Dependent columns
 * are no obstacle, and they are what a strong shift makes of coordinate-wise signs.
 *
 * @param basis orthonormal columns, one row per sample
 */
record SignProjection(Matrix basis, int features, Backend backend) implements PreparedTest {
  /** A unit column that leaves less than this after the earlier ones depends on them. */
  private static final double SMALLEST_REMAINDER = 1e-10;

  static SignProjection of(Matrix scores, Backend backend) {
    int n = scores.rows();
    int p = scores.columns();
    Polar columns = Polar.of(scores.transposed());
    if (Arrays.stream(columns.lengths()).allMatch(length -> length == 0)) {
      throw new Refusal(
          "every sample lies at the centre, so none has a sign; check {@option center}");
    }
    QRColPivDecompositionHouseholderColumn_DDRM qr =
        new QRColPivDecompositionHouseholderColumn_DDRM(SMALLEST_REMAINDER);
    if (!qr.decompose(DMatrixRMaj.wrap(n, p, columns.directions().transposed().values()))) {
      throw new Refusal("its scores could not be factored; use path-runs");
    }
    DMatrixRMaj q = qr.getQ(null, true);
    Matrix basis = new Matrix(n, qr.getRank());
    Arrays.setAll(basis.values(), k -> q.get(k / basis.columns(), k % basis.columns()));
    return new SignProjection(basis, p, backend);
  }

  @Override
  public Statistic statistic() {
    return new TailRegion.HiddenForm() {
      @Override
      public double[] evaluate(Labels labels) {
        Matrix projections = backend.multiply(labels.signs(), basis);
        return labels.perDraw(
            draw -> {
              double[] projection = projections.row(draw);
              return Dense.dot(projection, projection);
            });
      }

      @Override
      public TailRegion region(Hypothesis hypothesis, double cutoff) {
        Matrix projection = backend.timesTransposed(basis, basis);
        return new TailRegion(QuadraticForm.ofSigns(projection), cutoff, false);
      }
    };
  }

  @Override
  public TailProbability tail(NullDistribution source, double observed) {
    return TailProbability.continuous(LogTails.chiSquared(observed, basis.columns()));
  }

  @Override
  public void describe(Diagnostics diagnostics) {
    diagnostics.detail("rank", basis.columns());
    TallData.describeChiSquared(basis.rows(), basis.columns(), diagnostics);
    if (basis.columns() < features) {
      diagnostics.warn(
          "the scores of some features are 0 or combinations of the others, and add nothing (details.rank)");
    }
  }
}
