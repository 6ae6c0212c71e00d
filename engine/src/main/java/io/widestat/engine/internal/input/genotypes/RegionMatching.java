package io.widestat.engine.internal.input.genotypes;

import io.widestat.engine.internal.input.genotypes.Regions.Interval;
import io.widestat.engine.internal.input.source.ReaderMessages;
import io.widestat.engine.internal.input.text.NumberParser;
import io.widestat.host.internal.data.Refusal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** Finds the variants of each interval in one pass over variants in any order. */
public final class RegionMatching {
  /** PLINK numbers the other human chromosomes on from the autosomes. */
  private static final int AUTOSOMES = 22;

  private static final Map<String, String> PLINK_CODES =
      Map.of("23", "X", "24", "Y", "25", "X", "26", "MT");

  private record Variant(long basePair, int index) {}

  private static final Comparator<Variant> ORDER =
      Comparator.comparingLong(Variant::basePair).thenComparingInt(Variant::index);

  private static final class Chromosome {
    /** The last base by the first, of stretches that do not overlap. */
    final TreeMap<Long, Long> covered = new TreeMap<>();

    final List<Variant> variants = new ArrayList<>();
  }

  private final Regions regions;
  private final int window;
  private final Map<String, Chromosome> byKey = new HashMap<>();
  private final Map<String, Chromosome> bySpelling = new LinkedHashMap<>();
  private final boolean mayBeHuman;
  private int kept;

  /** Starts a pass in which each interval reaches {@code window} bases further on both sides. */
  public RegionMatching(Regions regions, int window) {
    this.regions = regions;
    this.window = window;
    List<Interval> sorted = new ArrayList<>(regions.intervals());
    sorted.sort(Comparator.comparingLong(Interval::first));
    for (Interval interval : sorted) {
      TreeMap<Long, Long> covered = chromosome(interval).covered;
      Map.Entry<Long, Long> last = covered.lastEntry();
      boolean joins = last != null && last.getValue() >= first(interval);
      covered.merge(joins ? covered.lastKey() : first(interval), last(interval), Math::max);
    }
    mayBeHuman =
        byKey.keySet().stream()
            .noneMatch(key -> NumberParser.isWhole(key) && Long.parseLong(key) > AUTOSOMES);
  }

  private long first(Interval interval) {
    return Math.max(1, interval.first() - window);
  }

  private long last(Interval interval) {
    return interval.last() + window;
  }

  private Chromosome chromosome(Interval interval) {
    return byKey.computeIfAbsent(key(interval.chromosome()), key -> new Chromosome());
  }

  /** Returns one spelling for chr1, Chr01 and 1, for M and MT, and for the parts of X. */
  private static String key(String chromosome) {
    String upper = chromosome.toUpperCase(Locale.ROOT);
    String key = upper.startsWith("CHR") ? upper.substring(3) : upper;
    return switch (key) {
      case "M" -> "MT";
      case "XY", "PAR1", "PAR2" -> "X";
      default -> NumberParser.isWhole(key) ? Long.toString(Long.parseLong(key)) : key;
    };
  }

  /** Returns whether some interval holds a variant. Those that are held are numbered from 0. */
  public boolean add(String chromosome, long basePair) {
    Chromosome own = bySpelling.computeIfAbsent(chromosome, this::ofData);
    Map.Entry<Long, Long> stretch = own.covered.floorEntry(basePair);
    if (stretch == null || stretch.getValue() < basePair) {
      return false;
    }
    own.variants.add(new Variant(basePair, kept++));
    return true;
  }

  private Chromosome ofData(String spelling) {
    String key = key(spelling);
    String human = PLINK_CODES.get(spelling);
    if (human != null && mayBeHuman && byKey.containsKey(human)) {
      key = human;
      messages()
          .note(
              "chromosome %s of the data is taken for %s, as PLINK numbers those of humans"
                  .formatted(spelling, human));
    }
    return byKey.computeIfAbsent(key, unknown -> new Chromosome());
  }

  /** Ends the pass, and returns the variants of each interval. */
  public int[][] finish() {
    byKey.values().forEach(own -> own.variants.sort(ORDER));
    int[][] variantsOf = new int[regions.intervals().size()][];
    for (int m = 0; m < variantsOf.length; m++) {
      Interval interval = regions.intervals().get(m);
      List<Variant> variants = chromosome(interval).variants;
      int from = countBelow(variants, first(interval));
      variantsOf[m] = new int[Math.max(0, countBelow(variants, last(interval) + 1) - from)];
      Arrays.setAll(variantsOf[m], k -> variants.get(from + k).index());
    }
    return variantsOf;
  }

  private static int countBelow(List<Variant> sorted, long basePair) {
    return ~Collections.binarySearch(sorted, new Variant(basePair, -1), ORDER);
  }

  /** Describes the overlap with so many variants, and refuses if there is none. */
  public String checkOverlap(String data, long variants) {
    String overlap =
        "%s of the %s of %s lie in the regions of %s"
            .formatted(
                kept, ReaderMessages.count(variants, "variant"), data, regions.sets().name());
    if (kept == 0) {
      List<String> own = regions.intervals().stream().map(Interval::chromosome).distinct().toList();
      throw new Refusal(
          "%s; their chromosomes are %s and %s, so check that both files have the same names and genome build"
              .formatted(
                  overlap, ReaderMessages.some(bySpelling.keySet()), ReaderMessages.some(own)));
    }
    List<String> unknown =
        bySpelling.entrySet().stream()
            .filter(entry -> entry.getValue().covered.isEmpty())
            .map(Map.Entry::getKey)
            .toList();
    messages()
        .note(
            overlap
                + (unknown.isEmpty()
                    ? ""
                    : ", which has none on the chromosomes " + ReaderMessages.some(unknown)));
    return overlap;
  }

  private ReaderMessages messages() {
    return regions.sets().messages();
  }
}
