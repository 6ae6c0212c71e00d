package io.widestat.host.internal.device;

import io.widestat.kernels.internal.Backend;
import io.widestat.kernels.internal.BatchEvaluator;
import io.widestat.kernels.internal.DirectionProblem;
import io.widestat.kernels.internal.Fold;
import io.widestat.kernels.internal.PairwiseFunction;
import io.widestat.kernels.internal.QuadraticForm;
import io.widestat.kernels.internal.SetCounter;
import io.widestat.kernels.internal.SetStatistic;
import io.widestat.kernels.internal.VectorForm;
import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.arrays.Slab;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Several GPUs as one backend. Each operation runs whole on one of them, and the sets of a screen
 * go to whichever has the fewest jobs.
 */
final class SeveralCards implements Backend {
  private final List<Backend> cards;
  private final AtomicInteger turn = new AtomicInteger();

  SeveralCards(List<Backend> cards) {
    this.cards = List.copyOf(cards);
  }

  /** Returns a name such as cuda:0,1. */
  @Override
  public String id() {
    return cards.stream()
        .map(Backend::id)
        .reduce((a, b) -> a + b.replaceFirst(".*:", ","))
        .orElseThrow();
  }

  private Backend next() {
    return cards.get(Math.floorMod(turn.getAndIncrement(), cards.size()));
  }

  @Override
  public Fold fold(int samples, List<PairwiseFunction> functions) {
    return next().fold(samples, functions);
  }

  @Override
  public Fold accurateFold(int samples, List<PairwiseFunction> functions) {
    return next().accurateFold(samples, functions);
  }

  @Override
  public void multiply(Matrix a, boolean transposeA, Matrix b, boolean transposeB, Matrix c) {
    next().multiply(a, transposeA, b, transposeB, c);
  }

  @Override
  public BatchEvaluator quadraticForms(List<QuadraticForm> forms) {
    return next().quadraticForms(forms);
  }

  @Override
  public BatchEvaluator vectorForms(List<VectorForm> forms) {
    return next().vectorForms(forms);
  }

  @Override
  public boolean supports(DirectionProblem.Direction direction) {
    return cards.get(0).supports(direction);
  }

  @Override
  public BatchEvaluator directions(List<DirectionProblem> problems) {
    return next().directions(problems);
  }

  @Override
  public SetCounter setCounter(Slab features) {
    List<SetCounter> counters = cards.stream().map(card -> card.setCounter(features)).toList();
    int[] jobs = new int[counters.size()];
    return new SetCounter() {
      @Override
      public boolean takes(SetStatistic statistic, double draws) {
        return counters.stream().allMatch(counter -> counter.takes(statistic, draws));
      }

      @Override
      public List<@Nullable SetCounts> count(SetJob job) {
        int card = Math.floorMod(turn.getAndIncrement(), jobs.length);
        synchronized (jobs) {
          for (int other = 0; other < jobs.length; other++) {
            card = jobs[other] < jobs[card] ? other : card;
          }
          jobs[card]++;
        }
        try {
          return counters.get(card).count(job);
        } finally {
          synchronized (jobs) {
            jobs[card]--;
          }
        }
      }

      @Override
      public int lanes() {
        return counters.stream().mapToInt(SetCounter::lanes).sum();
      }

      @Override
      public void close() {
        counters.forEach(SetCounter::close);
      }
    };
  }

  @Override
  public void close() {
    cards.forEach(Backend::close);
  }
}
