package io.widestat.kernels.internal.counting;

import io.widestat.kernels.internal.Backend;
import io.widestat.kernels.internal.BatchEvaluator;
import io.widestat.kernels.internal.DirectionProblem;
import io.widestat.kernels.internal.QuadraticForm;
import io.widestat.kernels.internal.Statistic;
import io.widestat.kernels.internal.VectorForm;
import io.widestat.kernels.internal.draws.Draws;
import io.widestat.kernels.internal.draws.Labels;
import io.widestat.kernels.internal.threads.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The statistics of one method on several sets, each where it is computed best. For one thread. */
final class StatisticEvaluator implements AutoCloseable {
  /** Draws per task of a host statistic: enough for a matrix product to pay. */
  private static final int CHUNK = 128;

  /** Statistics that share an evaluator, by their places in the whole list. */
  private record Part(int[] places, BatchEvaluator evaluator) {}

  private final List<Part> parts = new ArrayList<>();

  StatisticEvaluator(List<Statistic> statistics, Backend backend) {
    List<QuadraticForm> forms = new ArrayList<>();
    List<VectorForm> vectorForms = new ArrayList<>();
    List<DirectionProblem> problems = new ArrayList<>();
    List<Statistic.Computed> computed = new ArrayList<>();
    for (Statistic statistic : statistics) {
      if (statistic instanceof Statistic.Quadratic quadratic) {
        forms.add(quadratic.form());
      } else if (statistic instanceof Statistic.OfVectors vectors) {
        vectorForms.add(vectors.form());
      } else if (statistic instanceof Statistic.Projected projected) {
        problems.add(projected.problem());
      } else {
        computed.add((Statistic.Computed) statistic);
      }
    }
    if (!forms.isEmpty()) {
      parts.add(
          new Part(places(statistics, Statistic.Quadratic.class), backend.quadraticForms(forms)));
    }
    if (!vectorForms.isEmpty()) {
      parts.add(
          new Part(
              places(statistics, Statistic.OfVectors.class), backend.vectorForms(vectorForms)));
    }
    if (!problems.isEmpty()) {
      parts.add(
          new Part(places(statistics, Statistic.Projected.class), backend.directions(problems)));
    }
    if (!computed.isEmpty()) {
      parts.add(
          new Part(
              places(statistics, Statistic.Computed.class), onHost(computed, backend.workers())));
    }
  }

  private static int[] places(List<Statistic> statistics, Class<? extends Statistic> kind) {
    int[] places = new int[statistics.size()];
    int count = 0;
    for (int i = 0; i < places.length; i++) {
      if (kind.isInstance(statistics.get(i))) {
        places[count++] = i;
      }
    }
    return Arrays.copyOf(places, count);
  }

  private static BatchEvaluator onHost(List<Statistic.Computed> statistics, Workers workers) {
    return (draws, active, cutoffs, out) -> {
      Labels labels = draws.labels();
      // A lone test's short batch is still cut into enough tasks for several threads.
      int chunk = active.length > 1 ? CHUNK : Math.min(CHUNK, Math.max(8, labels.count() / 32));
      int chunks = (labels.count() + chunk - 1) / chunk;
      workers.forEach(
          active.length * chunks,
          task -> {
            int place = active[task / chunks];
            int from = task % chunks * chunk;
            int to = Math.min(labels.count(), from + chunk);
            double[] values =
                statistics.get(place).evaluate(chunks == 1 ? labels : labels.slice(from, to));
            System.arraycopy(values, 0, out[place], from, to - from);
          });
    };
  }

  /** Fills {@code out[i]} for every i that is {@code active}, as {@link BatchEvaluator} says. */
  void evaluate(Draws draws, boolean[] active, double @Nullable [] cutoffs, double[][] out) {
    for (Part part : parts) {
      int size = part.places.length;
      int[] running = new int[size];
      double[] partCutoffs = new double[size];
      double[][] partOut = new double[size][];
      int count = 0;
      for (int i = 0; i < size; i++) {
        int place = part.places[i];
        partOut[i] = out[place];
        partCutoffs[i] = cutoffs == null ? 0 : cutoffs[place];
        if (active[place]) {
          running[count++] = i;
        }
      }
      if (count > 0) {
        part.evaluator.evaluate(
            draws, Arrays.copyOf(running, count), cutoffs == null ? null : partCutoffs, partOut);
      }
    }
  }

  @Override
  public void close() {
    for (Part part : parts) {
      part.evaluator.close();
    }
  }
}
