package io.widestat.engine.internal.input.table;

import io.widestat.engine.internal.input.matrix.MatrixFile;
import io.widestat.engine.internal.input.matrix.ReadingHints;
import io.widestat.engine.internal.input.text.CellCursor;
import io.widestat.engine.internal.input.text.Separators;
import io.widestat.engine.internal.input.text.TextFile;
import io.widestat.engine.internal.request.StudyOptions.SamplesIn;
import io.widestat.host.internal.data.Refusal;
import org.jspecify.annotations.Nullable;

/** Opens a matrix in text, whose format shows in its first line. */
public final class TextMatrices {
  private TextMatrices() {}

  /** Opens a table, which then owns the file. */
  public static MatrixFile open(TextFile file, ReadingHints hints) {
    char separator = Separators.of(file);
    CellCursor cells = new CellCursor(file.peek(), separator);
    if (!cells.nextRow()) {
      throw new Refusal(file.name() + " is empty; check the step that wrote it");
    }
    String first = cells.text();
    if (first.equals("#1.2")
        || first.equals("#1.3")
        || first.equals("#1,2")
        || first.equals("#1,3")) {
      return oriented(file, Gct.layout(file, separator, hints), hints.samplesIn());
    }
    if (Geo.starts(first)) {
      hints.requireSamplesIn(SamplesIn.COLUMNS, file.name(), "a GEO series matrix");
      return new FeatureRows(file, Geo.layout(file, separator, hints));
    }
    PlainTable table = new PlainTable(file, separator, hints);
    if (PlinkRaw.recognises(table.roles().table())) {
      return PlinkRaw.read(table.roles().table(), hints);
    }
    MatrixFile pivoted = LongTable.read(table.roles());
    if (pivoted != null) {
      return pivoted;
    }
    table.requireMatrix();
    SamplesIn samplesIn = table.samplesIn();
    return oriented(file, table.layout(samplesIn), samplesIn);
  }

  /** Returns whether a table describes samples more than it measures them. */
  public static boolean isSampleSheet(TextFile file, ReadingHints hints) {
    char separator = Separators.of(file);
    CellCursor cells = new CellCursor(file.peek(), separator);
    String first = cells.nextRow() ? cells.text() : "#";
    return !first.startsWith("#")
        && !Geo.starts(first)
        && new PlainTable(file, separator, hints).isSampleSheet();
  }

  private static MatrixFile oriented(
      TextFile file, TableLayout layout, @Nullable SamplesIn samplesIn) {
    return samplesIn == SamplesIn.ROWS
        ? SampleRows.read(file, layout, (ids, metadata) -> {})
        : new FeatureRows(file, layout);
  }
}
