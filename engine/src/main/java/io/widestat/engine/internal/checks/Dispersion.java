package io.widestat.engine.internal.checks;

import io.widestat.engine.internal.study.sets.FeatureSets;
import io.widestat.host.internal.distribution.LogTails;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * How far the samples lie from the mean of their cell, a group within a stratum, and how far those
 * means lie apart, summed over the features added. As in Anderson's test of dispersions (2006,
 * Biometrics 62:245), the groups are compared in these distances. A feature costs O(N).
 */
final class Dispersion {
  private final Grouping grouping;
  private final int[] cellOf;
  private final int[] cellSizes;
  private final int[] stratumOf;
  private final int[] stratumSizes;
  private final double[] cellMeans;
  private final double[] stratumMeans;
  private final double[] squares;
  private double between;

  Dispersion(Grouping grouping) {
    this.grouping = grouping;
    int n = grouping.labels().length;
    List<int[]> strata = grouping.strata();
    cellOf = new int[n];
    stratumOf = new int[n];
    stratumSizes = new int[strata.size()];
    int[] sizes = new int[n];
    int cells = 0;
    for (int s = 0; s < strata.size(); s++) {
      int[] numbers = new int[grouping.groups()];
      for (int i : strata.get(s)) {
        int group = grouping.labels()[i];
        numbers[group] = numbers[group] == 0 ? ++cells : numbers[group];
        cellOf[i] = numbers[group] - 1;
        sizes[cellOf[i]]++;
        stratumOf[i] = s;
        stratumSizes[s]++;
      }
    }
    cellSizes = Arrays.copyOf(sizes, cells);
    cellMeans = new double[cells];
    stratumMeans = new double[strata.size()];
    squares = new double[n];
  }

  static Dispersion of(Grouping grouping, FeatureSets sets, FeatureSets.FeatureSet set) {
    Dispersion dispersion = new Dispersion(grouping);
    double[] feature = new double[sets.values().samples()];
    for (int member : set.members()) {
      sets.values().copyFeature(member, feature, 0);
      dispersion.add(feature);
    }
    return dispersion;
  }

  void add(double[] feature) {
    Arrays.fill(cellMeans, 0);
    Arrays.fill(stratumMeans, 0);
    for (int i = 0; i < squares.length; i++) {
      cellMeans[cellOf[i]] += feature[i];
      stratumMeans[stratumOf[i]] += feature[i];
    }
    for (int c = 0; c < cellMeans.length; c++) {
      cellMeans[c] /= cellSizes[c];
    }
    for (int s = 0; s < stratumMeans.length; s++) {
      stratumMeans[s] /= stratumSizes[s];
    }
    for (int i = 0; i < squares.length; i++) {
      double residual = feature[i] - cellMeans[cellOf[i]];
      double shift = cellMeans[cellOf[i]] - stratumMeans[stratumOf[i]];
      squares[i] += residual * residual;
      between += shift * shift;
    }
  }

  /** Returns each sample's estimate of its group's total variance; NaN if alone in its cell. */
  private double[] variances() {
    double[] variances = new double[squares.length];
    for (int i = 0; i < variances.length; i++) {
      int size = cellSizes[cellOf[i]];
      variances[i] = size == 1 ? Double.NaN : squares[i] * size / (size - 1);
    }
    return variances;
  }

  /** Returns the ratio of two groups' root total variances. */
  double ratio(Grouping.Difference groups) {
    double[] variances = variances();
    return Math.sqrt(
        grouping.mean(variances, groups.higher()) / grouping.mean(variances, groups.lower()));
  }

  /** Returns two groups whose spreads differ at this level, by at least this ratio. */
  Optional<Grouping.Difference> unequal(double leastRatio, double level) {
    // Cube roots of sums of squares are nearly normal (Wilson and Hilferty), and may be 0.
    double[] roots = variances();
    double sum = 0;
    int count = 0;
    // The residuals of a small cell are dependent: those of a cell of two are equal.
    double inflation = 1;
    for (int i = 0; i < roots.length; i++) {
      int size = cellSizes[cellOf[i]];
      if (size > 1) {
        roots[i] = Math.cbrt(roots[i]);
        sum += roots[i];
        count++;
        inflation = Math.max(inflation, size == 2 ? 2 : (size - 1.0) / (size - 2));
      }
    }
    double least = (Math.cbrt(leastRatio * leastRatio) - 1) * sum / count;
    return grouping
        .difference(roots, least, level, inflation)
        .filter(groups -> ratio(groups) >= leastRatio);
  }

  /**
   * Returns roughly the log p-value of equal means, whatever the spreads: the squares between the
   * cells over their expectation, taken as F (Box 1954). A sample's variance varies like a
   * chi-squared, which gives the effective number of features.
   */
  double logPOfEqualMeans() {
    double[] variances = variances();
    double[] typical = new double[grouping.groups()];
    Arrays.setAll(typical, group -> grouping.mean(variances, group));
    // A group of one has no variance of its own.
    double usual = Arrays.stream(typical).filter(Double::isFinite).average().orElse(Double.NaN);
    Arrays.setAll(typical, group -> Double.isNaN(typical[group]) ? usual : typical[group]);
    double expected = 0;
    double variation = 0;
    for (int i = 0; i < variances.length; i++) {
      double own = typical[grouping.labels()[i]];
      expected += own * (1.0 / cellSizes[cellOf[i]] - 1.0 / stratumSizes[stratumOf[i]]);
      variation += variances[i] > 0 ? Math.pow(variances[i] / own - 1, 2) : 0;
    }
    int within = variances.length - cellSizes.length;
    // Few samples can vary too little by chance; the 1 keeps the number below their count.
    double features = Math.max(1, 2 * within / (1 + variation));
    double f = between / expected;
    return f > 1 && within > 0 ? LogTails.f(Math.min(f, 1e12), features, features * within) : 0;
  }
}
