package io.widestat.engine.internal.input.labels;

import io.widestat.engine.internal.input.matrix.FileSamples;
import io.widestat.engine.internal.input.text.ColumnNames;
import java.util.BitSet;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Columns of labels, each with a cell for every sample of the data.
 *
 * @param absent the samples that the file does not list; their cells are empty
 * @param single whether a lone column holds the groups, whatever its name
 * @param plink whether the file follows the conventions of PLINK
 */
public record Annotations(
    String file, Map<String, List<String>> columns, BitSet absent, boolean single, boolean plink) {
  /** Returns what a data file says of its own samples. */
  public static Annotations of(String file, FileSamples samples) {
    return new Annotations(file, samples.metadata(), new BitSet(), false, false);
  }

  /** Returns a column by its name, in any case if none has it exactly. */
  public @Nullable List<String> column(String name) {
    String found = find(columns.keySet(), name);
    return found == null ? null : columns.get(found);
  }

  /** Returns the name of the column that holds the groups when none is named. */
  public @Nullable String groupColumn() {
    return single && columns.size() == 1
        ? columns.keySet().iterator().next()
        : find(columns.keySet(), FileSamples.GROUP);
  }

  /**
   * Returns the one name that is equal, or else the one that is equal but for case and line breaks.
   */
  public static @Nullable String find(Collection<String> names, String wanted) {
    if (names.contains(wanted)) {
      return wanted;
    }
    String typed = ColumnNames.typed(wanted);
    List<String> found =
        names.stream().filter(name -> ColumnNames.typed(name).equals(typed)).toList();
    return found.size() == 1 ? found.get(0) : null;
  }

  /** Returns whether a label stands for none. Null and None do not: they name real groups. */
  public static boolean isMissing(String label) {
    return label.isEmpty()
        || label.equals("NA")
        || label.equalsIgnoreCase("NaN")
        || label.equalsIgnoreCase("N/A")
        || label.equals("#N/A")
        || label.equals("<NA>");
  }

  /** Counts the labels of a column, in order of first appearance. */
  public static Map<String, Integer> sizes(List<String> labels) {
    Map<String, Integer> sizes = new LinkedHashMap<>();
    for (String label : labels) {
      if (!isMissing(label)) {
        sizes.merge(label, 1, Integer::sum);
      }
    }
    return sizes;
  }
}
