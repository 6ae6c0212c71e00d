package io.widestat.kernels.internal.gpu;

import io.widestat.kernels.internal.DirectionProblem;
import io.widestat.kernels.internal.SetStatistic;
import io.widestat.kernels.internal.Tally;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The launches of set_problems.h and set_axes.h, which make the problems of {@link
 * DirectionKernels}.
 */
final class SetDirectionKernels implements SetKernels {
  /** The numbers before the coefficients in the report of a fit. */
  private static final int REPORT = 4;

  private final DeviceLimits limits;
  private final LoadShape load;
  private final SetStatistic.OfDirection statistic;
  private final DirectionKernels fits;
  private final Region distances;

  /** The working space of one set's decomposition. */
  private final long work;

  SetDirectionKernels(DeviceLimits limits, LoadShape load, SetStatistic.OfDirection statistic) {
    this.limits = limits;
    this.load = load;
    this.statistic = statistic;
    int n = load.samples();
    int room = room(statistic, n, load.features());
    work = 2L * n + (long) room * (room + 4);
    long spare = load.sets() * (room > 0 ? Math.max(work, load.pairs()) : work);
    fits =
        new DirectionKernels(
            limits,
            new DirectionKernels.FitShape(n, room > 0, room, statistic.reduction()),
            load.sets(),
            load.sets(),
            load.draws(),
            load.values(),
            spare);
    // Once they have served, the distances give their place to the reports.
    distances = fits.layout().add(load.sets() * Math.max(load.pairs(), REPORT + n), Double.BYTES);
  }

  private static int room(SetStatistic.OfDirection statistic, int samples, int features) {
    return statistic.direction() == DirectionProblem.Direction.DWD
        ? Math.min(samples - 1, features)
        : 0;
  }

  private static long axesWork(long samples, long room) {
    return 6 * samples * room * room + 1;
  }

  /**
   * Returns whether one block can decompose a set within a launch. That allows a rank of 500 at 500
   * samples, and of 270 at 2,000.
   */
  static boolean suits(SetStatistic.OfDirection statistic, int samples, int features) {
    return GpuBackend.fits(statistic.direction())
        && axesWork(samples, room(statistic, samples, features)) <= DeviceLimits.BLOCK_WORK;
  }

  @Override
  public MemoryLayout layout() {
    return fits.layout();
  }

  @Override
  public DeviceDraws batch() {
    return fits.batch();
  }

  @Override
  public Region distances() {
    return distances;
  }

  @Override
  public long work(int sets) {
    return sets * fits.shape.valueWork();
  }

  @Override
  public List<Tally.Observed> prepare(Workspace workspace, Region members) {
    int n = load.samples();
    int sets = load.sets();
    int room = fits.shape.room();
    long stride = fits.shape.stride();
    workspace.launch(
        "set_geometry",
        sets,
        distances,
        n,
        fits.problems(),
        stride,
        fits.scratch,
        work,
        statistic.penalty(),
        room == 0);
    if (room > 0) {
      // As many sets as multiprocessors take no longer than one.
      int step =
          DeviceSession.within(
              Math.max(limits.launchWork() / axesWork(n, room), limits.groups() / 4), sets);
      for (int first = 0; first < sets; first += step) {
        workspace.launch(
            "set_axes",
            Math.min(step, sets - first),
            distances,
            n,
            fits.problems(),
            stride,
            fits.scratch,
            work,
            members,
            room,
            first);
      }
      sortPairs(workspace);
    }
    Region values = fits.evaluate(workspace, sets, 1, 1);
    workspace.launch(
        "report_fits",
        Program.blocks((long) sets * n),
        fits.problems(),
        stride,
        sets,
        n,
        batch().labels,
        fits.starts,
        values,
        fits.scratch,
        room,
        distances);
    double[] reports = workspace.read(distances, sets * (REPORT + n));
    double relative =
        DirectionProblem.relativeTolerance(statistic.direction(), statistic.reduction());
    List<Tally.Observed> observed = new ArrayList<>();
    for (int at = 0; at < reports.length; at += REPORT + n) {
      double absolute = DirectionProblem.absoluteTolerance(statistic.reduction(), reports[at + 3]);
      observed.add(
          new Tally.Observed(
              reports[at + 1] == 0 ? Double.NaN : reports[at],
              value -> absolute + relative * Math.abs(value),
              statistic.reduction() == DirectionProblem.Reduction.MD ? reports[at + 2] : 1,
              Arrays.copyOfRange(reports, at + REPORT, at + REPORT + n)));
    }
    return observed;
  }

  /** The keys go to and fro between the problems and the scratch array, and end in the problems. */
  private void sortPairs(Workspace workspace) {
    int n = load.samples();
    long pairs = load.pairs();
    long marks = (long) n * ((n + 63) / 64);
    long stride = fits.shape.stride();
    Region[] places = {fits.problems().plus((stride - marks - pairs) * Long.BYTES), fits.scratch};
    long[] strides = {stride, pairs};
    long blocks = Program.blocks(load.sets() * pairs);
    int levels = Long.SIZE - Long.numberOfLeadingZeros(pairs - 1);
    int side = levels % 2;
    workspace.launch(
        "pair_keys",
        blocks,
        distances,
        n,
        fits.problems(),
        stride,
        load.sets(),
        places[side],
        strides[side]);
    for (int level = 0; level < levels; level++, side ^= 1) {
      workspace.launch(
          "merge_keys",
          blocks,
          places[side],
          strides[side],
          places[side ^ 1],
          strides[side ^ 1],
          load.sets(),
          pairs,
          level);
    }
    workspace.launch(
        "mark_nearer",
        Program.blocks(load.sets() * marks),
        distances,
        n,
        fits.problems(),
        stride,
        load.sets(),
        places[0]);
  }

  @Override
  public Region evaluate(Workspace workspace, int entries, int draws, int measured) {
    return fits.evaluate(workspace, entries, draws, measured);
  }
}
