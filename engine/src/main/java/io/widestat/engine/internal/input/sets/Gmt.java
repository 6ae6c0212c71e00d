package io.widestat.engine.internal.input.sets;

import io.widestat.engine.internal.input.source.ReaderMessages;
import io.widestat.engine.internal.input.text.CellCursor;
import io.widestat.engine.internal.input.text.LineCursor;
import io.widestat.engine.internal.input.text.NumberParser;
import io.widestat.engine.internal.input.text.RowNumbers;
import io.widestat.engine.internal.input.text.TextFile;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A set on each line: its name, a description, and the members, perhaps with weights. */
final class Gmt {
  /** Words that stand in place of a description. */
  private static final Set<String> FILLERS =
      Set.of("desc", "description", "custom", "blank", "empty", "unknown", "geneset", "pathway");

  private static final Pattern WEIGHTED =
      Pattern.compile("(.+?)(?:,|[;:|](?=-?\\d*\\.))-?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][-+]?\\d+)?");

  private final TextFile file;
  private final SetBuilder sets;
  private final List<SetBuilder.Members> started = new ArrayList<>();
  private final List<String> descriptions = new ArrayList<>();
  private final List<String> examples = new ArrayList<>();
  private boolean described;
  private boolean weighted;

  private Gmt(TextFile file, SetBuilder sets) {
    this.file = file;
    this.sets = sets;
  }

  static SetFile read(TextFile file, char separator, SetBuilder sets) {
    Gmt gmt = new Gmt(file, sets);
    try (LineCursor lines = file.take()) {
      for (CellCursor cells = new CellCursor(lines, separator); cells.nextRow(); ) {
        gmt.readLine(lines, cells);
      }
    }
    return gmt.finish();
  }

  private void readLine(LineCursor lines, CellCursor cells) {
    String name = cells.text();
    if (name.startsWith("#")) {
      return;
    }
    if (name.isEmpty()) {
      throw lines.refusal(
          "the set has no name; a GMT line has a name, a description and the members, with tabs between");
    }
    SetBuilder.Members set = sets.start(name);
    String description = cells.more() ? cells.text() : "";
    started.add(set);
    descriptions.add(description);
    while (cells.more()) {
      String cell = cells.text();
      if (!cell.isEmpty()) {
        // The first member shows whether the file has weights, so that others cost no time.
        weighted |= examples.isEmpty() && WEIGHTED.matcher(cell).matches();
        String member = add(set, cell);
        if (examples.size() < 200) {
          examples.add(member);
        }
      }
    }
    described = described || (set.count() > 0 && isDescription(description, name));
  }

  /** Adds and returns the member of a cell. Its weight follows a separator of one character. */
  private String add(SetBuilder.Members set, String cell) {
    String member = member(cell);
    set.add(member, cell.startsWith("-", member.length() + 1));
    return member;
  }

  private String member(String cell) {
    if (!weighted) {
      return cell;
    }
    Matcher parts = WEIGHTED.matcher(cell);
    return parts.matches() ? parts.group(1) : cell;
  }

  static boolean isDescription(String cell, String name) {
    return NumberParser.isMissing(cell)
        || cell.indexOf(' ') >= 0
        || cell.contains("://")
        || FILLERS.contains(cell.toLowerCase(Locale.ROOT))
        || (cell.length() > 1 && name.contains(cell));
  }

  private SetFile finish() {
    if (weighted) {
      file.note("only the signs of the weights are used, by set-mean");
    }
    List<String> seconds = descriptions.stream().map(this::member).toList();
    if (described || examples.isEmpty() || !looksLikeMembers(seconds)) {
      return sets.build("GMT", descriptions);
    }
    for (int s = 0; s < started.size(); s++) {
      add(started.get(s), descriptions.get(s));
    }
    file.warn(
        "the second cells (%s) look like members, and are read as such; put a description after each name to remove the doubt"
            .formatted(ReaderMessages.some(seconds)));
    return sets.build("GMT", List.of());
  }

  /**
   * A description that is taken for a member does harm only if the data has a feature of that name,
   * as it may for numbers. So those must not be the sets' sizes or places.
   */
  private boolean looksLikeMembers(List<String> cells) {
    if (areAccessions(cells)) {
      return false;
    }
    Set<String> styles = examples.stream().map(Gmt::style).collect(Collectors.toSet());
    int alike = 0;
    int sizes = 0;
    for (int s = 0; s < cells.size(); s++) {
      String cell = cells.get(s);
      alike += sets.has(cell) || styles.contains(style(cell)) ? 1 : 0;
      sizes += cell.equals(Integer.toString(started.get(s).count())) ? 1 : 0;
    }
    return 10 * alike >= 9 * cells.size() && 2 * sizes <= cells.size() && !RowNumbers.count(cells);
  }

  /** Accessions of sets, such as M5890 or hsa04110, share a stem that no member has. */
  private boolean areAccessions(List<String> cells) {
    Set<String> stems = stems(cells);
    return cells.size() > 1
        && stems.size() == 1
        && !stems(examples).containsAll(stems)
        && !sets.has(cells.get(0));
  }

  /** Returns what comes before the first digit of each id. */
  private static Set<String> stems(List<String> ids) {
    return ids.stream().map(id -> id.replaceFirst("\\d.*", "")).collect(Collectors.toSet());
  }

  /** Tells TP53 from Trp53, 7157 and GO:0006915. */
  private static String style(String id) {
    String letters = id.replaceAll("[\\d.-]", "");
    return letters.replaceAll("\\p{Lu}+", "A").replaceAll("\\p{Ll}+", "a");
  }
}
