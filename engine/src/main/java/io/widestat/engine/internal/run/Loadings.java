package io.widestat.engine.internal.run;

import io.widestat.host.internal.design.Hypothesis;
import io.widestat.host.internal.design.Levels;
import io.widestat.host.internal.methods.Loading;
import io.widestat.kernels.internal.arrays.Slab;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.IntFunction;

/** Maps a direction Σ c_i x_i back to the features, slab by slab, and keeps the largest entries. */
public final class Loadings implements Serializable {
  private record Candidate(String feature, long place, double value)
      implements Comparable<Candidate>, Serializable {
    /** The weakest first; of equal ones, the later feature. */
    @Override
    public int compareTo(Candidate other) {
      int order = Long.compare(rank(value), rank(other.value));
      return order != 0 ? order : Long.compare(other.place, place);
    }
  }

  /**
   * Orders sizes by their first 32 significant bits. Genotypes and counts give equal loadings, and
   * the last bits, which depend on how the sums were split, must not choose among them.
   */
  private static long rank(double value) {
    return (Double.doubleToRawLongBits(Math.abs(value)) + (1L << 20)) >>> 21;
  }

  private final double[] coefficients;
  private final boolean contrast;
  private final int top;
  private final double[] all;
  private final PriorityQueue<Candidate> best = new PriorityQueue<>();
  private long features;

  /** The length so far is largest × √squares, so that neither part can overflow. */
  private double largest;

  private double squares;

  /**
   * Starts a pass.
   *
   * @param contrast whether the coefficients sum to 0, so that a feature's offset can be left out
   * @param keep the number of features if every loading is wanted, else 0
   */
  public Loadings(double[] coefficients, boolean contrast, int top, int keep) {
    double scale = 0;
    for (double c : coefficients) {
      scale += Math.abs(c);
    }
    this.coefficients = new double[coefficients.length];
    for (int i = 0; i < coefficients.length && scale > 0; i++) {
      this.coefficients[i] = coefficients[i] / scale;
    }
    this.contrast = contrast;
    this.top = top;
    all = new double[keep];
  }

  private Loadings(Loadings whole, long features) {
    coefficients = whole.coefficients;
    contrast = whole.contrast;
    top = whole.top;
    all = new double[(int) Math.min(whole.all.length, features)];
  }

  /** Starts a pass of its own over so many of the features, to be given to {@link #append}. */
  public Loadings part(long features) {
    return new Loadings(this, features);
  }

  /** Adds the features of a part, which follow those added so far. */
  public void append(Loadings part) {
    if (part.all.length > 0) {
      System.arraycopy(part.all, 0, all, (int) features, part.all.length);
    }
    for (Candidate candidate : part.best) {
      offer(new Candidate(candidate.feature, features + candidate.place, candidate.value));
    }
    lengthen(part.largest, part.squares);
    features += part.features;
  }

  private void offer(Candidate candidate) {
    best.add(candidate);
    if (best.size() > top) {
      best.remove();
    }
  }

  /** Adds size² × weight to the squared length. */
  private void lengthen(double size, double weight) {
    if (size > largest) {
      squares = weight + squares * (largest / size) * (largest / size);
      largest = size;
    } else if (size > 0) {
      squares += weight * (size / largest) * (size / largest);
    }
  }

  /**
   * Returns the direction that stands in for a method without one: the mean of one sample, the
   * difference of two means, or the group that lies farthest from the rest, against the rest.
   */
  public static double[] ofMeans(Hypothesis hypothesis, Slab values) {
    double[] farthest = againstTheRest(hypothesis, 0);
    double length = 0;
    for (int group = 0; group < hypothesis.groups() && hypothesis.groups() > 2; group++) {
      double[] direction = againstTheRest(hypothesis, group);
      Loadings loadings = new Loadings(direction, true, 0, 0);
      loadings.add(values, feature -> "");
      if (loadings.length() > length) {
        length = loadings.length();
        farthest = direction;
      }
    }
    return farthest;
  }

  private static double[] againstTheRest(Hypothesis hypothesis, int group) {
    double[] direction = new double[hypothesis.samples()];
    for (int i = 0; i < direction.length; i++) {
      direction[i] =
          hypothesis.group(i) == group
              ? 1.0 / hypothesis.size(group)
              : -1.0 / (direction.length - hypothesis.size(group));
    }
    Levels levels = hypothesis.levels();
    return levels == null ? direction : levels.centred(direction);
  }

  public void add(Slab slab, IntFunction<String> ids) {
    double[] values = slab.values();
    for (int k = 0; k < slab.features(); k++, features++) {
      int start = k * slab.samples();
      double offset = contrast ? values[start] : 0;
      double value = 0;
      for (int i = 0; i < coefficients.length; i++) {
        value += coefficients[i] * (values[start + i] - offset);
      }
      double size = Math.abs(value);
      lengthen(size, 1);
      if (features < all.length) {
        all[(int) features] = value;
      }
      if (size > 0 && top > 0 && (best.size() < top || rank(value) > rank(best.element().value))) {
        offer(new Candidate(ids.apply(k), features, value));
      }
    }
  }

  private double length() {
    return largest * Math.sqrt(squares);
  }

  /** Returns the features with the largest loadings, largest first; none for a zero direction. */
  public List<Loading> top() {
    List<Candidate> sorted = new ArrayList<>(best);
    sorted.sort(Collections.reverseOrder());
    List<Loading> loadings = new ArrayList<>();
    for (Candidate candidate : sorted) {
      loadings.add(new Loading(candidate.feature, candidate.value / length()));
    }
    return loadings;
  }

  /** Returns every loading, in the order of the features. */
  public double[] all() {
    double[] unit = new double[all.length];
    for (int k = 0; k < unit.length && largest > 0; k++) {
      unit[k] = all[k] / length();
    }
    return unit;
  }
}
