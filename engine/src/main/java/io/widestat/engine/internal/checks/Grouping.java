package io.widestat.engine.internal.checks;

import io.widestat.engine.internal.input.source.ReaderMessages;
import io.widestat.engine.internal.study.RawSamples;
import io.widestat.host.internal.design.Hypothesis;
import io.widestat.host.internal.distribution.LogTails;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * The groups and strata of the samples as they were read, in which pairs are two groups with a
 * stratum for each pair. It compares the groups in one number a sample.
 *
 * @param names of the groups, for a message; one for a study without groups
 */
record Grouping(int[] labels, List<int[]> strata, List<String> names) {
  /**
   * The two groups that differ most clearly.
   *
   * @param size the mean of the higher group less that of the lower, within strata
   */
  record Difference(int higher, int lower, double size) {}

  static Grouping of(Evidence evidence) {
    Hypothesis hypothesis = evidence.hypothesis();
    RawSamples raw = evidence.raw();
    List<String> names = new ArrayList<>();
    for (String name : evidence.study().groups().keySet()) {
      names.add("group " + ReaderMessages.quote(name));
    }
    while (names.size() < hypothesis.groups()) {
      names.add("group " + names.size());
    }
    int n = hypothesis.samples();
    if (raw == null || !raw.paired()) {
      int[] labels = new int[n];
      Arrays.setAll(labels, hypothesis::group);
      return new Grouping(labels, evidence.strata(), names.subList(0, hypothesis.groups()));
    }
    int[] labels = new int[2 * n];
    Arrays.fill(labels, n, 2 * n, 1);
    List<int[]> pairs = new ArrayList<>();
    for (int i = 0; i < n; i++) {
      pairs.add(new int[] {i, n + i});
    }
    return new Grouping(labels, pairs, names);
  }

  int groups() {
    return names.size();
  }

  String name(int group) {
    return names.get(group);
  }

  double mean(double[] values, int group) {
    double sum = 0;
    int count = 0;
    for (int i = 0; i < labels.length; i++) {
      if (labels[i] == group && Double.isFinite(values[i])) {
        sum += values[i];
        count++;
      }
    }
    return sum / count;
  }

  /**
   * Returns a difference of at least this size that Student's t test, within strata, finds at a
   * level. Only the groups with the highest and the lowest mean are tried, at Bonferroni's price
   * for all pairs. Values that are not finite are left out.
   *
   * @param inflation how many times the variance of a mean exceeds that for independent values
   */
  Optional<Difference> difference(double[] values, double least, double level, double inflation) {
    double[] means = new double[groups()];
    int high = 0;
    int low = 0;
    for (int group = 0; group < means.length; group++) {
      means[group] = mean(values, group);
      high = means[group] > means[high] || Double.isNaN(means[high]) ? group : high;
      low = means[group] < means[low] || Double.isNaN(means[low]) ? group : low;
    }
    if (high == low) {
      return Optional.empty();
    }
    // The regression of the values on the indicator of the higher group, both centred in strata.
    double xx = 0;
    double xy = 0;
    double yy = 0;
    int degrees = -1;
    for (int[] stratum : strata) {
      int count = 0;
      double highs = 0;
      double sum = 0;
      for (int i : stratum) {
        if ((labels[i] == high || labels[i] == low) && Double.isFinite(values[i])) {
          double x = labels[i] == high ? 1 : 0;
          double y = values[i] - means[low];
          count++;
          highs += x;
          sum += y;
          xy += x * y;
          yy += y * y;
        }
      }
      if (count > 0) {
        xx += highs - highs * highs / count;
        xy -= highs * sum / count;
        yy -= sum * sum / count;
        degrees += count - 1;
      }
    }
    double size = xy / xx;
    if (degrees < 1 || !(Math.abs(size) >= least && xx > 0)) {
      return Optional.empty();
    }
    double f = size * xy / (inflation * Math.max(1e-12 * yy, yy - size * xy) / degrees);
    double pairs = groups() * (groups() - 1) / 2.0;
    return f > 1 && LogTails.f(f, 1, degrees) <= Math.log(level / pairs)
        ? Optional.of(size > 0 ? new Difference(high, low, size) : new Difference(low, high, -size))
        : Optional.empty();
  }
}
