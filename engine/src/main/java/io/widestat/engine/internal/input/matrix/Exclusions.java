package io.widestat.engine.internal.input.matrix;

import io.widestat.engine.internal.input.source.ReaderMessages;
import io.widestat.engine.internal.input.text.ColumnNames;
import io.widestat.engine.internal.input.text.NumberParser;
import io.widestat.host.internal.data.Refusal;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;

/**
 * What the option {@code exclude} leaves out, on either side of a matrix. An entry is a name in any
 * case, or a pattern with {@code *}. One behind {@code !} keeps what it names instead. An entry
 * that fits the first side is spent there, so that {@code s*} for some samples takes no genes with
 * it.
 */
public final class Exclusions {
  private final String file;
  private final Map<String, Pattern> entries = new LinkedHashMap<>();
  private final Set<String> unused = new LinkedHashSet<>();
  private final List<Pattern> kept = new ArrayList<>();
  private List<String> firstSide = List.of();

  public Exclusions(String file, List<String> given) {
    this.file = file;
    for (String entry : given) {
      if (entry.startsWith("!")) {
        kept.add(pattern(entry.substring(1)));
      } else {
        entries.put(entry, pattern(entry));
        unused.add(entry);
      }
    }
  }

  /** Returns what an entry matches among names that are {@linkplain ColumnNames#typed typed}. */
  private static Pattern pattern(String entry) {
    return Pattern.compile(Pattern.quote(ColumnNames.typed(entry)).replace("*", "\\E.*\\Q"));
  }

  /** Returns the places of the names that equal an entry, or else of those that it matches. */
  public static List<Integer> find(String entry, List<String> names) {
    Pattern pattern = pattern(entry);
    boolean exact = names.contains(entry);
    List<Integer> found = new ArrayList<>();
    for (int i = 0; i < names.size(); i++) {
      String name = names.get(i);
      if (exact ? name.equals(entry) : pattern.matcher(ColumnNames.typed(name)).matches()) {
        found.add(i);
      }
    }
    return found;
  }

  /**
   * Returns the places of the first side's names that are left out.
   *
   * @param numbered whether an entry may be a place from 1, as for the columns of a table
   * @param spared the places that only an entry without {@code *} leaves out
   */
  public BitSet takeFrom(List<String> names, boolean numbered, IntPredicate spared) {
    BitSet taken = new BitSet();
    firstSide = firstSide.isEmpty() ? names : firstSide;
    for (String entry : List.copyOf(entries.keySet())) {
      List<Integer> found = numbered ? findColumn(entry, names) : find(entry, names);
      if (!found.isEmpty()) {
        unused.remove(entry);
      }
      for (int i : found) {
        if (!keeps(names.get(i)) && !(entry.contains("*") && spared.test(i))) {
          taken.set(i);
          entries.remove(entry);
        }
      }
    }
    return taken;
  }

  /** Returns the columns that an option names, or else the one with that number from 1. */
  public static List<Integer> findColumn(String entry, List<String> names) {
    List<Integer> found = find(entry, names);
    long number = found.isEmpty() && NumberParser.isWhole(entry) ? Long.parseLong(entry) : 0;
    return number >= 1 && number <= names.size() ? List.of((int) number - 1) : found;
  }

  /** Returns whether an entry that is not spent leaves out a name of the second side. */
  public boolean excludes(String name) {
    boolean found = false;
    for (Map.Entry<String, Pattern> entry : entries.entrySet()) {
      if (entry.getValue().matcher(ColumnNames.typed(name)).matches()) {
        unused.remove(entry.getKey());
        found = true;
      }
    }
    return found && !keeps(name);
  }

  /** Returns whether the user has said that this name is data. */
  public boolean keeps(String name) {
    for (Pattern pattern : kept) {
      if (pattern.matcher(ColumnNames.typed(name)).matches()) {
        return true;
      }
    }
    return false;
  }

  /** Returns whether every entry is spent. */
  public boolean isEmpty() {
    return entries.isEmpty();
  }

  /** Refuses an entry that has fitted nothing, once both sides have been seen. */
  public void requireUsed() {
    if (!unused.isEmpty()) {
      throw Refusal.ofRun(
          "{@option exclude}: %s has no row or column %s; its names include %s"
              .formatted(file, ReaderMessages.some(unused), ReaderMessages.some(firstSide, 12)));
    }
  }
}
