package io.widestat.kernels.internal.cpu.plain;

import io.widestat.kernels.internal.BatchEvaluator;
import io.widestat.kernels.internal.QuadraticForm;
import io.widestat.kernels.internal.draws.Draws;
import io.widestat.kernels.internal.draws.Labels;
import io.widestat.kernels.internal.threads.Workers;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Quadratic forms, one form and one draw at a time. */
public final class PlainForms implements BatchEvaluator {
  /** Pairs that are worth a task of their own. */
  private static final long TASK_PAIRS = 1 << 19;

  /** Above this size a second copy of each matrix would matter, and so would long sums. */
  private static final int MOST_TABLED = 512;

  private final List<QuadraticForm> forms;
  private final List<PairSums> tables = new ArrayList<>();
  private final Workers workers;

  public PlainForms(List<QuadraticForm> forms, Workers workers) {
    this.forms = List.copyOf(forms);
    this.workers = workers;
    for (QuadraticForm form : forms) {
      if (form.weights().rows() == 2 && form.matrix().rows() <= MOST_TABLED) {
        tables.add(PairSums.of(form));
      }
    }
  }

  @Override
  public void evaluate(Draws batch, int[] active, double @Nullable [] cutoffs, double[][] out) {
    Labels labels = batch.labels();
    if (!tables.isEmpty()) {
      evaluate(tables, labels, active, out, workers);
      return;
    }
    workers.forRanges(
        labels.count(),
        drawsPerTask(labels, active),
        (from, to) -> {
          for (int p : active) {
            for (int draw = from; draw < to; draw++) {
              out[p][draw] = forms.get(p).value(labels, draw);
            }
          }
        });
  }

  private static int drawsPerTask(Labels labels, int[] active) {
    return (int)
        Math.max(1, TASK_PAIRS / (1 + (long) labels.samples() * labels.samples() * active.length));
  }

  /** Evaluates the active forms in two labels. */
  public static void evaluate(
      List<PairSums> tables, Labels labels, int[] active, double[][] out, Workers workers) {
    // The smaller group has at most a quarter of the pairs.
    workers.forRanges(
        labels.count(),
        4 * drawsPerTask(labels, active),
        (from, to) -> {
          SmallerGroup group = new SmallerGroup(labels.samples());
          for (int draw = from; draw < to; draw++) {
            group.read(labels, draw);
            for (int p : active) {
              out[p][draw] = tables.get(p).value(group);
            }
          }
        });
  }
}
