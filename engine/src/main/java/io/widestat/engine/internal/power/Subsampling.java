package io.widestat.engine.internal.power;

import io.widestat.engine.internal.request.Option;
import io.widestat.host.internal.data.FeatureSource;
import io.widestat.host.internal.data.Memory;
import io.widestat.host.internal.data.Refusal;
import io.widestat.host.internal.data.SlabBuilder;
import io.widestat.host.internal.design.Hypothesis;
import io.widestat.host.internal.methods.Setting;
import io.widestat.kernels.internal.arrays.Slab;
import io.widestat.kernels.internal.draws.CounterRandom;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Random subsets of a study's samples and features, without replacement. */
public record Subsampling(Slab values, Hypothesis hypothesis) {
  /** Where the groups of a subset come from. */
  public enum Kind {
    /** Each from its own group, which shows the power. */
    OBSERVED,
    /** All from the pooled samples, or one sample with random signs, which shows the level. */
    RELABELLED,
    /** All from the largest group, which shows the level without the effect as extra variance. */
    WITHIN
  }

  /** Reads all the values into memory. */
  public static Subsampling of(FeatureSource source, Hypothesis hypothesis) {
    Refusal.unless(
        hypothesis.trait() == null, "power studies compare groups; give labels with classes");
    Refusal.unless(
        !hypothesis.stratified(),
        "{@option strata}: random subsets do not keep the blocks; leave it out");
    SlabBuilder builder = new SlabBuilder(source.samples(), Long.MAX_VALUE);
    long[] features = {0};
    source.read(
        slab -> {
          features[0] += slab.features();
          double count =
              (double) source.samples() * Math.max(features[0], source.features().orElse(0));
          // Joining the slabs holds the values twice.
          Memory.require(2.0 * Double.BYTES * count, "holding the values to draw subsets from");
          builder.add(slab);
        });
    Slab values = builder.build();
    if (values == null) {
      throw new Refusal(
          "subsets are drawn from at most 2^31 values; use a file with fewer features");
    }
    Refusal.unless(
        values.features() > 0,
        "no feature is left to test; if missing values removed them, try {@option missing mean}");
    return new Subsampling(values, hypothesis);
  }

  /** Returns the size of the smallest group. */
  public int smallest() {
    return Arrays.stream(hypothesis.sizes()).min().orElseThrow();
  }

  /** Returns the experiment, or refuses a subset that the study cannot fill. */
  public Experiment experiment(Kind kind, List<Integer> sizes, int features) {
    GridCell cell = new GridCell("data", Setting.word(kind), Double.NaN, sizes, features);
    Refusal.unless(
        features <= values.features(),
        Option.D.tag(features) + ": the data have only " + values.features() + " features");
    Refusal.unless(
        kind != Kind.WITHIN || sizes.size() > 1,
        "{@option alternative within} needs two or more groups; use relabelled");
    List<int[]> pools = pools(kind);
    List<Integer> taken = kind == Kind.OBSERVED ? sizes : List.of(cell.samples());
    for (int pool = 0; pool < taken.size(); pool++) {
      Refusal.unless(
          taken.get(pool) <= pools.get(pool).length,
          "{@option n} "
              + cell.sizesText()
              + ": "
              + cell.alternative()
              + " subsets would take "
              + taken.get(pool)
              + " samples from "
              + pools.get(pool).length
              + "; use a smaller size");
    }
    boolean flip = kind == Kind.RELABELLED && sizes.size() == 1;
    return new Experiment(cell, random -> draw(pools, taken, features, flip, random));
  }

  /** Warns of subsets that overlap so much that they speak of this study, and not of a new one. */
  public List<String> warnings(List<Experiment> experiments) {
    boolean large =
        experiments.stream()
            .map(Experiment::cell)
            .filter(cell -> cell.alternative().equals(Setting.word(Kind.OBSERVED)))
            .anyMatch(
                cell ->
                    IntStream.range(0, hypothesis.groups())
                        .anyMatch(g -> 2 * cell.sizes().get(g) > hypothesis.size(g)));
    return large
        ? List.of(
            "some subsets take more than half of a group; their power is close to a repetition of this study's one result, and says little of a new study")
        : List.of();
  }

  private List<int[]> pools(Kind kind) {
    List<int[]> groups =
        IntStream.range(0, hypothesis.groups())
            .mapToObj(
                g ->
                    IntStream.range(0, hypothesis.samples())
                        .filter(i -> hypothesis.group(i) == g)
                        .toArray())
            .toList();
    return switch (kind) {
      case OBSERVED -> groups;
      case RELABELLED -> List.of(IntStream.range(0, hypothesis.samples()).toArray());
      case WITHIN ->
          List.of(Collections.max(groups, Comparator.comparingInt(group -> group.length)));
    };
  }

  private Slab draw(
      List<int[]> pools, List<Integer> taken, int features, boolean flip, CounterRandom random) {
    IntStream.Builder chosen = IntStream.builder();
    for (int pool = 0; pool < pools.size(); pool++) {
      int[] members = pools.get(pool);
      Arrays.stream(random.permutation(members.length), 0, taken.get(pool))
          .forEach(i -> chosen.add(members[i]));
    }
    int[] samples = chosen.build().toArray();
    double[] signs = new double[samples.length];
    Arrays.setAll(signs, i -> flip && random.nextInt(2) == 1 ? -1 : 1);
    int[] columns =
        features == values.features()
            ? IntStream.range(0, features).toArray()
            : Arrays.copyOf(random.permutation(values.features()), features);
    // Slices of neighbouring features depend on their order.
    Arrays.sort(columns);
    double[] subset = new double[samples.length * features];
    for (int k = 0; k < features; k++) {
      for (int i = 0; i < samples.length; i++) {
        subset[k * samples.length + i] = signs[i] * values.get(samples[i], columns[k]);
      }
    }
    return new Slab(samples.length, features, subset);
  }
}
