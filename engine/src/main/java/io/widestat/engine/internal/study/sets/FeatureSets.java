package io.widestat.engine.internal.study.sets;

import io.widestat.kernels.internal.arrays.Slab;
import java.io.Serializable;
import java.util.BitSet;
import java.util.List;

/**
 * Feature sets matched to a study, with only the features that some set uses held in memory.
 *
 * @param features how many features the study has in all
 * @param sets those within the size limits, in the order of their file
 * @param warnings about the sets and their matching, among them the count outside the size limits
 */
public record FeatureSets(
    long features,
    Slab values,
    List<String> featureIds,
    List<FeatureSet> sets,
    List<String> warnings,
    List<String> notes)
    implements Serializable {
  /** Returns these sets for methods to which sets with the same members are the same. */
  public FeatureSets withoutSigns() {
    List<FeatureSet> plain =
        sets.stream().map(set -> new FeatureSet(set.name, set.members)).toList();
    return new FeatureSets(features, values, featureIds, plain, warnings, notes);
  }

  /**
   * A named set.
   *
   * @param members their ascending positions among the values
   * @param opposed the places in {@code members} of those whose sign is negative
   */
  public record FeatureSet(String name, int[] members, BitSet opposed) implements Serializable {
    public FeatureSet(String name, int[] members) {
      this(name, members, new BitSet(0));
    }
  }
}
