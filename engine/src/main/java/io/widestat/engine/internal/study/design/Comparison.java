package io.widestat.engine.internal.study.design;

import java.util.List;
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
}
