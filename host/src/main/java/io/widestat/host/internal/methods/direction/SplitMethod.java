package io.widestat.host.internal.methods.direction;

import io.widestat.host.internal.data.Data;
import io.widestat.host.internal.design.Design;
import io.widestat.host.internal.design.Hypothesis;
import io.widestat.host.internal.distribution.RankSumDistribution;
import io.widestat.host.internal.methods.Context;
import io.widestat.host.internal.methods.DataRequirements;
import io.widestat.host.internal.methods.Method;
import io.widestat.host.internal.methods.NullDistribution;
import io.widestat.host.internal.methods.PreparedTest;
import io.widestat.host.internal.methods.Setting;
import io.widestat.host.internal.methods.Settings;
import io.widestat.kernels.internal.DirectionProblem.Direction;
import io.widestat.kernels.internal.PairwiseFunction;
import java.util.Optional;

/**
 * Train a linear classifier on half of each group, and give the other halves' projections to a
 * one-sided rank test; repeat over random splits. Each split's p-value is exact, and twice their
 * mean is a p-value under any dependence. The method of Ghosh and Biswas, as in Section 4 of Wei,
 * Lee, Wichers and Marron (2016), J. Comput. Graph. Statist. 25, 549–569.
 */
record SplitMethod(SplitRanks ranks) implements Method {
  /** The directions that may be trained. */
  enum Classifier {
    DWD,
    SVM
  }

  static final Setting<Classifier> DIRECTION =
      Setting.choice(
          "direction", "The classifier that the split tests train; default dwd.", Classifier.DWD);

  static final Setting<Integer> SPLITS =
      Setting.count("splits", "The random splits of a split test; default 50.", 50, 10_000);

  static Direction direction(Settings settings) {
    return settings.get(DIRECTION) == Classifier.DWD ? Direction.DWD : Direction.SVM;
  }

  /** Returns how many samples of a group are tested. The others train. */
  static int tested(Hypothesis hypothesis, int group) {
    return hypothesis.size(group) / 2;
  }

  static int trained(Hypothesis hypothesis) {
    return hypothesis.samples() - tested(hypothesis, 0) - tested(hypothesis, 1);
  }

  @Override
  public Description description() {
    return new Description(
            "split-" + Setting.word(ranks),
            "Trains a direction on half the samples, then a "
                + (ranks == SplitRanks.KS ? "Kolmogorov-Smirnov" : "rank-sum")
                + " test on the rest",
            Design.TWO_GROUPS)
        .reading(DIRECTION, SPLITS, DirectionSettings.PENALTY)
        .under(NullDistribution.EXACT);
  }

  @Override
  public Optional<String> obstacle(Hypothesis hypothesis, Settings settings) {
    if (Math.min(hypothesis.size(0), hypothesis.size(1)) < 2) {
      return Optional.of("a group of one sample cannot be split; use dwd-md");
    }
    if (ranks == SplitRanks.WILCOXON
        && !RankSumDistribution.covers(tested(hypothesis, 0), tested(hypothesis, 1))) {
      return Optional.of(
          "its exact distribution reaches about 1000 samples in each group; use split-ks");
    }
    return obstacle(hypothesis, 1, settings);
  }

  @Override
  public DataRequirements needs(Hypothesis hypothesis, Settings settings) {
    return DataRequirements.of(PairwiseFunction.euclidean());
  }

  @Override
  public Optional<String> obstacle(Hypothesis hypothesis, long features, Settings settings) {
    return DirectionSettings.obstacle(direction(settings), trained(hypothesis), features);
  }

  @Override
  public double cost(Hypothesis hypothesis, long features, long draws, Settings settings) {
    // No preparation is shared, an accurate fit is worth five coarse ones, and these loops run at
    // a fifth of the speed of the batched kernels.
    double fit = 5 * DirectionSettings.cost(direction(settings), trained(hypothesis), features, 5);
    return (draws + 1.0) * settings.get(SPLITS) * fit;
  }

  @Override
  public PreparedTest prepare(Data data, Context context) {
    return new SplitTest(ranks, new SplitHalfTraining(data, context), context);
  }
}
