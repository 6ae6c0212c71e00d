package io.widestat.host.internal.tail;

import io.widestat.kernels.internal.QuadraticForm;
import io.widestat.kernels.internal.draws.CounterRandom;
import io.widestat.kernels.internal.linalg.Dense;

/**
 * Swaps among three or more groups. With y_x the sum of A's rows over group x, moving sample i from
 * group g to h, and sample j from h to g, adds
 *
 * <pre>2 Σ_x (W_gx − W_hx)(y_xj − y_xi) + (W_gg − 2 W_gh + W_hh)(A_ii − 2 A_ij + A_jj)</pre>
 */
final class ManyLabelWalk extends Walk {
  private final double[][] rows;
  private final double[][] weights;
  private final Slots slots;

  ManyLabelWalk(QuadraticForm form, Slots slots, double tie) {
    super(form.matrix().rows(), slots, tie);
    this.slots = slots;
    rows = form.matrix().toArrays();
    weights = form.weights().toArrays();
    roundForExactSums(rows);
  }

  @Override
  Particle start(byte[] labels) {
    double[][] sums = new double[weights.length][rows.length];
    for (int i = 0; i < rows.length; i++) {
      Dense.add(sums[labels[i]], 1, rows[i]);
    }
    double[] terms = new double[rows.length];
    for (int x = 0; x < weights.length; x++) {
      for (int i = 0; i < rows.length; i++) {
        terms[i] += weights[x][labels[i]] * sums[x][i];
      }
    }
    double value = QuadraticForm.sum(terms, 0, terms.length);
    return new Particle(labels, slots.fill(labels), sums, value);
  }

  @Override
  double move(Particle particle, int proposals, double threshold, CounterRandom random) {
    double progress = 0;
    long bits = random.nextLong();
    for (int step = 0; step < proposals; step++) {
      bits = Slots.next(bits);
      int first = slots.first(bits);
      int second = slots.second(first, bits);
      int i = particle.samples[first];
      int j = particle.samples[second];
      int g = slots.labels[first];
      int h = slots.labels[second];
      double value = particle.value + change(particle.sums, i, j, g, h);
      if (value >= threshold) {
        progress += progress(value - particle.value);
        particle.value = value;
        particle.swap(first, second);
        exchange(particle.sums[g], rows[j], rows[i]);
        exchange(particle.sums[h], rows[i], rows[j]);
      }
    }
    return progress;
  }

  private double change(double[][] sums, int i, int j, int g, int h) {
    double linear = 0;
    for (int x = 0; x < sums.length; x++) {
      linear += (weights[g][x] - weights[h][x]) * (sums[x][j] - sums[x][i]);
    }
    double contrast = weights[g][g] - 2 * weights[g][h] + weights[h][h];
    return 2 * linear + contrast * (rows[i][i] - 2 * rows[i][j] + rows[j][j]);
  }

  @Override
  double distance(Particle a, Particle b) {
    double sum = 0;
    for (int x = 0; x < weights.length; x++) {
      for (int i = 0; i < rows.length; i++) {
        sum += (weights[x][a.labels[i]] - weights[x][b.labels[i]]) * (a.sums[x][i] - b.sums[x][i]);
      }
    }
    return sum;
  }
}
