package io.widestat.host.internal.analysis;

import io.widestat.host.internal.methods.Diagnostics;
import io.widestat.host.internal.methods.NullDistribution;
import io.widestat.host.internal.methods.PreparedTest;
import io.widestat.host.internal.resampling.DrawRanks;
import io.widestat.host.internal.resampling.DrawSchedule;
import io.widestat.host.internal.resampling.ExceedanceCounter;
import io.widestat.kernels.internal.SetCounter;
import io.widestat.kernels.internal.SetStatistic;
import io.widestat.kernels.internal.arrays.Slab;
import io.widestat.kernels.internal.draws.Relabel;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The steps of a screen that a device takes from the sets' members to their counts. Whatever it
 * leaves is tested as usual. Thread-safe.
 */
public final class DeviceSets implements AutoCloseable {
  private final Analysis analysis;
  private final SetCounter counter;

  /** By the name of the method. */
  private final Map<String, SetStatistic> statistics = new HashMap<>();

  public DeviceSets(Analysis analysis, Slab features) {
    this.analysis = analysis;
    counter = analysis.backend().setCounter(features);
    // Within levels the features are centred first, and the far tail needs a set's matrix here.
    boolean suited =
        analysis.hypothesis().randomisation() instanceof Relabel
            && analysis.hypothesis().levels() == null
            && !analysis.plan().inference().tail();
    for (Plan.Step step : analysis.plan().steps()) {
      SetStatistic statistic =
          suited && step.source() == NullDistribution.PERMUTATION
              ? step.method().setStatistic(analysis)
              : null;
      if (statistic != null) {
        statistics.put(step.method().name(), statistic);
      }
    }
  }

  /** Returns whether the device would take any step, when so many sets are still to be tested. */
  public boolean takesAny(int sets) {
    return statistics.values().stream().anyMatch(statistic -> takes(statistic, sets));
  }

  /** Under the null hypothesis a test that stops at H exceedances takes H (1 + ln(B / H)) draws. */
  private boolean takes(SetStatistic statistic, int sets) {
    double total = analysis.schedule().total();
    double stopAt = analysis.schedule().stopAt();
    double each = stopAt == 0 || stopAt >= total ? total : stopAt * (1 + Math.log(total / stopAt));
    return counter.takes(statistic, sets * each);
  }

  /** Returns how many calls of {@link #test} at once keep the devices busy. */
  public int lanes() {
    return counter.lanes();
  }

  /**
   * Returns, for each of some of the sets that are left, the results that the device found, by
   * method.
   *
   * @param progress hears which share of these sets' steps is done; it cancels by throwing
   */
  public List<Map<String, Result>> test(List<int[]> members, int left, DoubleConsumer progress) {
    List<Map<String, Result>> results = new ArrayList<>();
    members.forEach(set -> results.add(new HashMap<>()));
    DrawSchedule schedule = analysis.schedule();
    boolean joint = analysis.plan().inference().joint();
    PValues pValues = new PValues(analysis.hypothesis(), analysis.alpha(), Diagnostics.Depth.ROW);
    int taken = 0;
    for (Plan.Step step : analysis.plan().steps()) {
      SetStatistic statistic = statistics.get(step.method().name());
      if (statistic == null || !takes(statistic, left)) {
        continue;
      }
      int before = taken++;
      List<SetCounter.@Nullable SetCounts> counted =
          counter.count(
              new SetCounter.SetJob(
                  members,
                  statistic,
                  analysis.hypothesis().observed(),
                  schedule.range(),
                  schedule.stopAt(),
                  joint,
                  done ->
                      progress.accept(
                          (before + done / members.size()) / analysis.plan().steps().size())));
      for (int set = 0; set < counted.size(); set++) {
        SetCounter.SetCounts counts = counted.get(set);
        if (counts != null) {
          PreparedTest test = step.method().counted(counts);
          ExceedanceCounter draws = ExceedanceCounter.of(counts, schedule);
          Result result = pValues.resampled(step, test, draws, schedule, SmallPValues.Attempt.NONE);
          results
              .get(set)
              .put(
                  step.method().name(),
                  joint ? result.with(DrawRanks.of(draws, test.statistic())) : result);
        }
      }
    }
    return results;
  }

  @Override
  public void close() {
    counter.close();
  }
}
