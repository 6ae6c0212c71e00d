package io.widestat.host.internal.tail;

import io.widestat.kernels.internal.draws.CounterRandom;
import io.widestat.kernels.internal.draws.Randomisation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Looks for clusters of extreme arrangements, other than that of the observed labels, that a run
 * may have lost or come upon too late. Greedy ascent finds a cluster by the size of its basin,
 * however rare it is at a level.
 *
 * <p>Most do not matter. One that is like the observed labels', as a mirror image is, is lost only
 * by chance, which the variance allows for. One that was rare at some level can have caught up only
 * if its probability falls more slowly above that, and so its mean excess over those levels is
 * larger. The search is a heuristic: it can miss a small basin, or a small difference of excess.
 */
record ClusterSearch(
    Walk walk,
    Randomisation.OfLabels randomisation,
    double cutoff,
    CounterRandom random,
    Runnable poll) {
  private static final int FREE_ASCENTS = 4;

  /** Outliers draw most free ascents towards the observed labels, so these may not go that way. */
  private static final int CONFINED_ASCENTS = 8;

  /** The run's own survivors that are examined too. */
  private static final int SURVIVORS = 2;

  /** An ascent ends after so many proposals a sample without a rise. */
  private static final int PATIENCE = 50;

  /** The moves in which a particle forgets how it came to a level. */
  private static final int BURN_IN = 6;

  /** The moves that measure a mean excess, to about a quarter. */
  private static final int MOVES = 32;

  /** The particles over which the excess of a standard is averaged. */
  private static final int CONTROLS = 4;

  /** Where the excess is measured, as shares of the levels. */
  private static final double[] HEIGHTS = {1, 0.85, 0.7, 0.55};

  /** A ratio of mean excesses that like clusters seldom show. */
  private static final double LARGER = 1.4;

  /** Within this multiple of the distance that a particle strays, another shares its cluster. */
  private static final double NEAR = 2;

  private record Cluster(Particle member, double excessRatio) {}

  /** Returns a member of each such cluster, in the last level; the largest excess comes first. */
  List<Particle> find(Particle observed, List<Level> levels, List<Particle> survivors) {
    List<Particle> members = distinct(observed, candidates(observed, survivors), levels);
    // A short measurement clears most like clusters, and a long one the rest.
    List<Particle> suspect = withLargerExcess(members, observed, survivors, levels, MOVES);
    return withLargerExcess(suspect, observed, survivors, levels, 4 * MOVES);
  }

  private List<Particle> candidates(Particle observed, List<Particle> survivors) {
    List<Particle> candidates = new ArrayList<>();
    spaced(survivors, SURVIVORS).forEach(survivor -> candidates.add(survivor.duplicate()));
    for (int ascent = 0; ascent < CONFINED_ASCENTS + FREE_ASCENTS; ascent++) {
      poll.run();
      Particle particle = walk.draw(randomisation, random);
      if (ascent < CONFINED_ASCENTS) {
        double most = alignment(particle, observed);
        ascend(particle, new ConfinedWalk(walk, p -> alignment(p, observed) <= most, particle));
      }
      if (ascend(particle, walk)) {
        candidates.add(particle);
      }
    }
    return candidates;
  }

  private static List<Particle> spaced(List<Particle> particles, int count) {
    return IntStream.range(0, count)
        .mapToObj(i -> particles.get((2 * i + 1) * particles.size() / (2 * count)))
        .toList();
  }

  /** Walks each in the last level, and keeps those then near neither the observed nor another. */
  private List<Particle> distinct(
      Particle observed, List<Particle> candidates, List<Level> levels) {
    Level top = levels.get(levels.size() - 1);
    List<Particle> known = new ArrayList<>(List.of(observed));
    for (Particle particle : candidates) {
      burnIn(particle, top);
      Particle start = particle.duplicate();
      double near = NEAR * mean(particle, top, BURN_IN, p -> walk.distance(p, start));
      if (known.stream().noneMatch(other -> walk.distance(particle, other) <= near)) {
        known.add(particle);
      }
    }
    return known.subList(1, known.size());
  }

  /** Either the observed labels' cluster or the survivors' may be the one that led the climb. */
  private List<Particle> withLargerExcess(
      List<Particle> members,
      Particle observed,
      List<Particle> survivors,
      List<Level> levels,
      int moves) {
    if (members.isEmpty()) {
      return members;
    }
    double[] usual = excesses(Collections.nCopies(CONTROLS, observed), levels, moves / 2);
    double[] survived = excesses(spaced(survivors, CONTROLS), levels, moves / 2);
    Arrays.setAll(usual, h -> Math.min(usual[h], survived[h]));
    List<Cluster> clusters = new ArrayList<>();
    for (Particle member : members) {
      double[] own = excesses(List.of(member), levels, moves);
      double ratio = 0;
      for (int h = 0; h < HEIGHTS.length; h++) {
        ratio = Math.max(ratio, own[h] > usual[h] ? own[h] / usual[h] : 0);
      }
      clusters.add(new Cluster(member, ratio));
    }
    return clusters.stream()
        .filter(cluster -> cluster.excessRatio > LARGER)
        .sorted(Comparator.comparingDouble(cluster -> -cluster.excessRatio))
        .map(Cluster::member)
        .toList();
  }

  /** Returns twice the form's inner product with the observed labels, up to a constant. */
  private double alignment(Particle particle, Particle observed) {
    return particle.value - walk.distance(particle, observed);
  }

  /** Takes the moves that do not lower the value, and returns whether they reached the cutoff. */
  private boolean ascend(Particle particle, Walk within) {
    int samples = particle.labels.length;
    int proposals = 1;
    for (int failed = 0; particle.value < cutoff && failed < PATIENCE * samples; ) {
      double from = particle.value;
      boolean moved = within.move(particle, proposals, from, random) >= 1;
      // An undone move took a pass over the samples.
      failed = walk.differ(particle.value, from) ? 0 : failed + (moved ? samples : proposals);
      // About one proposal of a move should succeed, for a confined move is undone as a whole.
      proposals = moved ? (proposals + 1) / 2 : Math.min(samples, 2 * proposals);
    }
    return particle.value >= cutoff;
  }

  /** Returns the mean excess at each of the heights, of copies that walk down from the top. */
  private double[] excesses(List<Particle> particles, List<Level> levels, int moves) {
    double[] excesses = new double[HEIGHTS.length];
    for (Particle particle : particles) {
      poll.run();
      Particle copy = particle.duplicate();
      for (int h = 0; h < HEIGHTS.length; h++) {
        Level level = levels.get((int) (HEIGHTS[h] * (levels.size() - 1)));
        burnIn(copy, level);
        excesses[h] += mean(copy, level, moves, p -> p.value - level.lower()) / particles.size();
      }
    }
    return excesses;
  }

  /** Moves a particle within a level, and returns the mean of a measure after each move. */
  private double mean(
      Particle particle, Level level, int moves, ToDoubleFunction<Particle> measure) {
    double sum = 0;
    for (int move = 0; move < moves; move++) {
      walk.move(particle, level.proposals(), level.lower(), random);
      sum += measure.applyAsDouble(particle);
    }
    return sum / moves;
  }

  private void burnIn(Particle particle, Level level) {
    mean(particle, level, BURN_IN, p -> 0);
  }
}
