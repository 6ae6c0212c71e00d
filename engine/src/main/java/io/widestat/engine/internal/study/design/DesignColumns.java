package io.widestat.engine.internal.study.design;

import io.widestat.engine.internal.input.labels.Annotations;
import io.widestat.engine.internal.input.labels.LabelFile;
import io.widestat.engine.internal.input.matrix.FileSamples;
import io.widestat.engine.internal.input.source.ReaderMessages;
import io.widestat.engine.internal.input.text.NumberParser;
import io.widestat.host.internal.data.Refusal;
import io.widestat.host.internal.design.Covariate;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The columns that options name, as labels or as numbers. They are looked for among the labels
 * first, then in the data file.
 *
 * @param first the labels or, without any, the same as {@code own}
 */
public record DesignColumns(FileSamples samples, Annotations first, Annotations own) {
  static final int LISTED = 12;

  /**
   * From three to so many whole numbers may be levels, such as batches, or amounts, such as doses.
   */
  private static final int MOST_LEVELS = 10;

  /** However many their numbers are, such columns are more likely levels than amounts. */
  private static final Pattern NAMED_LIKE_LEVELS =
      Pattern.compile(
          "(?i)(.*[ ._-])?(batch|donor|subject|patient|individual|mouse|animal|pair|family|plate|chip|lane|run|site|cent(er|re)|cluster)([ ._-]?(id|no|number))?");

  public static DesignColumns of(String file, FileSamples samples, @Nullable LabelFile labels) {
    Annotations own = Annotations.of(file, samples);
    return new DesignColumns(samples, labels == null ? own : labels.annotate(samples, file), own);
  }

  private @Nullable List<String> find(String name) {
    List<String> column = first.column(name);
    return column == null ? own.column(name) : column;
  }

  List<String> column(String name, String option) {
    List<String> column = find(name);
    if (column == null) {
      Set<String> known = new LinkedHashSet<>(first.columns().keySet());
      known.addAll(own.columns().keySet());
      String remedy =
          known.isEmpty()
              ? "give a sample sheet with --labels FILE"
              : "choose from " + ReaderMessages.some(known, LISTED);
      throw new Refusal(
          "%s: %s has no column %s that describes samples; %s"
              .formatted(option, first.file(), ReaderMessages.quote(name), remedy));
    }
    return column;
  }

  /** Returns some samples' cells of every column but these, which are named in lower case. */
  public Map<String, List<String>> besides(Set<String> names, int[] chosen) {
    Map<String, List<String>> others = new LinkedHashMap<>(own.columns());
    others.putAll(first.columns());
    List<String> groups = first.groups();
    others
        .entrySet()
        .removeIf(
            column ->
                names.contains(column.getKey().toLowerCase(Locale.ROOT))
                    || column.getValue().equals(groups));
    others.replaceAll(
        (name, cells) ->
            Arrays.stream(chosen)
                .mapToObj(i -> Annotations.isMissing(cells.get(i)) ? "" : cells.get(i))
                .toList());
    return others;
  }

  /** Splits a list of names at its commas, unless it is itself the name of a column. */
  List<String> names(@Nullable String list) {
    if (list == null || find(list) != null) {
      return list == null ? List.of() : List.of(list);
    }
    return Stream.of(list.split(",", -1)).map(String::strip).toList();
  }

  /** Returns the column's name in a covariate such as {@code dose:numeric}. */
  public static String withoutType(String covariate) {
    return covariate.strip().replaceFirst("(?i):(factor|numeric)$", "");
  }

  /** Returns a covariate of every sample, with NaN where it is missing. */
  Covariate covariate(String given) {
    String name = withoutType(given);
    String type = given.strip().substring(name.length()).toLowerCase(Locale.ROOT);
    List<String> cells = column(name, "--covariates");
    Set<String> distinct = Annotations.sizes(cells).keySet();
    long numeric = distinct.stream().filter(NumberParser::looksNumeric).count();
    // A few words among many numbers are mistakes or codes, which must not turn ages into levels.
    boolean text = numeric < distinct.size() && (numeric < 3 || 2 * numeric <= distinct.size());
    if (type.equals(":factor") || (type.isEmpty() && text)) {
      return new Covariate(name, levels(cells), true);
    }
    double[] values =
        numbers(name, "--covariates", type.isEmpty() ? ", or write " + name + ":factor" : "");
    double[] different = Arrays.stream(values).filter(Double::isFinite).distinct().toArray();
    if (type.isEmpty()
        && different.length > 2
        && (different.length <= MOST_LEVELS || NAMED_LIKE_LEVELS.matcher(name).matches())
        && Arrays.stream(different).allMatch(value -> value == Math.rint(value))) {
      throw new Refusal(
          "--covariates: %s holds %s different whole numbers, which may be levels or amounts; write %s:factor for levels such as batches, or %s:numeric for amounts such as doses"
              .formatted(ReaderMessages.quote(name), different.length, name, name));
    }
    // Two values span the same model either way, and as levels they allow exact tests.
    return new Covariate(name, values, type.isEmpty() && different.length <= 2);
  }

  /** Returns a trait of every sample, with NaN where it is missing. */
  Covariate trait(String name) {
    return new Covariate(name, numbers(name, "--trait", ", or test levels with --group"), false);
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

  private double[] numbers(String name, String option, String alternative) {
    List<String> cells = column(name, option);
    NumberParser parser = new NumberParser('\t');
    parser.learn(List.of(List.copyOf(Annotations.sizes(cells).keySet())));
    double[] values = new double[cells.size()];
    for (int i = 0; i < values.length; i++) {
      String cell = cells.get(i);
      values[i] = Annotations.isMissing(cell) ? Double.NaN : parser.parse(cell);
      if (Double.isInfinite(values[i])) {
        throw new Refusal(
            "%s: the column %s of the sample %s: %s; write a number, or NA for a missing value%s"
                .formatted(
                    option,
                    ReaderMessages.quote(name),
                    ReaderMessages.quote(samples.ids().get(i)),
                    parser.problem(cell).replaceFirst(";.*", ""),
                    alternative));
      }
    }
    return values;
  }
}
