package io.widestat.engine.internal.run;

import io.widestat.engine.internal.result.BlockResults;
import io.widestat.engine.internal.result.Figures;
import io.widestat.engine.internal.study.sets.FeatureSets;
import io.widestat.host.internal.analysis.Analysis;
import io.widestat.host.internal.analysis.DeviceSets;
import io.widestat.host.internal.analysis.FeaturePass;
import io.widestat.host.internal.analysis.Plan;
import io.widestat.host.internal.analysis.Resources;
import io.widestat.host.internal.analysis.Result;
import io.widestat.host.internal.data.Data;
import io.widestat.host.internal.data.Memory;
import io.widestat.host.internal.design.Levels;
import io.widestat.host.internal.methods.Diagnostics;
import io.widestat.host.internal.methods.Loading;
import io.widestat.host.internal.resampling.BatchSource;
import io.widestat.host.internal.resampling.DrawRanks;
import io.widestat.host.internal.resampling.Progress;
import io.widestat.kernels.internal.arrays.Slab;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * The distinct sets of a screen, cut into blocks that share a load on the backend. The cuts depend
 * on neither the order of the sets, the threads nor the heap. Thread-safe.
 */
public final class SetBlocks {
  /** Four vectors of sets on the widest CPUs, and thousands of draws each on a GPU. */
  private static final int MOST_SETS = 32;

  /** The sets of one job on a device, whose launches they fill. */
  private static final int DEVICE_SETS = 256;

  private static final double MOST_BYTES = 48 << 20;

  private final FeatureSets sets;

  private final Plan plan;
  private final Analysis analysis;
  private final DeviceSets device;

  /** For each set, the place of the first one with the same members. */
  private final int[] original;

  /** The places of the distinct sets, largest first so that the last blocks are short. */
  private final int[] order;

  private final int perBlock;
  private final int concurrency;

  /** Spark's tasks share this object, and the last to end frees the device's memory. */
  private int deviceUsers;

  public SetBlocks(FeatureSets sets, Plan asked, Resources resources) {
    this.sets = sets;
    Map<int[], Integer> distinct =
        new TreeMap<>((a, b) -> a.length != b.length ? b.length - a.length : Arrays.compare(a, b));
    original = new int[sets.sets().size()];
    for (int i = 0; i < original.length; i++) {
      Integer earlier = distinct.putIfAbsent(members(i), i);
      original[i] = earlier == null ? i : earlier;
    }
    order = new int[distinct.size()];
    int[] sizes = new int[order.length];
    int next = 0;
    for (int place : distinct.values()) {
      sizes[next] = members(place).length;
      order[next++] = place;
    }
    plan = asked.forSets(sizes);
    analysis = new Analysis(plan, resources);
    device = new DeviceSets(analysis, sets.values());
    int count = MOST_SETS;
    while (count > 1 && bytes(count) > MOST_BYTES) {
      count /= 2;
    }
    perBlock = count;
    Memory.require(bytes(count), "a screen of " + sets.values().samples() + " samples");
    concurrency =
        (int)
            Math.max(
                1, Math.min(resources.workers().threads(), Memory.budget() / 2.0 / bytes(count)));
  }

  private int[] members(int place) {
    return sets.sets().get(place).members();
  }

  private double bytes(int count) {
    int samples = sets.values().samples();
    int largest = order.length == 0 ? 0 : members(order[0]).length;
    double values = 2.0 * Double.BYTES * samples * largest;
    return count * (plan.matrixBytes(largest) + values) + analysis.rankingBytes(count);
  }

  public FeatureSets sets() {
    return sets;
  }

  /** Returns the analysis, whose plan lacks the methods that suit no set. */
  public Analysis analysis() {
    return analysis;
  }

  public int count() {
    return (order.length + perBlock - 1) / perBlock;
  }

  int distinct() {
    return order.length;
  }

  int original(int place) {
    return original[place];
  }

  int[] places(int block) {
    return Arrays.copyOfRange(
        order, block * perBlock, Math.min(order.length, (block + 1) * perBlock));
  }

  /** Finishes a block, given the results that a device found for each of its sets, by method. */
  public interface BlockFinisher {
    BlockResults finish(int block, List<Map<String, Result>> known);

    /** Hears which share of a block a device has done. */
    default void advance(int block, double share) {}
  }

  /** Computes these blocks, and hands each to the sink once, from any thread. */
  void compute(int[] wanted, BlockFinisher local, Consumer<BlockResults> sink) {
    int together = DEVICE_SETS / perBlock;
    while (together > 1
        && analysis.rankingBytes(together * perBlock) > Memory.budget() / 8.0 / device.lanes()) {
      together /= 2;
    }
    BlockQueue queue =
        new BlockQueue(wanted, together, device.lanes(), left -> device.takesAny(left * perBlock));
    synchronized (device) {
      deviceUsers++;
    }
    try {
      analysis
          .workers()
          .forEach(
              Math.min(wanted.length, concurrency),
              lane ->
                  queue.work(
                      (blocks, left) -> onDevice(blocks, left, local),
                      (block, known) -> sink.accept(local.finish(block, known))));
    } finally {
      synchronized (device) {
        if (--deviceUsers == 0) {
          device.close();
        }
      }
    }
  }

  /** Returns what the device finds for each set of each of these blocks. */
  private List<List<Map<String, Result>>> onDevice(
      int[] blocks, int blocksLeft, BlockFinisher local) {
    List<int[]> members =
        Arrays.stream(blocks)
            .flatMap(block -> Arrays.stream(places(block)))
            .mapToObj(this::members)
            .toList();
    List<Map<String, Result>> found =
        device.test(
            members,
            blocksLeft * perBlock,
            share -> {
              analysis.progress().poll();
              Arrays.stream(blocks).forEach(block -> local.advance(block, share));
            });
    List<List<Map<String, Result>>> byBlock = new ArrayList<>();
    int from = 0;
    for (int block : blocks) {
      int to = from + places(block).length;
      byBlock.add(found.subList(from, to));
      from = to;
    }
    return byBlock;
  }

  public BlockResults compute(int block, List<Map<String, Result>> known) {
    return compute(
        block, known, (stage, done, total) -> analysis.progress().poll(), BatchSource.LOCAL);
  }

  /** A set whose every result is known needs no matrix. */
  BlockResults compute(
      int block, List<Map<String, Result>> found, Progress draws, BatchSource source) {
    int[] places = places(block);
    List<Map<String, Result>> known =
        found.isEmpty() ? Collections.nCopies(places.length, Map.of()) : found;
    List<Data> data = new ArrayList<>();
    for (int i = 0; i < places.length; i++) {
      Slab values = values(places[i]);
      data.add(
          known.get(i).size() == plan.steps().size()
              ? new Data(values.samples(), values.features(), Map.of(), values)
              : FeaturePass.of(values, plan.needs(false), analysis.backend()));
    }
    List<List<Result>> results = analysis.run(data, known, Diagnostics.Depth.ROW, draws, source);
    BlockResults computed = new BlockResults();
    for (int i = 0; i < places.length; i++) {
      List<Result> own = withLoadings(members(places[i]), data.get(i).values(), results.get(i));
      computed.results().put(places[i], own.stream().map(result -> result.with(null)).toList());
      if (plan.inference().fwer()) {
        int[] counts = new int[own.size()];
        for (int m = 0; m < counts.length; m++) {
          DrawRanks ranks = own.get(m).ranks();
          if (ranks != null) {
            counts[m] = ranks.observed();
            computed.smallest().merge(own.get(m).method(), ranks, DrawRanks::min);
          }
        }
        computed.ranks().put(places[i], counts);
      }
    }
    return computed;
  }

  /** Tests one set again, keeping what a report draws. */
  Figures figures(int place) {
    Data data = FeaturePass.of(values(place), plan.needs(true), analysis.backend());
    List<Result> results = analysis.run(List.of(data), Diagnostics.Depth.FIGURES).get(0);
    return Figures.of(sets.sets().get(place).name(), data, plan.settings(), results);
  }

  private Slab values(int place) {
    Slab values = sets.values().select(members(place));
    Levels levels = plan.hypothesis().levels();
    return levels == null ? values : levels.apply(values);
  }

  /** Turns each direction into loadings, and lets go of it. */
  private List<Result> withLoadings(int[] members, Slab values, List<Result> results) {
    List<Result> loaded = new ArrayList<>();
    List<Loading> ofMeans = null;
    for (Result result : results) {
      double[] direction = result.diagnostics().direction();
      List<Loading> top = List.of();
      if (direction != null) {
        top = top(direction, members, values);
      } else if (result.tested()) {
        ofMeans =
            ofMeans != null
                ? ofMeans
                : top(Loadings.ofMeans(plan.hypothesis(), values), members, values);
        top = ofMeans;
      }
      loaded.add(result.withDiagnostics(result.diagnostics().withLoadings(top)));
    }
    return loaded;
  }

  private List<Loading> top(double[] direction, int[] members, Slab values) {
    Loadings loadings =
        new Loadings(
            direction, !plan.hypothesis().isOneSample(), plan.specification().topFeatures(), 0);
    loadings.add(values, k -> sets.featureIds().get(members[k]));
    return loadings.top();
  }
}
