package io.widestat.engine.internal.input.table;

import io.widestat.engine.internal.input.genotypes.Fam;
import io.widestat.engine.internal.input.matrix.MatrixFile;
import io.widestat.engine.internal.input.matrix.ReadingHints;
import io.widestat.engine.internal.input.table.TableBody.Ending;
import io.widestat.engine.internal.request.StudyOptions.SamplesIn;
import java.util.Collections;
import java.util.List;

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
    List<String> families = rows.cells.get(table.names().get(0));
    if (ids != null && families != null) {
      Collections.copy(ids, Fam.ids(families, ids));
    }
    Fam.decode(table.file(), rows.cells, table.names().get(4), table.names().get(5));
    return rows.matrix("PLINK .raw text", ids);
  }
}
