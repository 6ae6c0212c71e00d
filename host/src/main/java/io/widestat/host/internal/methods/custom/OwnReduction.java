package io.widestat.host.internal.methods.custom;

import io.widestat.host.internal.data.Data;
import io.widestat.host.internal.design.Design;
import io.widestat.host.internal.design.Hypothesis;
import io.widestat.host.internal.methods.Context;
import io.widestat.host.internal.methods.DataRequirements;
import io.widestat.host.internal.methods.Method;
import io.widestat.host.internal.methods.PreparedTest;
import io.widestat.host.internal.methods.Setting;
import io.widestat.host.internal.methods.Settings;
import io.widestat.kernels.internal.DirectionFit;
import io.widestat.kernels.internal.DirectionProblem;
import io.widestat.kernels.internal.Statistic;
import io.widestat.kernels.internal.direction.DirectionSolver;
import io.widestat.kernels.internal.direction.Projections;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;

/**
 * DiProPerm with a caller's statistic of the projections.
 *
 * @param direction the built-in DiProPerm method whose direction is fitted
 * @param function of the projections about their mean, and the groups
 */
public record OwnReduction(Method direction, ToDoubleBiFunction<double[], int[]> function)
    implements Method {
  /** A hundred times the error of a fitted direction's projections. */
  private static final double TIE = Projections.FITTED_TIE;

  @Override
  public Description description() {
    return new Description("custom", "DiProPerm with a caller's own statistic", Design.TWO_GROUPS);
  }

  @Override
  public List<Setting<?>> settings() {
    return direction.settings().stream()
        .filter(setting -> setting.name().equals("penalty"))
        .toList();
  }

  @Override
  public Optional<String> obstacle(Hypothesis hypothesis, Settings settings) {
    return direction.obstacle(hypothesis, settings);
  }

  @Override
  public DataRequirements needs(Hypothesis hypothesis, Settings settings) {
    return direction.needs(hypothesis, settings);
  }

  @Override
  public Optional<String> obstacle(Hypothesis hypothesis, long features, Settings settings) {
    return direction.obstacle(hypothesis, features, settings);
  }

  @Override
  public PreparedTest prepare(Data data, Context context) {
    DirectionProblem problem =
        ((Statistic.Projected) direction.prepare(data, context).statistic().built()).problem();
    Statistic statistic =
        OwnStatistic.drawByDraw(
            TIE,
            labels -> {
              DirectionFit fit = DirectionSolver.fit(problem, labels);
              return Double.isNaN(fit.value())
                  ? Double.NaN
                  : function.applyAsDouble(
                      Arrays.stream(fit.projections())
                          .map(projection -> projection * problem.space().unit())
                          .toArray(),
                      IntStream.range(0, labels.length).map(i -> labels[i]).toArray());
            });
    return () -> statistic;
  }
}
