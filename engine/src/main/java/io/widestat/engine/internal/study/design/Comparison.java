package io.widestat.engine.internal.study.design;

import io.widestat.host.internal.data.OptionSpelling;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One of the hypotheses of a run.
 *
 * @param contrast such as {@code A vs B}, or the name of the trait
 * @param groups those that take part; none for the choice of the options
 * @param by the value of the splitting column whose samples it takes, or null for all
 */
public record Comparison(String contrast, List<String> groups, @Nullable String by) {
  /** Returns its name in messages and headings. */
  public String label() {
    return by == null ? contrast : contrast + " in " + by;
  }

  /** Gives each message once, with the hypotheses that it concerns unless that is all of them. */
  public static List<String> lines(Map<String, List<String>> labelsByText, int all, String link) {
    List<String> lines = new ArrayList<>();
    labelsByText.forEach(
        (text, labels) ->
            lines.add(
                labels.size() == all
                    ? text
                    : OptionSpelling.literal(String.join("; ", labels)) + link + text));
    return lines;
  }
}
