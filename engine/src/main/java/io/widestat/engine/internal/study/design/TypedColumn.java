package io.widestat.engine.internal.study.design;

import static io.widestat.engine.internal.input.source.ReaderMessages.count;
import static io.widestat.engine.internal.input.source.ReaderMessages.quote;

import io.widestat.engine.internal.input.labels.Annotations;
import io.widestat.engine.internal.input.text.NumberParser;
import io.widestat.engine.internal.request.StudyOptions.DesignOptions;
import io.widestat.host.internal.data.OptionSpelling;
import io.widestat.host.internal.data.Refusal;
import io.widestat.host.internal.design.Covariate;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A covariate or a trait as the options give it, such as {@code dose} or {@code dose:numeric}.
 * Without a type, words are levels and numbers are amounts, and what could be either is refused.
 *
 * @param type {@code factor}, {@code numeric} or nothing
 */
public record TypedColumn(String name, String type, boolean trait) {
  /** From three to so many whole numbers may be batches as well as doses. */
  private static final int MOST_LEVELS = 10;

  /** No amount that repeats is so large, but the serial number of a chip is. */
  private static final double SERIAL_NUMBER = 1e6;

  private static final Pattern NAMED_LIKE_LEVELS =
      Pattern.compile(
          "(?i)(.*[ ._-])?(id|batch|donor|subject|patient|individual|mouse|animal|pair|family|litter|cage|plate|chip|lane|run|site|cent(er|re)|cluster)([ ._-]?(id|no|number|name))?");

  private static final Pattern NINES = Pattern.compile("(-9|-?9{2,})([.,]0*)?");
  private static final Pattern NUMBER = Pattern.compile("^[-+]?\\d+([.,]\\d+)?");
  private static final Pattern UNIT = Pattern.compile(" ?[\\p{L}%°][\\p{L}/^ .]*[23²³]?");

  /** Returns the covariates of a design, and last its trait. */
  public static List<TypedColumn> of(DesignOptions design) {
    return Stream.concat(
            design.covariates().stream().map(given -> of(given, false)),
            Stream.ofNullable(design.trait()).map(given -> of(given, true)))
        .toList();
  }

  static TypedColumn of(String given, boolean trait) {
    String name =
        given.strip().replaceFirst(trait ? "(?i):numeric$" : "(?i):(factor|numeric)$", "");
    String type = given.strip().substring(name.length()).replace(":", "");
    return new TypedColumn(name, type.toLowerCase(Locale.ROOT), trait);
  }

  String option() {
    return trait ? "trait" : "covariates";
  }

  /** Returns a value for every sample, with NaN where it is missing. */
  Covariate read(DesignColumns columns) {
    List<String> cells = columns.cells(name, option());
    Map<String, Integer> sizes = Annotations.sizes(cells);
    String unit = unit(sizes.keySet());
    if (type.isEmpty() && !trait && !unit.isEmpty()) {
      throw ambiguity("numbers with the unit " + quote(unit.strip()));
    }
    long numeric = sizes.keySet().stream().filter(NumberParser::looksNumeric).count();
    // A few words among many numbers are mistakes or codes, which must not turn ages into levels.
    boolean text = numeric < sizes.size() && (numeric < 3 || 2 * numeric <= sizes.size());
    if (type.equals("factor") || (type.isEmpty() && !trait && text)) {
      return new Covariate(name, levels(columns.labels(name, option())), true);
    }
    double[] values = numbers(cells, unit, columns.ids());
    double[] different =
        Arrays.stream(values).filter(Double::isFinite).sorted().distinct().toArray();
    if (type.isEmpty()) {
      checkCodes(sizes.keySet(), different, columns.first().plink());
    }
    if (type.isEmpty() && !trait && mayBeLevels(different, Set.copyOf(sizes.values()))) {
      throw ambiguity(different.length + " different whole numbers");
    }
    // Two values span the same model either way, and as levels they allow exact tests.
    return new Covariate(name, values, type.isEmpty() && !trait && different.length <= 2);
  }

  /** Returns the unit that follows three numbers or more, as in 34 y; or nothing. */
  private static String unit(Set<String> cells) {
    Map<String, Integer> uses = new HashMap<>();
    for (String cell : cells) {
      String rest = NUMBER.matcher(cell).replaceFirst("");
      if (!rest.equals(cell)
          && UNIT.matcher(rest).matches()
          && uses.merge(rest, 1, Integer::sum) == 3) {
        return rest;
      }
    }
    return "";
  }

  /** Returns whether rising numbers could name batches or subjects, given how often they occur. */
  private boolean mayBeLevels(double[] different, Set<Integer> frequencies) {
    int count = different.length;
    if (count <= 2 || Arrays.stream(different).anyMatch(value -> value != Math.rint(value))) {
      return false;
    }
    boolean repeated = !frequencies.equals(Set.of(1));
    boolean countsUp = different[0] == 1 && different[count - 1] == count;
    return count <= MOST_LEVELS
        || NAMED_LIKE_LEVELS.matcher(name).matches()
        || (repeated && (frequencies.size() == 1 || countsUp || different[0] >= SERIAL_NUMBER));
  }

  private Refusal ambiguity(String content) {
    return new Refusal(
        "{@option covariates}: %s holds %s, which may be levels or amounts; write %s:factor for levels such as batches, or %3$s:numeric for amounts such as doses"
            .formatted(quote(name), content, OptionSpelling.literal(name)));
  }

  /** Refuses a number such as −9 or 999 that is the only negative one, or far from all others. */
  private void checkCodes(Set<String> cells, double[] different, boolean plink) {
    if (plink && trait && cells.equals(Groups.PLINK_STATUS)) {
      throw new Refusal(
          "{@option trait}: %s holds 0, 1 and 2, and PLINK writes 0 for an unknown status; use %s and {@option compare 2,1}, or write %s:numeric if 0 is a value"
              .formatted(
                  quote(name), OptionSpelling.tag("group", name), OptionSpelling.literal(name)));
    }
    for (String cell : cells.stream().filter(NINES.asMatchPredicate()).toList()) {
      double code = Double.parseDouble(cell.replace(',', '.'));
      double[] rest = Arrays.stream(different).filter(value -> value != code).toArray();
      if (rest.length > 1) {
        double least = rest[0];
        double most = rest[rest.length - 1];
        if (code < 0
            ? least >= 0 || least - code > (most - least) / 2
            : code - most > (most - least) / 2) {
          throw new Refusal(
              "{@option %s}: %s holds %s, apart from its other values; add {@option na %3$s} if that means missing, or write %s:numeric if it is a value"
                  .formatted(option(), quote(name), cell, OptionSpelling.literal(name)));
        }
      }
    }
  }

  /** Numbers the labels as they first appear, with NaN for a missing one. */
  static double[] levels(List<String> cells) {
    Map<String, Integer> numbers = new HashMap<>();
    return cells.stream()
        .mapToDouble(
            cell ->
                Annotations.isMissing(cell)
                    ? Double.NaN
                    : numbers.computeIfAbsent(cell, key -> numbers.size()))
        .toArray();
  }

  private double[] numbers(List<String> written, String unit, List<String> ids) {
    List<String> cells =
        written.stream()
            .map(
                cell ->
                    cell.endsWith(unit) ? cell.substring(0, cell.length() - unit.length()) : cell)
            .toList();
    NumberParser parser = new NumberParser('\t');
    parser.learn(List.of(List.copyOf(Annotations.sizes(cells).keySet())));
    double[] values = new double[cells.size()];
    for (int i = 0; i < values.length; i++) {
      String cell = cells.get(i);
      values[i] = Annotations.isMissing(cell) ? Double.NaN : parser.parse(cell);
      if (Double.isInfinite(values[i])) {
        throw new Refusal(
            "{@option %s}: the column %s of the sample %s: %s; write a number, or NA for a missing value, or %s"
                .formatted(
                    option(),
                    quote(name),
                    quote(ids.get(i)),
                    parser.problem(cell).replaceFirst(";.*", ""),
                    trait ? "test levels with {@option group}" : "write " + name + ":factor"));
      }
    }
    return values;
  }
}
