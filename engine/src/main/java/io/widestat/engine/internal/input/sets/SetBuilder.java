package io.widestat.engine.internal.input.sets;

import io.widestat.engine.internal.input.source.ReaderMessages;
import io.widestat.engine.internal.input.text.DateLikeIds;
import io.widestat.engine.internal.input.text.TextFile;
import io.widestat.host.internal.data.Memory;
import io.widestat.host.internal.data.Refusal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Collects sets as they are read, and keeps each member's id once however many sets have it. */
final class SetBuilder {
  private final TextFile file;
  private final Map<String, Integer> positions = new HashMap<>();
  private final List<String> members = new ArrayList<>();
  private final Map<String, String> aliases = new HashMap<>();
  private final List<Members> sets = new ArrayList<>();
  private final Map<String, Members> byName = new HashMap<>();
  private final long budget = Memory.budget();
  private long bytes;

  SetBuilder(TextFile file) {
    this.file = file;
  }

  /** One set. */
  final class Members {
    private final String name;

    /** The places in {@link #listed} of the entries with a negative sign. */
    private final BitSet negatives = new BitSet(0);

    private int[] listed = new int[16];
    private int count;

    private Members(String name) {
      this.name = name;
    }

    int count() {
      return count;
    }

    void add(String id) {
      add(id, false);
    }

    void add(String id, boolean negative) {
      if (id.isEmpty()) {
        return;
      }
      Integer position = positions.get(id);
      if (position == null) {
        position = members.size();
        positions.put(id, position);
        members.add(id);
        spend(200L + id.length());
      }
      if (count == listed.length) {
        spend(12L * count);
        listed = Arrays.copyOf(listed, 2 * count);
      }
      negatives.set(count, negative);
      listed[count++] = position;
    }

    /** Returns the members that are only ever negative, and names those that have both signs. */
    private BitSet opposed(List<String> torn) {
      BitSet opposed = new BitSet(0);
      negatives.stream().forEach(i -> opposed.set(listed[i]));
      for (int i = 0; i < count && !opposed.isEmpty(); i++) {
        if (!negatives.get(i) && opposed.get(listed[i])) {
          opposed.clear(listed[i]);
          torn.add(members.get(listed[i]) + " in " + name);
        }
      }
      return opposed;
    }
  }

  Members start(String name) {
    spend(300L + name.length());
    Members set = new Members(name);
    sets.add(set);
    return set;
  }

  /** Returns the set of a name, for formats that give each member a line. */
  Members named(String name) {
    return byName.computeIfAbsent(name, this::start);
  }

  boolean has(String id) {
    return positions.containsKey(id);
  }

  /** Records another id of a member. The first counts. */
  void alias(String member, String other) {
    aliases.putIfAbsent(member, other);
  }

  private void spend(long more) {
    bytes += more;
    if (bytes > budget) {
      Memory.require(2.0 * bytes, "holding the first " + sets.size() + " sets of " + file.name());
    }
  }

  SetFile build(String format, List<String> descriptions) {
    Map<String, int[]> named = new LinkedHashMap<>();
    Map<String, BitSet> opposed = new HashMap<>();
    Map<String, Integer> repeated = new LinkedHashMap<>();
    List<String> empty = new ArrayList<>();
    List<String> torn = new ArrayList<>();
    int[] lastSet = new int[members.size()];
    for (int s = 0; s < sets.size(); s++) {
      Members set = sets.get(s);
      BitSet negative = set.opposed(torn);
      int distinct = 0;
      for (int i = 0; i < set.count; i++) {
        if (lastSet[set.listed[i]] <= s) {
          lastSet[set.listed[i]] = s + 1;
          set.listed[distinct++] = set.listed[i];
        }
      }
      String name = set.name;
      while (distinct > 0 && named.containsKey(name)) {
        name = set.name + " (" + (repeated.merge(set.name, 1, Integer::sum) + 1) + ")";
      }
      if (distinct > 0) {
        named.put(name, Arrays.copyOf(set.listed, distinct));
        opposed.put(name, negative);
      } else if (!name.isEmpty()) {
        empty.add(name);
      }
    }
    if (named.isEmpty()) {
      throw new Refusal(
          file.name()
              + " holds no feature set; a GMT line has a name, a description and the members, with tabs between");
    }

    warn("left out " + ReaderMessages.count(empty.size(), "set") + " without members", empty);
    warn("set names are repeated, and the later sets are numbered", repeated.keySet());
    warn("members that a set lists with both signs count as positive", torn);
    List<String> lost = new ArrayList<>(descriptions);
    lost.retainAll(positions.keySet());
    if (4 * lost.size() > descriptions.size()) {
      warn("put a description after each name; these look like members, but are not read", lost);
    }
    DateLikeIds dates = new DateLikeIds();
    members.forEach(dates::check);
    dates.report(file.name(), file.messages());
    return new SetFile(file.name(), format, members, aliases, named, opposed, file.messages());
  }

  private void warn(String finding, Collection<String> names) {
    if (!names.isEmpty()) {
      file.warn(finding + ": " + ReaderMessages.some(names));
    }
  }
}
