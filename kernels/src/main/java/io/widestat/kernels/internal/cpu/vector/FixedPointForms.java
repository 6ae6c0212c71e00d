package io.widestat.kernels.internal.cpu.vector;

import io.widestat.kernels.internal.QuadraticForm;
import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.cpu.vector.FixedPointForm.Fields;
import io.widestat.kernels.internal.draws.Labels;
import io.widestat.kernels.internal.threads.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Forms in two labels at one width of fixed point, each rounded when it is first wanted. For one
 * thread at a time.
 */
final class FixedPointForms {
  /** Fewer draws than this do not repay a second copy of the tables, for another thread. */
  private static final int FEWEST_DRAWS = 64;

  /** From here on, tables are looked up several times as often as they have entries. */
  private static final int MANY_DRAWS = 1000;

  /** A panel costs as much as this many forms alone. */
  private static final int FEWEST_TOGETHER = 7;

  /** What the evaluators of one backend share. */
  record Kernel(Workers workers, ThreadLocal<Scratch> scratch, WarmUp warmUp) {}

  private final IntFunction<QuadraticForm> source;
  private final @Nullable FixedPointForm[] forms;
  private final Fields fields;
  private final Kernel kernel;
  private final List<Panel> panels = new ArrayList<>();
  private int[] packed = {};

  FixedPointForms(int count, IntFunction<QuadraticForm> source, Fields fields, Kernel kernel) {
    this.source = source;
    this.fields = fields;
    this.kernel = kernel;
    forms = new FixedPointForm[count];
  }

  private FixedPointForm form(int p) {
    FixedPointForm form = forms[p];
    if (form == null) {
      form = new FixedPointForm(source.apply(p), fields);
      forms[p] = form;
    }
    return form;
  }

  /** Returns the most by which a value of this form can be wrong. */
  double error(int p) {
    return form(p).error();
  }

  /**
   * Writes the values of the draws from {@code from} up to, but without, {@code to}.
   *
   * @return for each of them, the number of samples with label 1
   */
  int[] evaluate(Labels labels, int from, int to, int[] active, double[][] out) {
    int[] sizes = new int[to - from];
    if (from == to || active.length == 0) {
      return sizes;
    }
    long steps = (long) labels.samples() * labels.samples() / 16 * (to - from);
    if (kernel.warmUp.due(steps * active.length)) {
      kernel.warmUp.start(new Training());
    }
    Workers workers = kernel.workers;
    boolean together =
        kernel.warmUp.vector()
            && fields == Fields.NARROW
            && labels.samples() <= InterleavedSubsetSums.MOST_SAMPLES
            && active.length >= FEWEST_TOGETHER
            && to - from >= MANY_DRAWS
            && to - from <= InterleavedSubsetSums.MOST_DRAWS;
    if (together) {
      repack(active);
    }
    int jobs = together ? panels.size() : active.length;
    long wanted = Math.min(workers.threads() / jobs, 4 * steps / Blocking.TASK_STEPS);
    int parts =
        (int) Math.max(1, Math.min(wanted, (to - from) / (together ? MANY_DRAWS : FEWEST_DRAWS)));
    if (parts > 1) {
      // Parts share their forms, so none may be left to round one.
      workers.forEach(active.length, a -> form(active[a]));
    }
    int step = together || (to - from) / parts < MANY_DRAWS ? InterleavedSubsetSums.STEP : 8;
    IntUnaryOperator start = part -> from + Blocking.start(part, parts, to - from);
    LabelBits[] bits = new LabelBits[parts];
    workers.forEach(
        parts,
        part -> {
          int first = start.applyAsInt(part);
          bits[part] = new LabelBits(labels, first, start.applyAsInt(part + 1), fields, step);
          System.arraycopy(bits[part].sizes, 0, sizes, first - from, bits[part].draws);
        });
    workers.forEach(
        parts * jobs,
        task -> {
          LabelBits own = bits[task % parts];
          int at = start.applyAsInt(task % parts);
          if (together) {
            panels.get(task / parts).run(own, active, out, at, kernel.scratch.get());
          } else {
            int p = active[task / parts];
            new SubsetSums(form(p), own, kernel.scratch.get())
                .run(out[p], at, kernel.warmUp.vector());
          }
        });
    return sizes;
  }

  /** Packs the active forms anew if one is missing, or if fewer panels would then do. */
  private void repack(int[] active) {
    boolean stale = Blocking.pieces(active.length, InterleavedSubsetSums.FORMS) != panels.size();
    for (int p : active) {
      stale |= Arrays.binarySearch(packed, p) < 0;
    }
    if (!stale) {
      return;
    }
    packed = active.clone();
    panels.clear();
    for (int first = 0; first < active.length; first += InterleavedSubsetSums.FORMS) {
      int end = Math.min(active.length, first + InterleavedSubsetSums.FORMS);
      int[] places = Arrays.copyOfRange(active, first, end);
      List<FixedPointForm> some = Arrays.stream(places).mapToObj(this::form).toList();
      panels.add(new Panel(places, new InterleavedSubsetSums(some)));
    }
  }

  /** Some forms side by side, with their places among all. */
  private record Panel(int[] places, InterleavedSubsetSums sums) {
    void run(LabelBits labels, int[] active, double[][] out, int at, Scratch scratch) {
      double[][] targets = new double[places.length][];
      for (int f = 0; f < places.length; f++) {
        if (Arrays.binarySearch(active, places[f]) >= 0) {
          targets[f] = out[places[f]];
        }
      }
      sums.run(labels, targets, at, scratch);
    }
  }

  /** The vector kernels, each once, against the scalar one on a panel's forms. */
  private static final class Training implements WarmUp.TrainingRun {
    private static final int SAMPLES = 12;
    private static final int DRAWS = 16;

    private final Scratch scratch = new Scratch();
    private final double[][] out = new double[1][DRAWS];
    private final LabelBits bits;
    private final SubsetSums alone;
    private final InterleavedSubsetSums together;

    Training() {
      byte[] values = new byte[DRAWS * SAMPLES];
      for (int k = 0; k < values.length; k++) {
        values[k] = (byte) (((k / SAMPLES) >> (k % 4)) & 1);
      }
      Labels labels = new Labels(SAMPLES, DRAWS, -1, values);
      bits = new LabelBits(labels, 0, DRAWS, Fields.NARROW, InterleavedSubsetSums.STEP);
      FixedPointForm form =
          new FixedPointForm(QuadraticForm.ofSigns(new Matrix(SAMPLES, SAMPLES)), Fields.NARROW);
      alone = new SubsetSums(form, bits, new Scratch());
      together = new InterleavedSubsetSums(List.of(form));
    }

    @Override
    public void run(boolean vector) {
      for (int f = 0; f < (vector ? 1 : InterleavedSubsetSums.FORMS); f++) {
        alone.run(out[0], 0, vector);
      }
      if (vector) {
        together.run(bits, out, 0, scratch);
      }
    }

    @Override
    public void idle() {
      alone.idle();
      together.idle();
    }
  }
}
