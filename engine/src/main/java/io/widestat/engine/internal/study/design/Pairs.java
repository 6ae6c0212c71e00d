package io.widestat.engine.internal.study.design;

import static io.widestat.engine.internal.input.source.ReaderMessages.count;
import static io.widestat.engine.internal.input.source.ReaderMessages.quote;
import static io.widestat.engine.internal.input.source.ReaderMessages.some;

import io.widestat.engine.internal.input.labels.Annotations;
import io.widestat.engine.internal.input.source.ReaderMessages;
import io.widestat.host.internal.data.Refusal;
import io.widestat.host.internal.design.Hypothesis;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Finds each sample's partner in the other group. */
final class Pairs {
  private Pairs() {}

  static SampleSelection select(
      List<String> names,
      int[] used,
      int[] groupOf,
      List<String> cells,
      List<String> ids,
      ReaderMessages messages) {
    if (names.size() != 2) {
      throw new Refusal(
          "{@option pairs} needs two groups, and there are %s (%s); choose two with {@option compare A,B}"
              .formatted(names.size(), some(names, DesignColumns.LISTED)));
    }
    Map<String, int[]> pairs = new LinkedHashMap<>();
    for (int i = 0; i < used.length; i++) {
      String name = cells.get(used[i]);
      int[] pair = pairs.computeIfAbsent(name, unused -> new int[] {-1, -1});
      if (pair[groupOf[i]] >= 0 && !Annotations.isMissing(name)) {
        List<String> both = List.of(ids.get(pair[groupOf[i]]), ids.get(used[i]));
        throw new Refusal(
            "{@option pairs}: the pair %s has two samples in the group %s (%s); keep one, merge them with {@option subjects}, or use {@option strata} for larger blocks"
                .formatted(quote(name), quote(names.get(groupOf[i])), some(both)));
      }
      pair[groupOf[i]] = used[i];
    }
    pairs.keySet().removeIf(Annotations::isMissing);
    pairs.values().removeIf(pair -> pair[0] < 0 || pair[1] < 0);
    if (pairs.isEmpty()) {
      throw new Refusal(
          "{@option pairs}: no pair has a sample in both groups; the column must name the subject that two samples share");
    }
    List<String> single =
        Arrays.stream(used)
            .filter(i -> !pairs.containsKey(cells.get(i)))
            .mapToObj(ids::get)
            .toList();
    if (!single.isEmpty()) {
      messages.warn(
          "left out " + count(single.size(), "sample") + " without a partner: " + some(single));
    }
    int[] ordered =
        IntStream.of(0, 1)
            .flatMap(group -> pairs.values().stream().mapToInt(pair -> pair[group]))
            .toArray();
    Map<String, Integer> sizes = new LinkedHashMap<>();
    names.forEach(name -> sizes.put(name, pairs.size()));
    return new SampleSelection(
        ordered, true, List.copyOf(pairs.keySet()), sizes, Hypothesis.oneSample(pairs.size()));
  }
}
