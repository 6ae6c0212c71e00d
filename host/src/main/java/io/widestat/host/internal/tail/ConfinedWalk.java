package io.widestat.host.internal.tail;

import io.widestat.kernels.internal.draws.CounterRandom;
import java.util.function.Predicate;

/**
 * A walk within a part of the arrangements. A whole move of the free walk is reversible, so it is a
 * Metropolis proposal, to be undone if it ends outside.
 */
final class ConfinedWalk extends Walk {
  private final Walk free;
  private final Predicate<Particle> part;
  private final Particle before;

  /** Takes any particle of the part. */
  ConfinedWalk(Walk free, Predicate<Particle> part, Particle member) {
    super(free);
    this.free = free;
    this.part = part;
    before = member.duplicate();
  }

  @Override
  boolean admits(Particle particle) {
    return part.test(particle);
  }

  /** An undone move keeps its progress: longer moves would only be undone more often. */
  @Override
  double move(Particle particle, int proposals, double threshold, CounterRandom random) {
    before.copy(particle);
    double progress = free.move(particle, proposals, threshold, random);
    if (!admits(particle)) {
      particle.copy(before);
    }
    return progress;
  }

  @Override
  Particle start(byte[] labels) {
    return free.start(labels);
  }

  @Override
  double distance(Particle a, Particle b) {
    return free.distance(a, b);
  }
}
