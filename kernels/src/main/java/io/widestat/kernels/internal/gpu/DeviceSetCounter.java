package io.widestat.kernels.internal.gpu;

import io.widestat.kernels.internal.PairwiseFunction;
import io.widestat.kernels.internal.Precision;
import io.widestat.kernels.internal.SetCounter;
import io.widestat.kernels.internal.SetStatistic;
import io.widestat.kernels.internal.Summand;
import io.widestat.kernels.internal.arrays.Slab;
import io.widestat.kernels.internal.draws.Draws;
import io.widestat.kernels.internal.draws.LazyDraws;
import io.widestat.kernels.internal.threads.Workers;
import java.nio.DoubleBuffer;
import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A screen on a device. As many sets as fit are loaded by their members. They then take their draws
 * in rounds that double in length, and after each round only their tallies return.
 */
final class DeviceSetCounter implements SetCounter {
  /** The metrics of sets.h. */
  private static final Set<Summand> SUMMANDS =
      Set.of(Summand.SQUARE, Summand.ABSOLUTE, Summand.MAXIMUM);

  /** The numbers of a tally, as in sets.h. */
  private static final int PER_UNIT = 2;

  private static final int DRAWS = 3;
  private static final int EXCEEDANCES = 4;
  private static final int TIES = 5;
  private static final int FAILURES = 6;
  private static final int MOMENTS = 7;
  private static final int TALLY = 11;

  /** Beyond this, more sets in one load gain nothing. It also keeps every index within an int. */
  private static final long LOAD_BYTES = 512L << 20;

  /** One thread goes through all the members of a set. */
  private static final int MOST_MEMBERS = 100_000;

  private static final int FIRST_DRAWS = 128;
  private static final int MOST_DRAWS = 16_384;
  private static final int MOST_VALUES = 1 << 19;
  private static final int LABEL_BYTES = 4 << 20;

  /** While the host is busy with one load, the others keep the device busy. */
  private static final int LOADS_AT_ONCE = 3;

  private final DeviceSession session;
  private final DeviceFeatures features;
  private final int samples;
  private final Precision precision;
  private final Semaphore loads = new Semaphore(LOADS_AT_ONCE);

  DeviceSetCounter(DeviceSession session, Slab features, Precision precision) {
    this.session = session;
    this.features = new DeviceFeatures(session, features);
    this.samples = features.samples();
    this.precision = precision;
  }

  private static Summand summand(SetStatistic statistic) {
    return statistic instanceof SetStatistic.OfDistances form
        ? Summand.of(new PairwiseFunction.Distance(form.metric()))
        : Summand.SQUARE;
  }

  static boolean builds(SetStatistic statistic) {
    return statistic instanceof SetStatistic.OfDirection fitted
        ? GpuBackend.DIRECTIONS.contains(fitted.direction())
        : SUMMANDS.contains(summand(statistic));
  }

  @Override
  public boolean takes(SetStatistic statistic, double draws) {
    return samples > 1 && features.bytes() <= session.share() / 2 && builds(statistic);
  }

  @Override
  public List<@Nullable SetCounts> count(SetJob job) {
    @Nullable SetCounts[] counts = new SetCounts[job.members().size()];
    int[] suited =
        IntStream.range(0, counts.length)
            .filter(set -> suits(job, job.members().get(set)))
            .toArray();
    long room = Math.min(LOAD_BYTES, session.share() / 2);
    int from = 0;
    while (from < suited.length) {
      SetRun run = firstLoad(job, Arrays.copyOfRange(suited, from, suited.length), room);
      from += run.sets.length;
      if (run.kernels.layout().bytes() <= room) {
        loads.acquireUninterruptibly();
        try {
          features.use(run.kernels.layout(), (own, table) -> run.count(own, table, counts));
        } finally {
          loads.release();
        }
      }
    }
    return Arrays.asList(counts);
  }

  /** Returns the first of the fewest equal loads that fit the room, or else of one set. */
  private SetRun firstLoad(SetJob job, int[] sets, long room) {
    // A set of full rank takes 3 N² doubles. Going by that keeps the loads of a screen equally
    // wide, so that the workspace of the first serves them all.
    long cheap = session.accelerator().cheapBytes() / (3L * Double.BYTES * samples * samples);
    long widest = Math.max(Program.TILE, cheap);
    for (int parts = (int) ((sets.length - 1) / widest + 1); ; parts++) {
      SetRun run = new SetRun(job, Arrays.copyOf(sets, (sets.length - 1) / parts + 1));
      if (run.sets.length == 1 || run.kernels.layout().bytes() <= room) {
        return run;
      }
    }
  }

  private boolean suits(SetJob job, int[] members) {
    return takes(job.statistic(), 0)
        && members.length > 0
        && members.length <= MOST_MEMBERS
        && distanceWork(members.length) <= 4 * session.limits().launchWork()
        && (!(job.statistic() instanceof SetStatistic.OfDirection fitted)
            || SetDirectionKernels.suits(fitted, samples, members.length))
        && features.inRange(members);
  }

  private long distanceWork(int members) {
    return (long) samples * samples * members;
  }

  @Override
  public void close() {
    features.close();
  }

  /** One load: its sets, by their places in the job, lie in slots from 0. */
  private final class SetRun {
    final int[] sets;
    final SetKernels kernels;
    private final SetJob job;
    private final SetKernels.SetLoad load;
    private final int memberInts;
    private final Region members;
    private final Region tallies;

    SetRun(SetJob job, int[] sets) {
      this.job = job;
      this.sets = sets;
      IntSummaryStatistics sizes =
          Arrays.stream(sets).map(set -> job.members().get(set).length).summaryStatistics();
      // On a small card the working arrays shrink with the memory.
      long share = session.share();
      int draws =
          DeviceSession.within(
              Math.min(MOST_DRAWS, Math.min(LABEL_BYTES, share / 64) / samples),
              job.draws().count());
      long values = Math.min(Math.min(MOST_VALUES, share / 1024), (long) sets.length * draws);
      load =
          new SetKernels.SetLoad(
              samples, sets.length, sizes.getMax(), draws, (int) Math.max(sets.length, values));
      kernels =
          job.statistic() instanceof SetStatistic.OfDistances form
              ? new SetFormKernels(
                  load, form.weights(), job.observed(), job.keep() ? Precision.DOUBLE : precision)
              : new SetDirectionKernels(
                  session.limits(), load, (SetStatistic.OfDirection) job.statistic());
      memberInts = Math.toIntExact(sets.length + 1 + sizes.getSum());
      members = kernels.layout().add(memberInts, Integer.BYTES);
      tallies = kernels.layout().add((long) sets.length * TALLY, Double.BYTES);
    }

    void count(Workspace workspace, Workspace table, @Nullable SetCounts[] counts) {
      buildDistances(workspace, table);
      int[] slots = IntStream.range(0, sets.length).toArray();
      kernels.batch().load(workspace, job.observed(), 0, 1);
      kernels.batch().list(workspace, slots, entry -> Double.NaN);
      List<SetKernels.Observed> observed = kernels.prepare(workspace, members);
      double[] tally = new double[sets.length * TALLY];
      for (int slot : slots) {
        SetKernels.Observed own = observed.get(slot);
        double size = Math.abs(own.value()) + own.tolerance();
        tally[slot * TALLY] = own.value() - own.tolerance();
        tally[slot * TALLY + 1] = own.value() + own.tolerance();
        tally[slot * TALLY + PER_UNIT] = size == 0 ? 1 : Math.scalb(1.0, -Math.getExponent(size));
      }
      workspace.write(tallies, DoubleBuffer.wrap(tally));
      int[] tested =
          Arrays.stream(slots)
              .filter(slot -> Double.isFinite(observed.get(slot).value()))
              .toArray();
      double[][] kept = new double[sets.length][job.keep() ? job.draws().count() : 0];
      draw(workspace, tested, tally, kept);
      for (int slot : tested) {
        SetKernels.Observed own = observed.get(slot);
        double[] t = Arrays.copyOfRange(tally, slot * TALLY, (slot + 1) * TALLY);
        Tally taken =
            new Tally(
                (long) t[DRAWS],
                (long) t[EXCEEDANCES],
                (long) t[TIES],
                (long) t[MOMENTS],
                t[MOMENTS + 1],
                t[PER_UNIT],
                t[MOMENTS + 2],
                t[MOMENTS + 3]);
        counts[sets[slot]] =
            t[FAILURES] > 0
                ? null
                : new SetCounts(
                    own.value(),
                    own.absoluteTolerance(),
                    own.relativeTolerance(),
                    own.unit(),
                    own.direction(),
                    taken,
                    kept[slot]);
      }
    }

    private void buildDistances(Workspace workspace, Workspace table) {
      IntBuffer list = IntBuffer.allocate(memberInts).position(sets.length + 1);
      for (int slot = 0; slot < sets.length; slot++) {
        list.put(slot, list.position()).put(job.members().get(sets[slot]));
      }
      workspace.write(members, list.put(sets.length, memberInts).flip());
      long side = (samples + 3L) / 4;
      int step =
          DeviceSession.within(
              session.limits().launchWork() / distanceWork(load.features()), sets.length);
      for (int first = 0; first < sets.length; first += step) {
        int count = Math.min(step, sets.length - first);
        workspace.launch(
            "set_distances",
            Program.blocks(count * side * (side + 1) / 2),
            table,
            members,
            first,
            count,
            samples,
            summand(job.statistic()),
            kernels.distances());
      }
    }

    private void draw(Workspace workspace, int[] tested, double[] tally, double[][] kept) {
      Draws all = new LazyDraws(job.draws(), new Workers(1));
      int measured =
          job.statistic() instanceof SetStatistic.OfDirection
              ? DeviceDraws.measured(all)
              : all.count();
      int[] running = tested;
      int done = 0;
      while (done < all.count() && running.length > 0) {
        double stopped = sets.length - running.length;
        job.progress().accept(sets[0] + stopped + (double) running.length * done / all.count());
        int[] slots = running;
        int draws = roundLength(slots.length, done);
        int needed = DeviceSession.within(measured - done + 1L, draws + 1L) - 1;
        kernels.batch().load(workspace, all, done, draws);
        kernels
            .batch()
            .list(workspace, slots, entry -> job.keep() ? Double.NaN : tally[slots[entry] * TALLY]);
        Region values = kernels.evaluate(workspace, slots.length, draws, needed);
        workspace.launch(
            "count_draws",
            Program.blocks(slots.length),
            kernels.batch().entries,
            slots.length,
            values,
            draws,
            needed,
            job.stopAt(),
            tallies);
        if (job.keep()) {
          double[] read = workspace.read(values, slots.length * draws);
          for (int entry = 0; entry < slots.length; entry++) {
            System.arraycopy(read, entry * draws, kept[slots[entry]], done, draws);
          }
        }
        workspace.read(tallies, DoubleBuffer.wrap(tally));
        running =
            Arrays.stream(slots)
                .filter(
                    slot ->
                        tally[slot * TALLY + FAILURES] == 0
                            && (job.stopAt() == 0
                                || tally[slot * TALLY + EXCEEDANCES] < job.stopAt()))
                .toArray();
        done += draws;
      }
    }

    /** Doubling keeps the draws past a stop below those before it. */
    private int roundLength(int running, int done) {
      long bounded = Math.max(Program.TILE, session.limits().launchWork() / kernels.work(running));
      long most = Math.min(Math.min(load.draws(), load.values() / running), bounded);
      most = job.stopAt() == 0 ? most : Math.min(most, Math.max(FIRST_DRAWS, done));
      int left = job.draws().count() - done;
      return (int) (left <= most ? left : most < Program.TILE ? most : most - most % Program.TILE);
    }
  }
}
