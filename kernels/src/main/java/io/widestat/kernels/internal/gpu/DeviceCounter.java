package io.widestat.kernels.internal.gpu;

import io.widestat.kernels.internal.CountJob;
import io.widestat.kernels.internal.DrawCounter;
import io.widestat.kernels.internal.PairwiseFunction;
import io.widestat.kernels.internal.Precision;
import io.widestat.kernels.internal.SetStatistic;
import io.widestat.kernels.internal.Statistic;
import io.widestat.kernels.internal.Summand;
import io.widestat.kernels.internal.Tally;
import io.widestat.kernels.internal.arrays.Slab;
import io.widestat.kernels.internal.draws.DrawSchedule;
import io.widestat.kernels.internal.draws.Relabel;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Counts draws with a GPU. The sets of a screen go to it by their members, as many at a time as
 * fit, and only their tallies return. Any other statistic, and any set that it cannot finish, has
 * its matrix built by the host and its batches evaluated on the device.
 */
final class DeviceCounter implements DrawCounter {
  /** The metrics of sets.h. */
  private static final Set<Summand> SUMMANDS =
      Set.of(Summand.SQUARE, Summand.ABSOLUTE, Summand.MAXIMUM);

  /** So many sets fill the launches of any card. */
  private static final int WIDTH = 256;

  /** Beyond this, more sets in one load gain nothing. It also keeps every index within an int. */
  private static final long LOAD_BYTES = 512L << 20;

  /** One thread goes through all the members of a set. */
  private static final int MOST_MEMBERS = 100_000;

  /** While the host is busy with one load, the others keep the device busy. */
  private static final int LOADS_AT_ONCE = 3;

  private final DeviceSession session;
  private final @Nullable DeviceFeatures features;
  private final Precision precision;
  private final DrawCounter batches;
  private final Semaphore loads = new Semaphore(LOADS_AT_ONCE);

  DeviceCounter(
      DeviceSession session, @Nullable Slab features, Precision precision, DrawCounter batches) {
    this.session = session;
    this.features = features == null ? null : new DeviceFeatures(session, features);
    this.precision = precision;
    this.batches = batches;
  }

  @Override
  public boolean builds(PairwiseFunction function, int[] members) {
    return features != null
        && features.fit()
        && function instanceof PairwiseFunction.Distance
        && SUMMANDS.contains(Summand.of(function))
        && members.length > 0
        && members.length <= MOST_MEMBERS
        && SetLoad.distanceWork(features.samples(), members.length)
            <= 4 * session.limits().launchWork()
        && features.inRange(members);
  }

  @Override
  public int width(CountJob sample) {
    return suited(sample).length > 0 ? WIDTH : 1;
  }

  @Override
  public List<Tally> count(CountJob job) {
    int all = job.statistics().size();
    @Nullable Tally[] tallies = new Tally[all];
    int[] suited = suited(job);
    long room = Math.min(LOAD_BYTES, session.share() / 2);
    for (int from = 0; from < suited.length; ) {
      SetLoad load = firstLoad(job, Arrays.copyOfRange(suited, from, suited.length), room);
      from += load.places.length;
      if (load.layout().bytes() <= room) {
        loads.acquireUninterruptibly();
        try {
          Objects.requireNonNull(features)
              .use(load.layout(), (own, table) -> load.count(own, table, tallies));
        } finally {
          loads.release();
        }
      }
    }
    int[] left = IntStream.range(0, all).filter(place -> tallies[place] == null).toArray();
    if (left.length == all) {
      return batches.count(job);
    }
    if (left.length > 0) {
      long done = (all - left.length) * job.schedule().total();
      List<Tally> rest =
          batches.count(
              job.only(left, draws -> job.progress().accept((done + left.length * draws) / all)));
      IntStream.range(0, left.length).forEach(i -> tallies[left[i]] = rest.get(i));
    }
    return List.of(tallies);
  }

  /**
   * Returns the places of the sets to load. The kernels know one recipe at a time, relabellings,
   * and counts that nothing interrupts.
   */
  private int[] suited(CountJob job) {
    DrawSchedule schedule = job.schedule();
    List<SetStatistic> recipes =
        job.statistics().stream()
            .flatMap(
                statistic ->
                    statistic instanceof Statistic.OfSet set
                        ? Stream.of(set.recipe())
                        : Stream.empty())
            .distinct()
            .toList();
    if (recipes.size() != 1
        || job.handOver() != null
        || !(schedule.range().randomisation() instanceof Relabel)
        || job.keep() != (job.accurate() ? schedule.total() : 0)) {
      return new int[0];
    }
    int samples = schedule.range().randomisation().samples();
    return IntStream.range(0, job.statistics().size())
        .filter(
            place ->
                job.statistics().get(place) instanceof Statistic.OfSet set
                    && builds(set.recipe().distances(), set.members())
                    && (!(set.recipe() instanceof SetStatistic.OfDirection fitted)
                        || SetDirectionKernels.suits(fitted, samples, set.members().length)))
        .toArray();
  }

  /** Returns the first of the fewest equal loads that fit the room, or else of one set. */
  private SetLoad firstLoad(CountJob job, int[] places, long room) {
    // A set of full rank takes 3 N² doubles. Going by that keeps the loads of a screen equally
    // wide, so that the workspace of the first serves them all.
    long samples = job.observed().labels().samples();
    long cheap = session.accelerator().cheapBytes() / (3L * Double.BYTES * samples * samples);
    long widest = Math.max(Program.TILE, cheap);
    for (int parts = (int) ((places.length - 1) / widest + 1); ; parts++) {
      SetLoad load =
          new SetLoad(
              session, job, Arrays.copyOf(places, (places.length - 1) / parts + 1), precision);
      if (load.places.length == 1 || load.layout().bytes() <= room) {
        return load;
      }
    }
  }

  @Override
  public void close() {
    if (features != null) {
      features.close();
    }
  }
}
