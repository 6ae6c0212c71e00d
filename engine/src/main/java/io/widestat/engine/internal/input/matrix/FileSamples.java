package io.widestat.engine.internal.input.matrix;

import io.widestat.engine.internal.input.source.InputLimits;
import io.widestat.engine.internal.input.source.ReaderMessages;
import io.widestat.engine.internal.input.text.RowNumbers;
import io.widestat.host.internal.data.Refusal;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The samples of a data file.
 *
 * @param named whether the ids come from the file; else they count from 1
 * @param metadata what the file says of its samples: columns by name, with a cell for each sample
 */
public record FileSamples(List<String> ids, boolean named, Map<String, List<String>> metadata) {
  /** The name of the column that holds the groups unless another is chosen. */
  public static final String GROUP = "group";

  /** Returns samples with ids, which must differ. */
  public static FileSamples named(
      String file, List<String> ids, Map<String, List<String>> metadata) {
    Set<String> seen = new HashSet<>();
    Set<String> repeated = new LinkedHashSet<>();
    for (String id : ids) {
      if (id.isEmpty()) {
        throw new Refusal(file + ": sample " + (ids.indexOf(id) + 1) + " has no id; give it one");
      }
      if (!seen.add(id)) {
        repeated.add(id);
      }
    }
    if (!repeated.isEmpty()) {
      throw new Refusal(
          "%s: sample ids are repeated (%s); give each sample an id of its own, or check {@option id-column}, {@option samples-in} and {@option group}"
              .formatted(file, ReaderMessages.some(repeated)));
    }
    return new FileSamples(List.copyOf(ids), true, metadata);
  }

  /** Returns samples that are known by their position. */
  public static FileSamples numbered(String file, long count, Map<String, List<String>> metadata) {
    return new FileSamples(RowNumbers.from(1, InputLimits.samples(file, count)), false, metadata);
  }

  public int count() {
    return ids.size();
  }
}
