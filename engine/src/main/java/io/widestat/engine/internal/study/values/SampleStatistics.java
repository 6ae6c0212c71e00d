package io.widestat.engine.internal.study.values;

import io.widestat.engine.internal.input.matrix.FeatureBuffer;
import io.widestat.engine.internal.study.design.SampleSelection;
import io.widestat.kernels.internal.arrays.Slab;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * What the first pass gathers about the samples in use, for the checks: a {@link FeatureSubset}
 * before preparation, and one after. It reads no labels, and adds up over the parts of a file.
 */
public final class SampleStatistics implements Serializable {
  private final int[] columns;
  private final FeatureSubset raw;
  private final FeatureSubset prepared;

  /** Starts with nothing, for these samples of a file. */
  public SampleStatistics(SampleSelection selection) {
    columns = selection.columns();
    raw = new FeatureSubset(columns.length);
    prepared = new FeatureSubset(columns.length);
  }

  /** Starts with nothing, for values that are tested as they are given. */
  public SampleStatistics(int samples) {
    columns = new int[0];
    raw = new FeatureSubset(samples);
    prepared = raw;
  }

  /** Looks at features as they were read. Only those that it keeps are widened to doubles. */
  public void addRaw(FeatureBuffer block) {
    int k = raw.nextWanted(block, 0);
    if (k == block.count()) {
      return;
    }
    Slab slab = block.slab(block.samples());
    double[] all = new double[block.samples()];
    for (; k < block.count(); k = raw.nextWanted(block, k + 1)) {
      slab.copyFeature(k, all, 0);
      raw.add(block.position(k), selected(all));
    }
  }

  private double[] selected(double[] all) {
    double[] values = new double[columns.length];
    for (int i = 0; i < values.length; i++) {
      values[i] = all[columns[i]];
    }
    return values;
  }

  /** Looks at features as they are tested, with a value for so many samples. */
  public void addPrepared(FeatureBuffer block, int samples) {
    int k = prepared.nextWanted(block, 0);
    if (k == block.count()) {
      return;
    }
    Slab slab = block.slab(samples);
    for (; k < block.count(); k = prepared.nextWanted(block, k + 1)) {
      keep(block.position(k), slab, k);
    }
  }

  /** Looks at features that need no preparation, from this position on. */
  public void addGiven(long first, Slab slab) {
    for (int k = 0; k < slab.features(); k++) {
      if (prepared.wants(first + k)) {
        keep(first + k, slab, k);
      }
    }
  }

  private void keep(long position, Slab slab, int k) {
    double[] values = new double[slab.samples()];
    slab.copyFeature(k, values, 0);
    prepared.add(position, values);
  }

  /** Adds what was gathered from another part of the file. */
  public void addAll(SampleStatistics part) {
    raw.addAll(part.raw);
    prepared.addAll(part.prepared);
  }

  /** Returns some features as they were read, with NaN for a missing value. */
  public List<double[]> raw() {
    return raw.features();
  }

  /** Returns some features as they were tested. */
  public List<double[]> prepared() {
    return prepared.features();
  }

  /** Returns each sample's share of missing values in {@link #raw}. */
  public double[] missingShares() {
    List<double[]> features = raw();
    double[] shares = new double[columns.length];
    double each = 1.0 / features.size();
    for (double[] feature : features) {
      for (int i = 0; i < shares.length; i++) {
        shares[i] += Double.isNaN(feature[i]) ? each : 0;
      }
    }
    return shares;
  }

  /** Returns the share of the features in {@link #raw} that have no missing value. */
  public double completeShare() {
    return raw().stream()
        .mapToInt(feature -> Arrays.stream(feature).anyMatch(Double::isNaN) ? 0 : 1)
        .average()
        .orElse(0);
  }

  /** Returns each sample's sum over {@link #raw}. */
  public double[] totals() {
    double[] totals = new double[columns.length];
    for (double[] feature : raw()) {
      for (int i = 0; i < totals.length; i++) {
        totals[i] += Double.isNaN(feature[i]) ? 0 : feature[i];
      }
    }
    return totals;
  }
}
