package io.widestat.spark.internal;

import io.widestat.engine.internal.input.matrix.FilePart;
import io.widestat.host.internal.resampling.Progress;
import io.widestat.kernels.internal.PairwiseFunction;
import io.widestat.kernels.internal.arrays.Matrix;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/**
 * Joins the parts' matrices in a balanced binary tree over the parts' numbers. Spark's own
 * treeReduce joins in the order of arrival, so its rounding would change from run to run.
 *
 * <p>Only upper triangles travel. They are cut into stripes, and one task runs the tree for each
 * stripe, so the driver receives a single matrix however many parts there are.
 */
final class SumTree {
  /** The entries that a stripe's task takes in from all the parts together: 64 MB. */
  private static final long ENTRIES_PER_TASK = 1 << 23;

  /** With more stripes, the shuffle's pieces become too many and too small. */
  private static final int MOST_STRIPES = 1024;

  private SumTree() {}

  /** Returns the entries on and above the diagonal, row by row. */
  static double[] triangle(Matrix matrix) {
    int n = matrix.rows();
    double[] triangle = new double[entries(n)];
    for (int i = 0, at = 0; i < n; at += n - i, i++) {
      System.arraycopy(matrix.values(), i * n + i, triangle, at, n - i);
    }
    return triangle;
  }

  private static int entries(int samples) {
    return (int) ((long) samples * (samples + 1) / 2);
  }

  /** Joins an RDD whose partitions each hold one triangle for every pairwise function. */
  static Map<PairwiseFunction, Matrix> reduce(
      Cluster cluster,
      JavaRDD<double[][]> triangles,
      List<PairwiseFunction> functions,
      int samples,
      Progress progress) {
    int parts = triangles.getNumPartitions();
    long all = (long) entries(samples) * functions.size() * parts;
    int stripes = Math.min(cluster.partitions(all / ENTRIES_PER_TASK + 1), MOST_STRIPES);
    JavaRDD<Reply<double[][]>> joined =
        triangles
            .mapPartitionsWithIndex((part, own) -> cut(own.next(), part, stripes), false)
            .mapToPair(piece -> piece)
            .repartitionAndSortWithinPartitions(new HashPartitioner(stripes))
            .values()
            .mapPartitions(pieces -> List.of(Reply.of(join(pieces, parts, functions))).iterator());
    List<Matrix> matrices =
        functions.stream().map(function -> new Matrix(samples, samples)).toList();
    try (Replies<double[][]> replies = cluster.submit(joined, progress)) {
      for (int row = 0, column = 0; replies.hasNext(); ) {
        double[][] stripe = replies.next();
        for (int k = 0; stripe.length > 0 && k < stripe[0].length; k++) {
          for (int m = 0; m < stripe.length; m++) {
            matrices.get(m).set(row, column, stripe[m][k]);
            matrices.get(m).set(column, row, stripe[m][k]);
          }
          if (++column == samples) {
            column = ++row;
          }
        }
      }
    }
    Map<PairwiseFunction, Matrix> byFunction = new HashMap<>();
    for (int m = 0; m < functions.size(); m++) {
      byFunction.put(functions.get(m), matrices.get(m));
    }
    return byFunction;
  }

  /**
   * A piece's key leaves its stripe as the remainder, and sorts a stripe's pieces by their parts.
   */
  private static Iterator<Tuple2<Integer, double[][]>> cut(
      double[][] triangles, int part, int stripes) {
    return IntStream.range(0, stripes)
        .mapToObj(
            stripe ->
                new Tuple2<>(
                    part * stripes + stripe, piece(triangles, new FilePart(stripe, stripes))))
        .iterator();
  }

  private static double[][] piece(double[][] triangles, FilePart stripe) {
    return Arrays.stream(triangles)
        .map(
            all ->
                Arrays.copyOfRange(
                    all, (int) stripe.start(all.length), (int) stripe.end(all.length)))
        .toArray(double[][]::new);
  }

  /** Joins the next so many pieces, with one piece in hand for each level of the tree. */
  private static double[][] join(
      Iterator<double[][]> pieces, int count, List<PairwiseFunction> functions) {
    if (count == 1) {
      return pieces.next();
    }
    double[][] left = join(pieces, count / 2, functions);
    double[][] right = join(pieces, count - count / 2, functions);
    for (int m = 0; m < left.length; m++) {
      PairwiseFunction function = functions.get(m);
      for (int k = 0; k < left[m].length; k++) {
        left[m][k] = function.join(left[m][k], right[m][k]);
      }
    }
    return left;
  }
}
