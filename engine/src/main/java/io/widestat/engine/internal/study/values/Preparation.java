package io.widestat.engine.internal.study.values;

import static java.util.Objects.requireNonNull;

import io.widestat.engine.internal.input.matrix.FeatureBuffer;
import io.widestat.engine.internal.input.matrix.FileSamples;
import io.widestat.engine.internal.request.StudyOptions.Missing;
import io.widestat.engine.internal.request.StudyOptions.Transform;
import io.widestat.engine.internal.study.design.SampleSelection;
import io.widestat.host.internal.data.Midranks;
import io.widestat.host.internal.data.Refusal;
import io.widestat.host.internal.methods.Setting;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Turns the features of one pass into those that are tested, in place.
 *
 * <p>No step may disturb the null distribution. Pooled means and deviations do not change when
 * labels are permuted. They do change when signs are flipped, so for one sample a missing value
 * becomes the hypothesised centre, and the scale is the root mean square about that centre.
 */
public final class Preparation {
  static final double LOG_2 = Math.log(2);

  private final String file;
  private final List<String> sampleIds;
  private final Recipe recipe;
  private final int[] columns;
  private final @Nullable LibrarySizes librarySizes;
  private final boolean untouched;
  private final double[] feature;
  private final @Nullable PackedPreparation packed;
  private long read;
  private long incomplete;
  private long dropped;
  private long filled;
  private long unexpressed;
  private String firstMissing = "";

  /**
   * What the options ask for.
   *
   * @param pooled whether the test permutes labels rather than flips signs
   * @param seed of the thinning
   */
  public record Recipe(
      SampleSelection selection,
      Missing missing,
      List<Transform> transforms,
      Centre centre,
      boolean pooled,
      long seed) {
    public Recipe {
      if (transforms.contains(Transform.RANK)
          && !pooled
          && !(selection.paired() && centre.isZero())) {
        throw new Refusal(
            "--transform: ranks say nothing of a hypothesised centre, so rank needs groups, or pairs without --center; leave it out");
      }
    }

    /** Returns whether the transforms need {@link LibrarySizes}, which take passes of their own. */
    public boolean needsLibrarySizes() {
      return thins()
          || transforms.contains(Transform.LOG_CPM)
          || transforms.contains(Transform.TMM);
    }

    boolean thins() {
      return transforms.contains(Transform.THIN);
    }

    /** Refuses transforms in an order that has no meaning. */
    public static void check(List<Transform> transforms) {
      if (transforms.lastIndexOf(Transform.THIN) > 0) {
        throw new Refusal("--transform: thin needs the counts themselves; put it first, and once");
      }
      if (transforms.contains(Transform.TMM)
          && (transforms.contains(Transform.LOG_CPM) || transforms.contains(Transform.LOG2))) {
        throw new Refusal(
            "--transform: tmm gives log counts per million already; leave out log-cpm and log2");
      }
      for (Transform ofCounts : List.of(Transform.LOG_CPM, Transform.TMM)) {
        if (transforms.lastIndexOf(ofCounts) > transforms.indexOf(Transform.THIN) + 1) {
          throw new Refusal(
              "--transform: "
                  + Setting.word(ofCounts)
                  + " needs the counts themselves; put it first, and once (only thin may come before)");
        }
      }
      int scaled = transforms.indexOf(Transform.STANDARDIZE);
      if (scaled >= 0 && scaled < transforms.size() - 1) {
        throw new Refusal(
            "--transform: standardize gives negative values, so nothing can follow it; put it last");
      }
    }
  }

  /** Starts a pass. The library sizes are given if the recipe needs them. */
  public Preparation(
      String file, FileSamples samples, Recipe recipe, @Nullable LibrarySizes librarySizes) {
    this.file = file;
    this.sampleIds = samples.ids();
    this.recipe = recipe;
    this.librarySizes = librarySizes;
    columns = recipe.selection().columns();
    feature = new double[columns.length];
    packed = PackedPreparation.suits(recipe) ? new PackedPreparation(samples, recipe) : null;
    untouched =
        columns.length == samples.count()
            && !recipe.selection().paired()
            && recipe.transforms().isEmpty()
            && recipe.centre().isZero();
  }

  /** Leaves in the block the features that are kept, each with a value per sample of the design. */
  public void apply(FeatureBuffer block) {
    if (packed != null
        && block.packed()
        && !(recipe.missing() == Missing.ERROR && packed.anyMissing(block))) {
      packed.apply(block);
      return;
    }
    read += block.count();
    if (untouched && block.allFinite()) {
      return;
    }
    double[] values = block.values();
    int n = recipe.selection().hypothesis().samples();
    int kept = 0;
    for (int k = 0; k < block.count(); k++) {
      if (prepare(block, k, n)) {
        // The kept features are never ahead of those read, nor longer.
        System.arraycopy(feature, 0, values, kept * n, n);
        block.move(k, kept++);
      }
    }
    block.truncate(kept);
  }

  private boolean prepare(FeatureBuffer block, int k, int n) {
    int missing = gather(block, k);
    if (missing > 0 && (recipe.missing() == Missing.DROP || missing == columns.length)) {
      dropped++;
      return false;
    }
    if (!transform(block, k)) {
      unexpressed++;
      return false;
    }
    if (!recipe.pooled()) {
      double centre = recipe.centre().of(block, k);
      boolean paired = recipe.selection().paired();
      for (int i = 0; i < n && (paired || centre != 0); i++) {
        feature[i] = Decimals.difference(feature[i], paired ? feature[n + i] : 0, centre);
        if (Double.isInfinite(feature[i])) {
          throw refusal(block, k, i, "the difference overflows; divide the values by a constant");
        }
      }
    }
    if (missing > 0) {
      filled++;
      double filler = recipe.pooled() ? mean(n) : 0;
      for (int i = 0; i < n; i++) {
        feature[i] = Double.isNaN(feature[i]) ? filler : feature[i];
      }
    }
    if (recipe.transforms().contains(Transform.STANDARDIZE)) {
      standardize(n);
    }
    return true;
  }

  /** Applies the transforms that come before pairing, and returns whether the feature is kept. */
  private boolean transform(FeatureBuffer block, int k) {
    for (int t = 0; t < recipe.transforms().size(); t++) {
      switch (recipe.transforms().get(t)) {
        case THIN -> requireNonNull(sizes().thinning()).apply(block.position(k), feature);
        case TMM -> {
          Tmm tmm = requireNonNull(sizes().tmm());
          if (!tmm.keeps(feature)) {
            return false;
          }
          tmm.apply(feature);
        }
        case LOG_CPM -> takeLogs(block, k, sizes().totals());
        case LOG2 -> takeLogs(block, k, null);
        case RANK -> rank();
        case STANDARDIZE, NONE -> {}
      }
    }
    return true;
  }

  private LibrarySizes sizes() {
    return requireNonNull(librarySizes);
  }

  /** Ranks the values that are present. For pairs, both members are ranked together. */
  private void rank() {
    double[] present = new double[feature.length];
    int count = 0;
    for (double value : feature) {
      present[count] = value;
      count += Double.isNaN(value) ? 0 : 1;
    }
    double[] ranks = Midranks.of(Arrays.copyOf(present, count), 0);
    for (int i = 0, next = 0; i < feature.length; i++) {
      feature[i] = Double.isNaN(feature[i]) ? Double.NaN : ranks[next++];
    }
  }

  /** Copies the selected samples, and returns how many are missing. */
  private int gather(FeatureBuffer block, int k) {
    double[] values = block.values();
    int start = k * block.samples();
    int missing = 0;
    for (int i = 0; i < columns.length; i++) {
      double value = values[start + columns[i]];
      feature[i] = value;
      if (Double.isFinite(value)) {
        continue;
      }
      if (!Double.isNaN(value)) {
        throw refusal(block, k, i, FeatureBuffer.INFINITE);
      }
      if (recipe.missing() == Missing.ERROR) {
        throw refusal(
            block,
            k,
            i,
            "the value is missing; fill it in, or use --missing drop or --missing mean");
      }
      if (missing++ == 0 && incomplete++ == 0) {
        firstMissing = block.place(k, sampleIds.get(columns[i]));
      }
    }
    return missing;
  }

  private void takeLogs(FeatureBuffer block, int k, double @Nullable [] sizes) {
    for (int i = 0; i < columns.length; i++) {
      double value = feature[i];
      if (value <= -1) {
        throw refusal(
            block,
            k,
            i,
            "log2(1 + x) is undefined for "
                + value
                + "; leave out the transform if the values are logarithms already");
      }
      double x = sizes == null ? value : value / sizes[i] * 1e6;
      feature[i] = Math.log1p(x) / LOG_2;
    }
  }

  /** Returns the mean of the values present: exactly that value if they are all equal. */
  private double mean(int n) {
    // Differences from one of the values, scaled by a power of two so that their sum stays in
    // range.
    double scale = 0x1p-17;
    double base = Double.NaN;
    double sum = 0;
    int present = 0;
    for (int i = 0; i < n; i++) {
      if (!Double.isNaN(feature[i])) {
        base = present++ == 0 ? feature[i] * scale : base;
        sum += feature[i] * scale - base;
      }
    }
    return (base + sum / present) / scale;
  }

  /** A constant feature becomes zeros. Halving and scaling keep every step within range. */
  private void standardize(int n) {
    double halfMean = recipe.pooled() ? mean(n) / 2 : 0;
    double largest = 0;
    for (int i = 0; i < n; i++) {
      feature[i] = feature[i] / 2 - halfMean;
      largest = Math.max(largest, Math.abs(feature[i]));
    }
    if (largest == 0) {
      return;
    }
    double squares = 0;
    for (int i = 0; i < n; i++) {
      feature[i] /= largest;
      squares += feature[i] * feature[i];
    }
    double scale = Math.sqrt(squares / (recipe.pooled() ? n - 1 : n));
    for (int i = 0; i < n; i++) {
      feature[i] /= scale;
    }
  }

  private Refusal refusal(FeatureBuffer block, int k, int sample, String problem) {
    return new Refusal(
        file + ", " + block.place(k, sampleIds.get(columns[sample])) + ": " + problem);
  }

  /** Returns the counts so far. */
  public FeatureSummary summary() {
    FeatureSummary own = new FeatureSummary(read, dropped, filled, firstMissing, 0, 0, unexpressed);
    return packed == null ? own : own.plus(packed.summary());
  }
}
