package io.widestat.engine.internal.input.table;

import io.widestat.engine.internal.input.matrix.FileSamples;
import io.widestat.engine.internal.input.matrix.MatrixFile;
import io.widestat.engine.internal.input.matrix.ReadingHints;
import io.widestat.engine.internal.input.table.TableBody.Ending;
import io.widestat.engine.internal.request.StudyOptions.SamplesIn;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The text that {@code plink --recode A} writes: the six fields of a .fam file, then the counts.
 */
final class PlinkRaw {
  private PlinkRaw() {}

  /** Gives the samples the ids and groups that they have when the .bed file is read. */
  static MatrixFile read(TablePreview table, ReadingHints hints) {
    hints.requireSamplesIn(SamplesIn.ROWS, table.file().name(), "PLINK's .raw text");
    SampleRows rows = new SampleRows(TableColumns.declared(table, hints, 1, 6), Ending.NONE);
    List<String> ids = rows.ids();
    describe(table.names(), ids == null ? List.of() : ids, rows.cells);
    return rows.matrix("PLINK .raw text", ids);
  }

  private static void describe(
      List<String> names, List<String> ids, Map<String, List<String>> metadata) {
    List<String> families = metadata.get(names.get(0));
    if (families != null && new HashSet<>(ids).size() < ids.size()) {
      for (int i = 0; i < ids.size(); i++) {
        ids.set(i, families.get(i) + "_" + ids.get(i));
      }
    }
    metadata.getOrDefault(names.get(4), new ArrayList<>()).replaceAll(c -> c.equals("0") ? "" : c);
    List<String> phenotypes = metadata.getOrDefault(names.get(5), new ArrayList<>());
    phenotypes.replaceAll(code -> code.equals("-9") || code.equals("NA") ? "" : code);
    if (Set.of("", "0", "1", "2").containsAll(phenotypes)
        && phenotypes.containsAll(List.of("1", "2"))) {
      // Beside 1 and 2, a 0 means that the status is unknown.
      phenotypes.replaceAll(code -> code.equals("0") ? "" : code);
      metadata.put(
          FileSamples.GROUP,
          phenotypes.stream()
              .map(code -> code.isEmpty() ? "" : code.equals("2") ? "case" : "control")
              .toList());
    }
  }
}
