package io.widestat.kernels.internal.draws;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Permutes the group labels within strata.
 *
 * @param background each sample's stratum's commonest label, over which a draw scatters the others
 */
public record Relabel(List<Stratum> strata, byte[] background) implements Randomisation.OfLabels {
  /**
   * Samples that exchange labels.
   *
   * @param sizes of the groups within it
   * @param scattered its labels other than the commonest, in their observed order
   */
  public record Stratum(int[] samples, int[] sizes, byte[] scattered, long arrangements)
      implements Serializable {}

  /** Takes the observed labels, and the samples of each stratum. */
  public static Relabel of(byte[] labels, int groups, List<int[]> strata) {
    byte[] background = new byte[labels.length];
    List<Stratum> all = new ArrayList<>();
    for (int[] samples : strata) {
      int[] sizes = new int[groups];
      long ways = 1;
      for (int i = 0; i < samples.length; i++) {
        int size = ++sizes[labels[samples[i]]];
        // The multinomial coefficient of a growing list never falls, so saturation is final.
        ways = ways == TOO_MANY ? ways : Math.min(TOO_MANY, ways * (i + 1) / size);
      }
      // A tie goes to the group that comes first in the stratum, so renumbering changes no draw.
      byte commonest = labels[samples[0]];
      for (int sample : samples) {
        commonest = sizes[labels[sample]] > sizes[commonest] ? labels[sample] : commonest;
      }
      byte[] scattered = new byte[samples.length - sizes[commonest]];
      int next = 0;
      for (int sample : samples) {
        background[sample] = commonest;
        if (labels[sample] != commonest) {
          scattered[next++] = labels[sample];
        }
      }
      all.add(new Stratum(samples, sizes, scattered, ways));
    }
    return new Relabel(List.copyOf(all), background);
  }

  @Override
  public int samples() {
    return background.length;
  }

  @Override
  public long arrangements() {
    long product = 1;
    for (Stratum stratum : strata) {
      product = Math.min(TOO_MANY, product * stratum.arrangements);
    }
    return product;
  }

  @Override
  public List<int[]> blocks() {
    return strata.stream().map(Stratum::samples).toList();
  }

  /** Whole groups can be exchanged if they are equally large in every stratum. */
  @Override
  public double symmetries() {
    double symmetries = 1;
    for (int group = 1; group < strata.get(0).sizes.length; group++) {
      int later = group;
      symmetries *= IntStream.rangeClosed(0, group).filter(g -> equallyLarge(g, later)).count();
    }
    return symmetries;
  }

  private boolean equallyLarge(int first, int second) {
    return strata.stream().allMatch(stratum -> stratum.sizes[first] == stratum.sizes[second]);
  }

  /** Of the w ways to label r samples, w × left[g] / r start with group g. */
  @Override
  public void arrangement(long index, byte[] labels, int start) {
    long later = index;
    for (Stratum stratum : strata) {
      int[] left = stratum.sizes.clone();
      long ways = stratum.arrangements;
      long rank = later % ways;
      later /= ways;
      for (int i = 0; i < stratum.samples.length; i++) {
        int remaining = stratum.samples.length - i;
        int group = 0;
        while (rank >= ways * left[group] / remaining) {
          rank -= ways * left[group++] / remaining;
        }
        ways = ways * left[group]-- / remaining;
        labels[start + stratum.samples[i]] = (byte) group;
      }
    }
  }

  @Override
  public void draw(CounterRandom random, byte[] labels, int start) {
    System.arraycopy(background, 0, labels, start, background.length);
    for (Stratum stratum : strata) {
      int[] free = stratum.samples.clone();
      int left = free.length;
      for (byte label : stratum.scattered) {
        int pick = random.nextInt(left--);
        labels[start + free[pick]] = label;
        free[pick] = free[left];
      }
    }
  }
}
