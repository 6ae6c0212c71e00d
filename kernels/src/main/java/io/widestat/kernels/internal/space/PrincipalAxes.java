package io.widestat.kernels.internal.space;

import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.linalg.Dense;
import io.widestat.kernels.internal.linalg.SymmetricEigen;

/**
 * The centred samples Z (N × r) along their principal axes under the weights D, so that Z'D1 = 0
 * and Z'DZ is diagonal. Only an r × r matrix is decomposed.
 *
 * @param bySample the rows of Z
 * @param byAxis the columns of Z
 * @param eigenvalues the diagonal of Z'DZ: positive, and in no particular order
 * @param weights the diagonal of D, above 0 and at most 1
 * @param slacks the reciprocals of the weights
 * @param total the column sums of Z
 * @param weightedNorm the largest singular value of √D Z
 * @param norm a bound on that of Z
 */
public record PrincipalAxes(
    double[][] bySample,
    double[][] byAxis,
    double[] eigenvalues,
    double[] weights,
    double[] slacks,
    double totalWeight,
    double[] total,
    double weightedNorm,
    double norm) {
  /** Centres the coordinates in place, and rotates them. */
  static PrincipalAxes of(Coordinates coordinates, double[] weights) {
    double[][] centred = coordinates.byAxis();
    int rank = centred.length;
    int samples = weights.length;
    double totalWeight = Dense.sum(weights);
    for (double[] axis : centred) {
      Dense.subtract(axis, Dense.dot(axis, weights) / totalWeight);
    }
    double[][] weighted = Dense.transposed(centred, samples);
    double[] slacks = new double[samples];
    double lost = 0;
    for (int i = 0; i < samples; i++) {
      lost += (1 - weights[i]) * Dense.dot(weighted[i], weighted[i]);
      Dense.scale(weighted[i], weights[i]);
      slacks[i] = 1 / weights[i];
    }
    double[][] scatter = Dense.product(centred, weighted, rank);
    double[][] byAxis = Dense.product(eigenvectors(scatter), centred, samples);
    double[] eigenvalues = new double[rank];
    double[] total = new double[rank];
    double largest = 0;
    for (int k = 0; k < rank; k++) {
      eigenvalues[k] = squares(byAxis[k], weights);
      total[k] = Dense.sum(byAxis[k]);
      largest = Math.max(largest, eigenvalues[k]);
    }
    return new PrincipalAxes(
        Dense.transposed(byAxis, samples),
        byAxis,
        eigenvalues,
        weights,
        slacks,
        totalWeight,
        total,
        Math.sqrt(largest),
        Math.sqrt(largest + lost));
  }

  private static double squares(double[] axis, double[] weights) {
    double sum = 0;
    for (int i = 0; i < axis.length; i++) {
      sum += weights[i] * axis[i] * axis[i];
    }
    return sum;
  }

  /** Returns |x̄ − ȳ|², from the sum of the smaller group. */
  public double squaredCentroidDistance(TwoGroupLabels split) {
    int[] members = split.smallerGroup();
    int count = members.length;
    double[] sum = total.clone();
    Dense.scale(sum, -(double) count / bySample.length);
    int k = 0;
    for (; k + 4 <= count; k += 4) {
      addFour(members, k, sum);
    }
    for (; k < count; k++) {
      Dense.add(sum, 1, bySample[members[k]]);
    }
    double factor = 1.0 / split.first() + 1.0 / split.second();
    return factor * factor * Dense.dot(sum, sum);
  }

  /** A row is too short to repay the start of a loop of its own. */
  private void addFour(int[] members, int from, double[] sum) {
    double[] a = bySample[members[from]];
    double[] b = bySample[members[from + 1]];
    double[] c = bySample[members[from + 2]];
    double[] d = bySample[members[from + 3]];
    for (int k = 0; k < sum.length; k++) {
      sum[k] = sum[k] + a[k] + b[k] + c[k] + d[k];
    }
  }

  /** Returns the eigenvectors of a symmetric matrix, as rows. */
  public static double[][] eigenvectors(double[][] symmetric) {
    return SymmetricEigen.of(Matrix.of(symmetric)).orElseThrow().vectors().toArrays();
  }

  public int rank() {
    return eigenvalues.length;
  }
}
