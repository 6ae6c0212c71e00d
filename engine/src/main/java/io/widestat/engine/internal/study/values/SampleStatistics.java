package io.widestat.engine.internal.study.values;

import io.widestat.engine.internal.input.matrix.FeatureBuffer;
import io.widestat.kernels.internal.arrays.Slab;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * What the first pass gathers about the samples in use: a {@link FeatureSubset} before preparation
 * and one after, for the checks, and what shows that the values cannot be tested so. It reads no
 * labels, and adds up over the parts of a file.
 */
public final class SampleStatistics implements Serializable {
  private final int[] columns;
  private final boolean pooled;
  private final FeatureSubset raw;
  private final FeatureSubset prepared;
  private final ValueRange range;
  private final LeadingFeature leading = new LeadingFeature();

  /** Whether the scales of the features are as they happened to come, and not the user's choice. */
  private final boolean unscaled;

  private final boolean screened;

  /** Starts with nothing. Genotypes have one known scale, which is not checked. */
  public SampleStatistics(Preparation.Recipe recipe, boolean genotypes, boolean screened) {
    boolean checked = recipe.use() == Preparation.Use.TESTED && !genotypes;
    this.screened = screened;
    columns = recipe.selection().columns();
    pooled = recipe.pooled();
    unscaled = checked && recipe.asked().isEmpty();
    range = new ValueRange(checked ? recipe.transforms() : List.of(), columns.length);
    prepared = new FeatureSubset(columns.length);
    raw = recipe.use() == Preparation.Use.GIVEN ? prepared : new FeatureSubset(columns.length);
  }

  /** Looks at features as they were read. */
  public void addRaw(FeatureBuffer block) {
    if (raw != prepared) {
      raw.add(block, block.samples(), this::selected);
    }
    for (int k = 0; k < block.count() && range.open(); k++) {
      for (int i = 0; i < columns.length; i++) {
        range.add(i, block.values()[k * block.samples() + columns[i]]);
      }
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
    prepared.add(block, samples, values -> values);
    if (unscaled && !screened) {
      leading.add(block.slab(samples), block::id, pooled);
    }
  }

  /** Adds what was gathered from another part of the file. */
  public void addAll(SampleStatistics part) {
    raw.addAll(part.raw);
    prepared.addAll(part.prepared);
    range.addAll(part.range);
    leading.addAll(part.leading);
  }

  /** Refuses, after a whole pass, values that would give a misleading result. */
  public void check(String file) {
    range.check(file);
    leading.check(file);
  }

  /** Does so for the features that a screen tests, since the others cannot mislead it. */
  public void checkScreened(String file, Slab values, List<String> ids) {
    if (unscaled) {
      LeadingFeature ofSets = new LeadingFeature();
      ofSets.add(values, ids::get, pooled);
      ofSets.check(file);
    }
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
