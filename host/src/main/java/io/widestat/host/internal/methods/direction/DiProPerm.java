package io.widestat.host.internal.methods.direction;

import io.widestat.host.internal.data.Data;
import io.widestat.host.internal.design.Design;
import io.widestat.host.internal.design.Hypothesis;
import io.widestat.host.internal.methods.Context;
import io.widestat.host.internal.methods.DataRequirements;
import io.widestat.host.internal.methods.Method;
import io.widestat.host.internal.methods.PreparedTest;
import io.widestat.host.internal.methods.Setting;
import io.widestat.host.internal.methods.Settings;
import io.widestat.kernels.internal.DirectionProblem.Direction;
import io.widestat.kernels.internal.DirectionProblem.Reduction;
import io.widestat.kernels.internal.PairwiseFunction;
import io.widestat.kernels.internal.SetStatistic;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Direction, projection, permutation: fit a unit direction w that separates the groups, compare the
 * projections w'x_i by their mean difference, Welch's t or the AUC, and do both again for every
 * permutation. Wei, Lee, Wichers and Marron (2016), J. Comput. Graph. Statist. 25, 549–569.
 */
public record DiProPerm(Direction direction, Reduction reduction) implements Method {
  static final Setting<Boolean> BALANCED =
      Setting.flag(
          "balanced",
          "Adds DiProPerm's z among balanced permutations, an effect size that keeps growing with a strong signal.");

  /** Returns these tests, and those that split the samples. */
  public static List<Method> all() {
    List<Method> methods = new ArrayList<>();
    for (Direction direction : List.of(Direction.DWD, Direction.CENTROID, Direction.SVM)) {
      for (Reduction reduction : Reduction.values()) {
        methods.add(new DiProPerm(direction, reduction));
      }
    }
    for (SplitRanks ranks : SplitRanks.values()) {
      methods.add(new SplitMethod(ranks));
    }
    return List.copyOf(methods);
  }

  @Override
  public Description description() {
    String statistic =
        switch (reduction) {
          case MD -> "mean difference";
          case T -> "Welch's t";
          case AUC -> "AUC";
        };
    String axis = direction == Direction.CENTROID ? "centroid" : direction.name();
    Description test =
        new Description(
            Setting.word(direction) + "-" + Setting.word(reduction),
            "DiProPerm: " + statistic + " along the " + axis + " direction",
            Design.TWO_GROUPS);
    if (direction == Direction.CENTROID) {
      test = test.reading(BALANCED);
      return reduction == Reduction.MD ? test.having(Trait.TAIL, Trait.MEANS_ONLY) : test;
    }
    test = test.reading(DirectionSettings.PENALTY, BALANCED);
    return reduction == Reduction.MD ? test.having(Trait.TAIL) : test;
  }

  @Override
  public Optional<String> obstacle(Hypothesis hypothesis, Settings settings) {
    if (reduction == Reduction.T && Math.min(hypothesis.size(0), hypothesis.size(1)) < 2) {
      return Optional.of(
          "Welch's t needs two samples in each group, and one group has only one; use "
              + Setting.word(direction)
              + "-md");
    }
    return obstacle(hypothesis, 1, settings);
  }

  @Override
  public DataRequirements needs(Hypothesis hypothesis, Settings settings) {
    return DataRequirements.of(PairwiseFunction.euclidean());
  }

  @Override
  public Optional<String> obstacle(Hypothesis hypothesis, long features, Settings settings) {
    return DirectionSettings.obstacle(direction, hypothesis.samples(), features);
  }

  @Override
  public double cost(Hypothesis hypothesis, long features, long draws, Settings settings) {
    double fits = draws + 1.0 + (settings.get(BALANCED) ? Relabellings.BALANCED_DRAWS : 0);
    return DirectionSettings.cost(direction, hypothesis.samples(), features, fits);
  }

  @Override
  public PreparedTest prepare(Data data, Context context) {
    double penalty = DirectionSettings.penalty(direction, context.settings());
    return new PreparedDiProPerm(
        this, data.statistic(new SetStatistic.OfDirection(direction, reduction, penalty)), context);
  }
}
