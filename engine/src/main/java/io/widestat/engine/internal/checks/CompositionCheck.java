package io.widestat.engine.internal.checks;

import io.widestat.engine.internal.request.StudyOptions.Transform;
import io.widestat.engine.internal.study.RawSamples;
import io.widestat.engine.internal.study.values.LibrarySizes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Under log-cpm, a few abundant features that rise in one group lower the shares of all the others.
 * It shows in each sample's median ratio of a feature's share to that feature's mean share.
 */
final class CompositionCheck implements Check {
  private static final double LEAST_RATIO = 1.05;

  /** The median of smaller counts would follow the depth. */
  private static final int LEAST_READS = 10;

  private static final int LEAST_FEATURES = 20;

  @Override
  public Optional<String> warning(Evidence evidence) {
    RawSamples raw = evidence.raw();
    LibrarySizes sizes = raw == null ? null : raw.librarySizes();
    if (raw == null || sizes == null || !raw.transforms().contains(Transform.LOG_CPM)) {
      return Optional.empty();
    }
    List<double[]> ratios = relativeShares(raw.statistics().raw(), sizes.beforeThinning());
    if (ratios.size() < LEAST_FEATURES) {
      return Optional.empty();
    }
    double[] medians = new double[raw.ids().size()];
    double[] own = new double[ratios.size()];
    for (int i = 0; i < medians.length; i++) {
      for (int k = 0; k < own.length; k++) {
        own[k] = ratios.get(k)[i];
      }
      Arrays.sort(own);
      medians[i] = Math.log(own[own.length / 2]);
    }
    Grouping grouping = Grouping.of(evidence);
    return grouping
        .difference(medians, Math.log(LEAST_RATIO), LEVEL, 1)
        .map(
            found ->
                "some features dominate the totals of "
                    + grouping.name(found.lower())
                    + ": under log-cpm the typical feature is "
                    + Math.round(-100 * Math.expm1(-found.size()))
                    + "% lower there than in "
                    + grouping.name(found.higher())
                    + ", so features that did not change look changed; use {@option transform "
                    + (sizes.thinning() == null ? "tmm}" : "thin,tmm}"));
  }

  private static List<double[]> relativeShares(List<double[]> features, double[] totals) {
    double smallest = Arrays.stream(totals).min().orElseThrow();
    List<double[]> ratios = new ArrayList<>();
    for (double[] counts : features) {
      double mean = 0;
      for (int i = 0; i < totals.length; i++) {
        mean += counts[i] / totals[i] / totals.length;
      }
      // A missing count makes the mean NaN, which fails this too.
      if (mean * smallest >= LEAST_READS) {
        double[] relative = new double[totals.length];
        for (int i = 0; i < totals.length; i++) {
          relative[i] = counts[i] / totals[i] / mean;
        }
        ratios.add(relative);
      }
    }
    return ratios;
  }
}
