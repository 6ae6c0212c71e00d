package io.widestat.engine.internal.input.labels;

import static io.widestat.engine.internal.input.source.ReaderMessages.count;
import static io.widestat.engine.internal.input.source.ReaderMessages.quote;
import static io.widestat.engine.internal.input.source.ReaderMessages.some;

import io.widestat.engine.internal.input.matrix.FileSamples;
import io.widestat.engine.internal.input.source.InputLimits;
import io.widestat.engine.internal.input.text.CellCursor;
import io.widestat.engine.internal.input.text.LineCursor;
import io.widestat.engine.internal.input.text.NumberParser;
import io.widestat.engine.internal.input.text.TextFile;
import io.widestat.host.internal.data.Refusal;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * GSEA's class file: a line of counts, a line of class names, and a label for each sample in turn.
 * A continuous one has {@code #numeric}, and then profiles of a name and a number for each sample.
 */
public record Cls(String file, Map<String, List<String>> columns, boolean continuous)
    implements LabelFile {
  /** Returns whether a file is continuous, or starts with counts over a line of names. */
  public static boolean recognises(TextFile file) {
    LineCursor lines = file.peek();
    List<String> first = nextWords(lines);
    return file.hasEnding("cls")
        || isContinuous(first)
        || (areCounts(first) && String.join("", nextWords(lines)).startsWith("#"));
  }

  private static boolean isContinuous(List<String> words) {
    return words.size() == 1 && words.get(0).equalsIgnoreCase("#numeric");
  }

  private static boolean areCounts(List<String> words) {
    return (words.size() == 2 || words.size() == 3)
        && NumberParser.isWhole(words.get(0))
        && NumberParser.isWhole(words.get(1));
  }

  /** Returns the words of the next line that has any. Tabs, if there are some, keep spaces in. */
  private static List<String> nextWords(LineCursor lines) {
    List<String> words = new ArrayList<>();
    while (words.isEmpty() && lines.next()) {
      String text = lines.text();
      char separator =
          text.indexOf('\t') >= 0
              ? '\t'
              : text.indexOf(' ') >= 0 ? CellCursor.SPACE : text.indexOf(';') >= 0 ? ';' : ',';
      CellCursor cells = new CellCursor(lines, separator);
      cells.restart();
      words = cells.rest();
      words.removeIf(String::isEmpty);
    }
    return words;
  }

  static Cls read(TextFile file) {
    LineCursor lines = file.peek();
    List<String> counts = nextWords(lines);
    if (isContinuous(counts)) {
      return new Cls(file.name(), profiles(file.name(), lines), true);
    }
    if (!areCounts(counts)) {
      throw lines.refusal(
          "a CLS file starts with the numbers of samples and of classes, such as 50 2 1");
    }
    List<String> names = new ArrayList<>();
    List<String> labels = new ArrayList<>();
    for (List<String> words = nextWords(lines); !words.isEmpty(); words = nextWords(lines)) {
      if (names.isEmpty() && labels.isEmpty() && words.get(0).startsWith("#")) {
        words.set(0, words.get(0).substring(1).strip());
        words.stream().filter(word -> !word.isEmpty()).forEach(names::add);
      } else {
        labels.addAll(words);
        InputLimits.samples(file.name(), labels.size());
      }
    }
    if (labels.isEmpty() || labels.size() != Long.parseLong(counts.get(0))) {
      throw new Refusal(
          "%s declares %s samples, but the file has %s; correct the count or the labels, which cannot hold spaces"
              .formatted(file.place(1), counts.get(0), count(labels.size(), "label")));
    }
    List<String> distinct = labels.stream().distinct().toList();
    Map<String, String> classes = classes(file, names, distinct);
    labels.replaceAll(label -> classes.getOrDefault(label, label));
    long found = labels.stream().distinct().count();
    String problem =
        "%s declares %s classes, but the labels have %s (%s)"
            .formatted(file.place(1), counts.get(1), found, some(distinct, 6));
    if (found > Long.parseLong(counts.get(1))) {
      throw new Refusal(problem + "; correct the count or the labels");
    } else if (found < Long.parseLong(counts.get(1))) {
      file.messages().warn(problem);
    }
    return new Cls(file.name(), Map.of(FileSamples.GROUP, labels), false);
  }

  /** Returns the class of each label that is a name or a number; any other stands for itself. */
  private static Map<String, String> classes(
      TextFile file, List<String> names, List<String> labels) {
    Map<String, String> classes = new HashMap<>();
    TreeMap<Long, String> byNumber = new TreeMap<>();
    for (String label : labels) {
      classes.computeIfAbsent(label, key -> Annotations.find(names, key));
      if (NumberParser.isWhole(label.startsWith("-") ? label.substring(1) : label)) {
        byNumber.put(Long.parseLong(label), label);
      }
    }
    if (classes.size() == labels.size() || names.isEmpty()) {
      return classes;
    }
    boolean indices =
        !byNumber.isEmpty() && byNumber.firstKey() == 0 && byNumber.lastKey() < names.size();
    if (byNumber.size() < labels.size() || !(indices || labels.size() == names.size())) {
      String text = "%s: the labels (%s) are not the class names (%s), so they name the groups";
      file.messages().note(text.formatted(file.name(), some(labels), some(names)));
      return classes;
    }
    int rank = 0;
    for (Map.Entry<Long, String> label : byNumber.entrySet()) {
      classes.put(label.getValue(), names.get(indices ? label.getKey().intValue() : rank++));
    }
    if (!labels.equals(List.copyOf(byNumber.values()))) {
      file.messages()
          .warn(
              "%s: the labels do not first appear in rising order; the lowest, %s, is read as %s, whereas GSEA gives that name to the first label, %s; write the names as labels to remove the doubt"
                  .formatted(file.name(), byNumber.firstKey(), quote(names.get(0)), labels.get(0)));
    }
    return classes;
  }

  private static Map<String, List<String>> profiles(String file, LineCursor lines) {
    Map<String, List<String>> profiles = new LinkedHashMap<>();
    List<String> values = null;
    for (List<String> words = nextWords(lines); !words.isEmpty(); words = nextWords(lines)) {
      if (words.get(0).startsWith("#")) {
        values = new ArrayList<>();
        String name = String.join(" ", words).substring(1).strip();
        if (profiles.put(name, values) != null) {
          throw lines.refusal("the profile " + quote(name) + " is there twice; rename one");
        }
      } else if (values == null) {
        throw lines.refusal(
            "a profile of a continuous CLS file starts with its name, such as #age");
      } else {
        values.addAll(words);
        InputLimits.samples(file, values.size());
      }
    }
    List<Integer> lengths = profiles.values().stream().map(List::size).distinct().sorted().toList();
    if (lengths.size() != 1 || lengths.contains(0)) {
      throw new Refusal(
          "%s: the profiles have %s values; give each one number for each sample"
              .formatted(file, lengths.isEmpty() ? "no" : lengths));
    }
    return profiles;
  }

  /** Returns the profile to test when none is named. */
  public String soleProfile() {
    if (columns.size() > 1) {
      throw new Refusal(
          "%s is a continuous CLS file with several profiles; choose one with {@option trait} from %s"
              .formatted(file, some(columns.keySet())));
    }
    return columns.keySet().iterator().next();
  }

  @Override
  public String format() {
    return continuous ? "continuous CLS" : "CLS";
  }

  @Override
  public int countWithoutIds() {
    return columns.values().iterator().next().size();
  }

  @Override
  public Annotations annotate(FileSamples samples, String dataFile) {
    LabelFile.requireOneEach(file, countWithoutIds(), dataFile, samples);
    return alone();
  }

  @Override
  public Annotations alone() {
    return new Annotations(file, columns, new BitSet(), !continuous, false);
  }
}
