package io.widestat.kernels.internal.linalg;

import io.widestat.kernels.internal.arrays.Matrix;
import java.util.Arrays;

/**
 * Points as directions and lengths. Reflecting a point reflects its direction and changes nothing
 * else, to the last bit.
 *
 * @param directions one row of length 1 per point, or of zeros for the origin
 */
public record Polar(Matrix directions, double[] lengths) {
  /** A sum of squares between this and its inverse has lost nothing to underflow or overflow. */
  private static final double SMALLEST_SAFE_SQUARE = 1e-280;

  /** Takes over the rows of a matrix. */
  public static Polar of(Matrix points) {
    double[] lengths = new double[points.rows()];
    Arrays.setAll(lengths, i -> normalise(points.values(), i * points.columns(), points.columns()));
    return new Polar(points, lengths);
  }

  /** Scales part of an array to length 1, unless it is 0, and returns the length that it had. */
  public static double normalise(double[] values, int from, int size) {
    double squares = 0;
    for (int k = from; k < from + size; k++) {
      squares += values[k] * values[k];
    }
    if (squares > SMALLEST_SAFE_SQUARE && squares < 1 / SMALLEST_SAFE_SQUARE) {
      double length = Math.sqrt(squares);
      double inverse = 1 / length;
      for (int k = from; k < from + size; k++) {
        values[k] *= inverse;
      }
      return length;
    }
    double largest = 0;
    for (int k = from; k < from + size; k++) {
      largest = Math.max(largest, Math.abs(values[k]));
    }
    if (largest == 0 || !Double.isFinite(largest)) {
      return largest;
    }
    for (int k = from; k < from + size; k++) {
      values[k] /= largest;
    }
    return largest * normalise(values, from, size);
  }

  public int count() {
    return lengths.length;
  }

  public int dimension() {
    return directions.columns();
  }

  /** Returns Σ u_i u_i' over the directions. */
  public Matrix scatter(Multiplier multiplier) {
    return multiplier.transposedTimes(directions, directions);
  }

  /** Returns the points W x_i. */
  public Polar map(Matrix linear, Multiplier multiplier) {
    return of(multiplier.timesTransposed(directions, linear)).stretched(lengths);
  }

  /** Returns the points with their lengths multiplied by these factors. */
  public Polar stretched(double[] factors) {
    double[] products = new double[count()];
    Arrays.setAll(products, i -> lengths[i] * factors[i]);
    return new Polar(directions, products);
  }
}
