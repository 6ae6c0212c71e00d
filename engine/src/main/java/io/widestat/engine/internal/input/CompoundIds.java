package io.widestat.engine.internal.input;

import io.widestat.engine.internal.input.text.NumberParser;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Ids that join several names of a feature, any of which a set may use. */
public final class CompoundIds {
  private static final Pattern BETWEEN = Pattern.compile("\\s*(?:///|[|;,]|\\(|\\)$)\\s*");

  /** R turns {@code TP53 (7157)} into {@code TP53..7157.}. */
  private static final Pattern FROM_R = Pattern.compile("(.+)\\.\\.(\\d+)\\.");

  private static final Pattern ENSEMBL =
      Pattern.compile("(?:(.+)[_: -])?(ENS[A-Z]*\\d{11}(?:\\.\\d+)?)(?:[_: -](.+))?");

  private CompoundIds() {}

  /**
   * Returns the names in {@code TP53 (7157)}, {@code TP53|7157}, {@code ENSG00000141510_TP53} or
   * {@code DDR1 /// MIR4640}, and none for a plain id.
   */
  public static List<String> parts(String id) {
    List<String> parts = new ArrayList<>(0);
    if (hasDelimiter(id)) {
      parts.addAll(Arrays.asList(BETWEEN.split(id, -1)));
    } else if (id.endsWith(".0") && NumberParser.isWhole(id.substring(0, id.length() - 2))) {
      // pandas writes Entrez ids so, once one of them is missing.
      parts.add(id.substring(0, id.length() - 2));
    } else if (id.endsWith(".") || (id.length() > 16 && id.contains("ENS"))) {
      Matcher matcher = (id.endsWith(".") ? FROM_R : ENSEMBL).matcher(id);
      for (int group = matcher.matches() ? matcher.groupCount() : 0; group > 0; group--) {
        parts.add(Objects.requireNonNullElse(matcher.group(group), ""));
      }
    }
    if (!parts.isEmpty()) {
      parts.removeAll(List.of("", id));
    }
    return parts;
  }

  private static boolean hasDelimiter(String id) {
    for (int i = 0; i < id.length(); i++) {
      char c = id.charAt(i);
      if (c == '|' || c == ';' || c == ',' || c == '/' || c == ')') {
        return true;
      }
    }
    return false;
  }
}
