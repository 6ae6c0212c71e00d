package io.widestat.engine.internal.input.table;

import io.widestat.engine.internal.input.matrix.Exclusions;
import io.widestat.engine.internal.input.matrix.ReadingHints;
import io.widestat.engine.internal.input.source.ReaderMessages;
import io.widestat.engine.internal.input.text.ColumnNames;
import io.widestat.engine.internal.input.text.NumberParser;
import io.widestat.engine.internal.input.text.TextFile;
import io.widestat.host.internal.data.OptionSpelling;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Decides which lines of a table are data, from their names and whether each holds text. A line is
 * a row or a column: the rules are the same for both. docs/input.md states them.
 *
 * <p>A reader passes its columns through {@link #columns} and its rows through {@link #excludes},
 * takes out the ids, and asks for the {@link #samples} of one side and the {@link #features} of the
 * other. What is in doubt is {@linkplain ReaderMessages#doubt refused}.
 */
final class TableRules {
  /** So many names in one style make a name in another stand out. */
  private static final int FEW_SAMPLES = 4;

  private static final int FEW_FEATURES = 10;

  /**
   * A row or a column.
   *
   * @param place among the lines of its side, from 0
   */
  record Line(int place, String name, boolean text) {}

  private final TextFile file;
  private final ReadingHints hints;

  private final Exclusions exclusions;
  private final boolean declared;

  /** Rules for one reading of a file. Where a format has declared its data, names do not count. */
  TableRules(TextFile file, ReadingHints hints, boolean declared) {
    this.file = file;
    this.hints = hints;

    this.declared = declared;
    exclusions = new Exclusions(file.name(), hints.reading().exclude());
  }

  /** Returns the user's exclusions, of which the columns have the first choice. */
  Exclusions exclusions() {
    return exclusions;
  }

  /** Returns the columns that are not excluded. A pattern spares the ids and the design. */
  List<Line> columns(List<Line> all) {
    String id = hints.reading().idColumn();
    IntPredicate spared =
        c ->
            (c == 0 && all.get(c).text)
                || hints.holdsLabels(all.get(c).name)
                || all.get(c).name.equalsIgnoreCase(id);
    BitSet excluded = exclusions.takeFrom(names(all), true, spared);
    return only(all, column -> !excluded.get(column.place));
  }

  /** Returns whether a row is excluded. */
  boolean excludes(String name) {
    return exclusions.excludes(name) && !hints.holdsLabels(name);
  }

  /** Returns whether a line is a feature, unless {@link #features} finds it in doubt. */
  boolean isFeature(Line line) {
    String name = line.name;
    if (isOrdinary(line)) {
      return true;
    }
    if (line.text || ColumnNames.countsUnassignedReads(name)) {
      return false;
    }
    return declared
        || (!hints.holdsLabels(name) && (!ColumnNames.describesSamples(name) || isWanted(name)));
  }

  /** Returns whether a line is a feature about which there is nothing to say, as nearly all are. */
  boolean isOrdinary(Line line) {
    return !line.text && ColumnNames.isOrdinary(line.name) && !hints.holdsLabels(line.name);
  }

  boolean isWanted(String feature) {
    return exclusions.keeps(feature) || hints.isFeature().test(feature);
  }

  /** Returns whether the name of a feature is in doubt, wherever it stands. */
  static boolean isAmbiguous(Line line) {
    return !ColumnNames.isOrdinary(line.name)
        && (ColumnNames.mayDescribeSamples(line.name) || isCommentedOut(line));
  }

  private static boolean isCommentedOut(Line line) {
    return line.name.startsWith("#") && !NumberParser.isMissing(line.name);
  }

  /** Returns the features. The other lines describe the samples. */
  List<Line> features(List<Line> lines) {
    List<Line> data = only(lines, this::isFeature);
    List<Line> doubts = only(data, TableRules::isAmbiguous);
    doubts.addAll(apart(lines, data));
    doubts.addAll(oddAtEnds(data, FEW_FEATURES, TableRules::isCode));
    if (data.size() < FEW_FEATURES) {
      // Among a few clinical measurements, age may well be one.
      doubts.addAll(only(lines, l -> l.name.equalsIgnoreCase("age") && !l.text));
    }
    doubts.removeIf(line -> isWanted(line.name) || hints.holdsLabels(line.name));
    report(lines, data, "features", names(inOrder(doubts)));
    return data;
  }

  /** Returns whether a name leaves its line to be a sample. */
  boolean maybeSample(Line line) {
    String name = line.name;
    return hints.isSample().test(name)
        ? !(line.text && ColumnNames.isId(name))
        : !line.text
            && (declared
                || exclusions.keeps(name)
                || !(hints.holdsLabels(name) || ColumnNames.describesFeatures(name)));
  }

  /**
   * Returns the samples, named as in the sheet. Those that a sheet does not list are among them if
   * they could be samples, so that the join can say which it leaves out; a reader must not refuse
   * their cells.
   */
  List<Line> samples(List<Line> lines) {
    List<Line> data = only(lines, this::maybeSample);
    if (listsAny(data)) {
      Set<String> seen = new HashSet<>(Set.of(""));
      data.removeIf(line -> !hints.isSample().test(line.name) && !seen.add(line.name));
      report(lines, data, "samples", List.of());
      return data;
    }
    List<List<Line>> measures = declared ? List.of() : bySheet(data);
    if (!measures.isEmpty()) {
      List<Line> others = measures.stream().skip(1).flatMap(List::stream).toList();
      if (!others.isEmpty()) {
        file.doubt(
            "it is in doubt which measure of the samples is meant, as there are %s; keep one, as with %s"
                .formatted(
                    ReaderMessages.some(measures.stream().map(m -> m.get(0).name).toList()),
                    exclusion(patterns(others, lines), "")));
      }
      report(lines, measures.get(0), "samples", List.of());
      return measures.get(0).stream()
          .map(line -> new Line(line.place, idInSheet(line.name), false))
          .toList();
    }
    List<Line> doubts = furtherMeasures(data);
    doubts.addAll(apart(lines, data));
    doubts.addAll(oddAtEnds(data, FEW_SAMPLES, TableRules::isCode));
    doubts.addAll(oddAtEnds(data, FEW_SAMPLES, line -> ColumnNames.hasDigit(line.name)));
    doubts.addAll(only(data, TableRules::isCommentedOut));
    if (names(lines).stream().anyMatch(ColumnNames::isStatistic)) {
      doubts.addAll(only(data, line -> ColumnNames.isShortStatistic(line.name)));
    }
    doubts.removeIf(line -> exclusions.keeps(line.name) || hints.labelCount() == data.size());
    report(lines, data, "samples", patterns(inOrder(doubts), lines));
    return data;
  }

  /** Returns whether the sheet lists any of these lines, so that it decides the samples. */
  boolean listsAny(List<Line> lines) {
    return names(lines).stream().anyMatch(hints.isSample());
  }

  /** Returns the samples whose cells must be numbers: those that the sheet lists, or else all. */
  List<Line> required(List<Line> samples) {
    List<Line> listed = only(samples, line -> hints.isSample().test(line.name));
    return listed.isEmpty() ? samples : listed;
  }

  /** Returns the lines that are named by an id of the sheet and more words, by those words. */
  private List<List<Line>> bySheet(List<Line> data) {
    Map<String, List<Line>> byRest = new LinkedHashMap<>();
    for (Line line : data) {
      String id = idInSheet(line.name);
      if (!id.isEmpty()) {
        String rest = line.name.replaceFirst(Pattern.quote(id), "");
        byRest.computeIfAbsent(rest, unused -> new ArrayList<>()).add(line);
      }
    }
    return byRest.values().stream().filter(lines -> lines.size() > 1).toList();
  }

  /** Returns the longest id of the sheet that starts or ends a name: s1 in "s1 Peak area". */
  String idInSheet(String name) {
    String id = "";
    for (int cut = 1; cut < name.length() - 1; cut++) {
      if (Character.isLetterOrDigit(name.charAt(cut))) {
        continue;
      }
      for (String part : List.of(name.substring(0, cut), name.substring(cut + 1))) {
        // The 1 of ctl_1 would match any sheet that numbers its rows.
        if (part.length() > id.length()
            && hints.isSample().test(part)
            && !(NumberParser.isWhole(part) && ColumnNames.measureWords(name, true).isEmpty())) {
          id = part;
        }
      }
    }
    return id;
  }

  /** Returns the lines whose names repeat an earlier one but for a measure: s1_tpm after s1. */
  private static List<Line> furtherMeasures(List<Line> data) {
    Map<List<String>, List<String>> measures = new HashMap<>();
    return only(
        data,
        line -> {
          List<String> measure = ColumnNames.measureWords(line.name, true);
          List<String> sample = ColumnNames.measureWords(line.name, false);
          return !measures.computeIfAbsent(sample, unused -> measure).equals(measure);
        });
  }

  /** Returns the lines that text parts from the longest run of data, unless named like it. */
  private static List<Line> apart(List<Line> lines, List<Line> data) {
    BitSet numbers = places(data);
    List<Line> run = new ArrayList<>();
    List<Line> longest = run;
    for (Line line : lines) {
      if (numbers.get(line.place)) {
        run.add(line);
        longest = run.size() > longest.size() ? run : longest;
      } else if (line.text) {
        run = new ArrayList<>();
      }
    }
    if (longest.size() == data.size()) {
      return List.of();
    }
    Set<String> stems = longest.stream().map(TableRules::stem).collect(Collectors.toSet());
    return only(data, line -> !stems.contains(stem(line)));
  }

  private static String stem(Line line) {
    return line.name.replaceFirst("\\d.*", "0");
  }

  /** Returns whether a name has a digit or is in capitals, as accessions and symbols are. */
  private static boolean isCode(Line line) {
    return ColumnNames.hasDigit(line.name) || line.name.equals(line.name.toUpperCase(Locale.ROOT));
  }

  /** Returns the lines at either end that lack a style which enough lines between them all have. */
  private static List<Line> oddAtEnds(List<Line> data, int fewest, Predicate<Line> style) {
    List<Line> styled = only(data, style);
    int count = styled.size();
    if (count < Math.max(fewest, data.size() - count)) {
      return List.of();
    }
    List<Line> odd = only(data, style.negate());
    int first = styled.get(0).place;
    int last = styled.get(count - 1).place;
    return odd.stream().anyMatch(line -> line.place > first && line.place < last) ? List.of() : odd;
  }

  /** Returns entries that exclude just these lines: a pattern for each measure, or their names. */
  private static List<String> patterns(List<Line> doubts, List<Line> all) {
    Map<List<String>, List<String>> byMeasure = new LinkedHashMap<>();
    for (String name : names(doubts)) {
      byMeasure
          .computeIfAbsent(ColumnNames.measureWords(name, true), m -> new ArrayList<>())
          .add(name);
    }
    List<String> entries = new ArrayList<>();
    for (List<String> names : byMeasure.values()) {
      String pattern = names.get(0);
      for (String word : pattern.split("[^\\p{L}\\p{N}]+", -1)) {
        boolean shared = names.stream().allMatch(name -> name.contains(word));
        pattern = shared ? pattern : pattern.replace(word, "*");
      }
      boolean exact =
          Exclusions.find(pattern, names).size() == names.size()
              && Exclusions.find(pattern, names(all)).size() == names.size();
      entries.addAll(exact ? List.of(pattern) : names);
    }
    return entries;
  }

  private void report(List<Line> lines, List<Line> data, String kind, List<String> doubts) {
    if (!doubts.isEmpty() && !declared) {
      file.doubt(
          "it is in doubt whether these are %s: %s; to leave them out add %s, and to keep them %s"
              .formatted(
                  kind,
                  ReaderMessages.some(doubts),
                  exclusion(doubts, ""),
                  exclusion(doubts, "!")));
    }
    BitSet kept = places(data);
    List<Line> others = only(lines, l -> !kept.get(l.place) && !hints.holdsLabels(l.name));
    // A sample or feature whose cells are all words would otherwise be lost unnoticed.
    int first = data.isEmpty() ? 0 : data.get(0).place;
    List<Line> words = only(others, l -> l.text && l.place > first && ColumnNames.hasDigit(l.name));
    if (!words.isEmpty()) {
      file.warn(
          "these hold text, and are no %s: %s".formatted(kind, ReaderMessages.some(names(words))));
    }
    if (!others.isEmpty()) {
      file.note(
          "these are annotations, and no %s: %s"
              .formatted(kind, ReaderMessages.some(names(others), 12)));
    }
  }

  /** Returns the option that excludes these names or patterns, or with "!" keeps them. */
  static String exclusion(List<String> names, String sign) {
    // A comma would end the entry.
    return OptionSpelling.tag(
        "exclude",
        names.stream()
            .map(name -> sign + name.replaceAll("[,'\"\\p{Cntrl}]", "*"))
            .collect(Collectors.joining(",", "'", "'")));
  }

  static List<Line> only(List<Line> lines, Predicate<Line> test) {
    List<Line> chosen = new ArrayList<>();
    for (Line line : lines) {
      if (test.test(line)) {
        chosen.add(line);
      }
    }
    return chosen;
  }

  /** Returns each of some lines once, in the order of the table. */
  private static List<Line> inOrder(List<Line> lines) {
    Map<Integer, Line> byPlace = new TreeMap<>();
    lines.forEach(line -> byPlace.put(line.place, line));
    return List.copyOf(byPlace.values());
  }

  static BitSet places(List<Line> lines) {
    BitSet places = new BitSet();
    for (Line line : lines) {
      places.set(line.place);
    }
    return places;
  }

  static List<String> names(List<Line> lines) {
    return lines.stream().map(Line::name).toList();
  }
}
