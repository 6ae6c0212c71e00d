package io.widestat.kernels.internal.cpu.vector;

import static io.widestat.kernels.internal.cpu.vector.Blocking.PRODUCT_BLOCK;
import static io.widestat.kernels.internal.cpu.vector.Blocking.PRODUCT_COLUMNS;
import static io.widestat.kernels.internal.cpu.vector.Blocking.PRODUCT_DEPTH;
import static io.widestat.kernels.internal.cpu.vector.Blocking.PRODUCT_ROWS;

import io.widestat.kernels.internal.BatchEvaluator;
import io.widestat.kernels.internal.QuadraticForm;
import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.draws.Draws;
import io.widestat.kernels.internal.draws.Labels;
import io.widestat.kernels.internal.threads.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Quadratic forms as products, with the draws in the columns.
 *
 * <p>Take label 0 as the base: V_gh = W_gh − W_g0 − W_0h + W_00 is 0 if g or h is. With r_i the row
 * sums of A and s_h the indicator of label h, the value is
 *
 * <pre>W_00 Σ r_i + 2 Σ_i (W[g_i][0] − W_00) r_i + 2 Σ_{h ≥ 1} Σ_i V[g_i][h] (L s_h)_i</pre>
 *
 * <p>where L is any matrix with L + L' = A. Here it is the part of A left of the diagonal tiles
 * plus half of those tiles, so the product has half the steps and needs no copy of A.
 */
final class ProductForms implements BatchEvaluator {
  /** With more labels, a column for each costs more than the definition does. */
  static final int MOST_LABELS = 16;

  private static final int TILE = PRODUCT_ROWS * PRODUCT_COLUMNS;

  /**
   * A form, made ready.
   *
   * @param diagonal six values per row: half of its part of a diagonal tile
   * @param lastRows the rows of the last strip, and zeros up to six rows
   * @param contrasts 2V
   * @param slopes 2 (W_g0 − W_00)
   */
  private record Form(
      double[] matrix,
      double[] diagonal,
      double[] lastRows,
      double[] rowSums,
      double[] contrasts,
      double[] slopes,
      double constant) {}

  private final int samples;
  private final int groups;
  private final List<Form> forms = new ArrayList<>();
  private final Workers workers;
  private final ThreadLocal<Scratch> scratch;
  private final WarmUp warmUp;

  ProductForms(
      List<QuadraticForm> forms, Workers workers, ThreadLocal<Scratch> scratch, WarmUp warmUp) {
    this.samples = forms.get(0).matrix().rows();
    this.groups = forms.get(0).weights().rows();
    this.workers = workers;
    this.scratch = scratch;
    this.warmUp = warmUp;
    for (QuadraticForm form : forms) {
      this.forms.add(prepare(form));
    }
  }

  private Form prepare(QuadraticForm form) {
    Matrix a = form.matrix();
    Matrix w = form.weights();
    double[] diagonal = new double[Blocking.roundUp(samples, PRODUCT_ROWS) * PRODUCT_ROWS];
    double[] rowSums = form.rowSums();
    for (int i = 0; i < samples; i++) {
      int left = i - i % PRODUCT_ROWS;
      for (int j = left; j < Math.min(samples, left + PRODUCT_ROWS); j++) {
        diagonal[i * PRODUCT_ROWS + j - left] = a.get(i, j) / 2;
      }
    }
    int last = samples - samples % PRODUCT_ROWS;
    double[] lastRows = new double[PRODUCT_ROWS * samples];
    System.arraycopy(a.values(), last * samples, lastRows, 0, (samples - last) * samples);
    double[] contrasts = new double[groups * groups];
    double[] slopes = new double[groups];
    for (int g = 0; g < groups; g++) {
      slopes[g] = 2 * (w.get(g, 0) - w.get(0, 0));
      for (int h = 0; h < groups; h++) {
        contrasts[g * groups + h] = 2 * ((w.get(g, h) - w.get(0, h)) - (w.get(g, 0) - w.get(0, 0)));
      }
    }
    return new Form(
        a.values(),
        diagonal,
        lastRows,
        rowSums,
        contrasts,
        slopes,
        w.get(0, 0) * QuadraticForm.sum(rowSums, 0, samples));
  }

  @Override
  public void evaluate(Draws batch, int[] active, double @Nullable [] cutoffs, double[][] out) {
    Labels labels = batch.labels();
    long steps = (long) samples * samples / 2 * (groups - 1);
    if (warmUp.due(steps * labels.count() * active.length)) {
      warmUp.start(ProductTile.trainingRun());
    }
    // Wide tasks read A seldom, and small batches must still reach every thread.
    int widest = PRODUCT_BLOCK / (groups - 1);
    int draws =
        Math.min(widest, Blocking.roundUp(1 + labels.count() / workers.threads(), PRODUCT_COLUMNS));
    int across = Blocking.pieces(labels.count(), draws);
    int together = (int) Math.min(1 + active.length, 1 + Blocking.TASK_STEPS / (1 + steps * draws));
    workers.forEach(
        across * Blocking.pieces(active.length, together),
        task -> {
          int from = task % across * draws;
          int first = task / across * together;
          int[] some = Arrays.copyOfRange(active, first, Math.min(active.length, first + together));
          new Task(labels, from, Math.min(draws, labels.count() - from)).run(some, out);
        });
  }

  /** Some draws. Column (h − 1) × draws + b of the product is s_h under draw b. */
  private final class Task {
    private final byte[] labels;
    private final int from;
    private final int draws;
    private final int columns;

    /** A tile of the product, then the panels of indicators. */
    private final double[] buffer;

    /** Per column, where its draw's labels start, and its h. */
    private final int[] starts;

    private final int[] levels;

    Task(Labels labels, int from, int draws) {
      this.labels = labels.values();
      this.from = from;
      this.draws = draws;
      columns = draws * (groups - 1);
      buffer =
          scratch.get().doubles(TILE + PRODUCT_DEPTH * Blocking.roundUp(columns, PRODUCT_COLUMNS));
      starts = new int[columns];
      levels = new int[columns];
      for (int level = 1, j = 0; level < groups; level++) {
        for (int draw = from; draw < from + draws; draw++, j++) {
          starts[j] = draw * samples;
          levels[j] = level;
        }
      }
    }

    void run(int[] active, double[][] out) {
      for (int p : active) {
        Arrays.fill(out[p], from, from + draws, forms.get(p).constant);
      }
      double[] sums = new double[Blocking.roundUp(columns, PRODUCT_COLUMNS)];
      for (int first = 0; first < samples; first += PRODUCT_DEPTH) {
        int depth = Math.min(PRODUCT_DEPTH, samples - first);
        for (int j = 0; j < columns; j++) {
          pack(j, first, depth);
        }
        for (int p : active) {
          Form form = forms.get(p);
          Arrays.fill(sums, 0);
          for (int top = first; top < samples; top += PRODUCT_ROWS) {
            strip(form, top, first, depth, sums);
          }
          for (int j = 0; j < columns; j += draws) {
            for (int draw = 0; draw < draws; draw++) {
              out[p][from + draw] +=
                  sums[j + draw]
                      + (j == 0 && groups > 2 ? linear(form, starts[draw], first, depth) : 0);
            }
          }
        }
      }
    }

    private int panel(int column, int depth) {
      return TILE + (column - column % PRODUCT_COLUMNS) * depth;
    }

    private void pack(int column, int first, int depth) {
      int at = panel(column, depth) + column % PRODUCT_COLUMNS;
      int start = starts[column] + first;
      int level = levels[column];
      for (int k = 0; k < depth; k++) {
        // All ones if the label is h and else 0, without a branch on random labels.
        long mask = ((labels[start + k] ^ level) - 1L) >> 63;
        buffer[at + k * PRODUCT_COLUMNS] = Double.longBitsToDouble(mask & Series.ONE);
      }
    }

    private double linear(Form form, int start, int first, int depth) {
      double sum = 0;
      for (int i = first; i < first + depth; i++) {
        sum += form.slopes[labels[start + i]] * form.rowSums[i];
      }
      return sum;
    }

    /** Adds what six rows of L, within the packed run, give to each column. */
    private void strip(Form form, int top, int first, int depth, double[] sums) {
      int rows = Math.min(PRODUCT_ROWS, samples - top);
      int before = Math.min(depth, top - first);
      boolean whole = rows == PRODUCT_ROWS;
      ProductTile left =
          new ProductTile(
              whole ? form.matrix : form.lastRows, samples, buffer, buffer, PRODUCT_COLUMNS);
      ProductTile diagonal =
          new ProductTile(form.diagonal, PRODUCT_ROWS, buffer, buffer, PRODUCT_COLUMNS);
      boolean vector = warmUp.vector();
      for (int j = 0; j < columns; j += PRODUCT_COLUMNS) {
        int count = Math.min(PRODUCT_COLUMNS, columns - j);
        int panel = panel(j, depth);
        if (before > 0) {
          left.run((whole ? top * samples : 0) + first, panel, 0, before, false, count, vector);
        }
        if (before < depth) {
          diagonal.run(
              top * PRODUCT_ROWS,
              panel + before * PRODUCT_COLUMNS,
              0,
              rows,
              before > 0,
              count,
              vector);
        }
        if (groups == 2 && before < depth) {
          weighPacked(form, top, rows, panel + before * PRODUCT_COLUMNS, sums, j);
          continue;
        }
        for (int c = 0; c < count; c++) {
          sums[j + c] +=
              weigh(form.contrasts, levels[j + c] * groups, starts[j + c] + top, c, rows);
        }
      }
    }

    /**
     * With two labels a row's weight is a multiple of its indicator, and so is its linear term.
     * Each row is in the packed run once, and then neither needs looking up.
     */
    private void weighPacked(Form form, int top, int rows, int indicators, double[] sums, int at) {
      double contrast = form.contrasts[3];
      for (int r = 0; r < rows; r++) {
        double linear = form.slopes[1] * form.rowSums[top + r];
        int row = r * PRODUCT_COLUMNS;
        for (int c = 0; c < PRODUCT_COLUMNS; c++) {
          sums[at + c] +=
              buffer[indicators + row + c] * Math.fma(contrast, buffer[row + c], linear);
        }
      }
    }

    private double weigh(double[] contrasts, int level, int start, int column, int rows) {
      double sum = 0;
      // A constant bound lets the compiler unroll the loop fully.
      for (int r = 0; r < PRODUCT_ROWS; r++) {
        if (r < rows) {
          sum += contrasts[level + labels[start + r]] * buffer[r * PRODUCT_COLUMNS + column];
        }
      }
      return sum;
    }
  }
}
