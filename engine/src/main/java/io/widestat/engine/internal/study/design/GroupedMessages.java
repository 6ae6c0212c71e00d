package io.widestat.engine.internal.study.design;

import io.widestat.host.internal.data.OptionSpelling;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Messages from the parts of a run, each of which is given once. */
public final class GroupedMessages {
  private final Map<String, Set<String>> parts = new LinkedHashMap<>();

  public void add(String message, String part) {
    parts.computeIfAbsent(message, key -> new LinkedHashSet<>()).add(OptionSpelling.literal(part));
  }

  /**
   * Returns each message after the parts that it concerns and a link, unless that is all of them.
   */
  public List<String> lines(long all, String link) {
    List<String> lines = new ArrayList<>();
    parts.forEach(
        (text, own) -> lines.add(own.size() == all ? text : String.join("; ", own) + link + text));
    return lines;
  }
}
