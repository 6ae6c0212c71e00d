package io.widestat.engine.internal.study.design;

import io.widestat.engine.internal.input.labels.Annotations;
import io.widestat.engine.internal.input.matrix.FileSamples;
import io.widestat.engine.internal.input.source.ReaderMessages;
import io.widestat.host.internal.data.Refusal;
import io.widestat.host.internal.design.Hypothesis;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Applies --pairs: finds each sample's partner in the other group. */
final class Pairs {
  private Pairs() {}

  static SampleSelection select(
      List<String> names,
      int[] columns,
      int[] groupOf,
      List<String> cells,
      FileSamples samples,
      ReaderMessages messages) {
    if (names.size() != 2) {
      throw new Refusal(
          "--pairs needs two groups, and there are "
              + names.size()
              + " ("
              + ReaderMessages.some(names, DesignColumns.LISTED)
              + "); choose two with --compare A,B");
    }
    Map<String, int[]> pairs = new LinkedHashMap<>();
    Set<String> single = new LinkedHashSet<>();
    for (int i = 0; i < columns.length; i++) {
      String id = samples.ids().get(columns[i]);
      String name = cells.get(columns[i]);
      single.add(id);
      if (!Annotations.isMissing(name)) {
        int[] pair = pairs.computeIfAbsent(name, unused -> new int[] {-1, -1});
        if (pair[groupOf[i]] >= 0) {
          throw new Refusal(
              "--pairs: the pair "
                  + ReaderMessages.quote(name)
                  + " has two samples in the group "
                  + ReaderMessages.quote(names.get(groupOf[i]))
                  + " ("
                  + ReaderMessages.some(List.of(samples.ids().get(pair[groupOf[i]]), id))
                  + "); keep one, or use --strata for larger blocks");
        }
        pair[groupOf[i]] = columns[i];
      }
    }
    pairs.values().removeIf(pair -> pair[0] < 0 || pair[1] < 0);
    int n = pairs.size();
    if (n == 0) {
      throw new Refusal(
          "--pairs: no pair has a sample in both groups; the column must name the subject that two samples share");
    }
    int[] ordered = new int[2 * n];
    int next = 0;
    for (int[] pair : pairs.values()) {
      ordered[next] = pair[0];
      ordered[n + next++] = pair[1];
      single.remove(samples.ids().get(pair[0]));
      single.remove(samples.ids().get(pair[1]));
    }
    if (!single.isEmpty()) {
      messages.warn(
          "left out "
              + ReaderMessages.count(single.size(), "sample")
              + " without a partner: "
              + ReaderMessages.some(single));
    }
    Map<String, Integer> groups = new LinkedHashMap<>();
    names.forEach(name -> groups.put(name, n));
    return new SampleSelection(
        ordered,
        true,
        List.copyOf(pairs.keySet()),
        Collections.unmodifiableMap(groups),
        Hypothesis.oneSample(n));
  }
}
