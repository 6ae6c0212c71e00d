package io.widestat.host.internal.methods.interdirection;

import io.widestat.host.internal.data.Memory;
import io.widestat.kernels.internal.draws.CounterRandom;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Which subsets of k out of n samples span hyperplanes. They depend on the seed, and on nothing in
 * the data.
 *
 * @param wanted how many; if there are no more subsets than that, each is taken once
 */
public record HyperplaneSubsets(int samples, int size, int wanted, Scheme scheme, long seed) {
  /** As {@code wanted}: the complete design. */
  public static final int ALL = Integer.MAX_VALUE;

  /** The most hyperplanes. */
  public static final int LIMIT = 10_000_000;

  /** The most operations on them: about an hour of one core. */
  private static final double LARGEST_COST = 1e14;

  /** The subsets that are held at a time. */
  private static final int ROUND = 4096;

  /** How an incomplete design is drawn. */
  public enum Scheme {
    REPLACEMENT,
    DISTINCT,
    BALANCED
  }

  /** Returns C(n, k), exactly while it is below the limit. */
  private double possible() {
    double count = 1;
    for (int i = 0; i < Math.min(size, samples - size); i++) {
      count = Math.rint(count * (samples - i) / (i + 1));
    }
    return count;
  }

  boolean complete() {
    return wanted == ALL || possible() <= wanted;
  }

  /** Returns their number, which may be astronomical unless there is no {@link #obstacle}. */
  public double count() {
    return complete() ? possible() : wanted;
  }

  /** Refuses a design that is too large, at this cost per subset. */
  Optional<String> obstacle(double cost, String remedy) {
    if (count() > LIMIT || count() * cost > LARGEST_COST) {
      long most = (long) Math.min(LIMIT, LARGEST_COST / cost);
      return Optional.of(
          String.format(
              Locale.ROOT,
              "there are %s hyperplanes through %d of %d samples, and at this size the limit is %d; %s",
              count() < 1e15 ? String.valueOf((long) count()) : "more than 10^15",
              size,
              samples,
              most,
              remedy));
    }
    if (scheme == Scheme.DISTINCT && !complete()) {
      return Memory.shortage(count() * (100 + samples / 8.0), "a design of distinct hyperplanes");
    }
    return Optional.empty();
  }

  /** Receives some subsets, of which the first has this number in the design. */
  interface Round {
    void accept(int first, List<int[]> subsets);
  }

  /** Hands out all subsets, in order. */
  void forEach(Round round) {
    Supplier<int[]> source = complete() ? lexicographic() : drawn();
    int count = (int) count();
    for (int first = 0; first < count; first += ROUND) {
      List<int[]> subsets = new ArrayList<>();
      for (int i = first; i < Math.min(count, first + ROUND); i++) {
        subsets.add(source.get());
      }
      round.accept(first, subsets);
    }
  }

  private Supplier<int[]> lexicographic() {
    int[] next = IntStream.range(0, size).toArray();
    return () -> {
      int[] subset = next.clone();
      int place = size - 1;
      while (place >= 0 && next[place] == samples - size + place) {
        place--;
      }
      for (int k = place; k >= 0 && k < size; k++) {
        next[k] = subset[place] + 1 + k - place;
      }
      return subset;
    };
  }

  private Supplier<int[]> drawn() {
    // The size tells the design of the angles from that of the ranks, which must be independent.
    CounterRandom random = new CounterRandom(seed, "hyperplanes", size);
    Deck deck = new Deck(samples, random);
    Set<BitSet> seen = new HashSet<>();
    return () -> {
      BitSet subset;
      do {
        if (scheme != Scheme.BALANCED) {
          deck.gather();
        }
        subset = deck.deal(size);
      } while (scheme == Scheme.DISTINCT && !seen.add(subset));
      return subset.stream().toArray();
    };
  }

  /** Deals every sample once before any is dealt again. */
  private static final class Deck {
    private final int[] cards;
    private final CounterRandom random;
    private int left;

    Deck(int samples, CounterRandom random) {
      cards = IntStream.range(0, samples).toArray();
      this.random = random;
    }

    void gather() {
      left = cards.length;
    }

    BitSet deal(int size) {
      BitSet hand = new BitSet();
      int dealt = 0;
      while (dealt < size) {
        if (left == 0) {
          gather();
        }
        int place = random.nextInt(left);
        int card = cards[place];
        // A hand that runs into a fresh deck may meet a card that it holds, which stays in the
        // deck.
        if (!hand.get(card)) {
          hand.set(card);
          cards[place] = cards[--left];
          cards[left] = card;
          dealt++;
        }
      }
      return hand;
    }
  }
}
