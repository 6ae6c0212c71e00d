package io.widestat.engine.internal.input.table;

import io.widestat.engine.internal.input.matrix.MatrixFile;
import io.widestat.engine.internal.input.matrix.ReadingHints;
import io.widestat.engine.internal.input.source.ReaderMessages;
import io.widestat.engine.internal.input.table.TableBody.Ending;
import io.widestat.engine.internal.input.text.CellCursor;
import io.widestat.engine.internal.input.text.ColumnNames;
import io.widestat.engine.internal.input.text.LineCursor;
import io.widestat.engine.internal.input.text.NumberParser;
import io.widestat.engine.internal.input.text.RowReader;
import io.widestat.engine.internal.input.text.TextFile;
import io.widestat.engine.internal.input.text.TextRow;
import io.widestat.engine.internal.request.StudyOptions.SamplesIn;
import io.widestat.host.internal.data.Refusal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * GCT 1.2 and 1.3. The counts on the second line are often stale, so each is checked against the
 * table: a count that is trusted blindly loses rows.
 */
final class Gct {
  private Gct() {}

  static MatrixFile open(TextFile file, ReadingHints hints) {
    LineCursor lines = file.peek();
    CellCursor cells = new CellCursor(lines, file.separator());
    boolean extended = next(file, cells).cell(0).endsWith("3");
    TextRow header = next(file, cells);
    long[] declared = counts(header);
    if (extended && declared.length < 4) {
      throw new Refusal(
          file.place(2)
              + ": GCT 1.3 needs four counts here: rows, samples, row fields and sample fields");
    }
    if (declared.length == 0) {
      file.messages()
          .warn(
              file.place(2)
                  + " does not give the numbers of rows and samples, so it cannot be checked that the file is complete");
    } else {
      header = next(file, cells);
    }
    int width = header.used();
    // GCT 1.2 is also found without its Description column.
    boolean bare =
        declared.length > 0 && declared[1] == width - 1 && !ColumnNames.isKnown(header.cell(1));
    int firstValue = (int) Math.min(width, 1 + (extended ? declared[2] : bare ? 0 : 1));
    if (firstValue == width || (declared.length > 0 && declared[1] != width - firstValue)) {
      String counts =
          "%s does not declare the %s that the header has after %s"
              .formatted(
                  file.place(2),
                  ReaderMessages.count(width - firstValue, "sample"),
                  ReaderMessages.count(firstValue - 1, "row field"));
      if (extended || firstValue == width) {
        throw new Refusal(counts + "; correct the counts or the header");
      }
      file.messages().warn(counts + "; those are read");
    }
    List<TextRow> fields = new ArrayList<>();
    long count = extended ? sampleFields(file, header, firstValue, declared) : 0;
    while (fields.size() < count) {
      fields.add(next(file, cells));
    }
    List<TextRow> head = RowReader.head(file, file.separator(), lines.number());
    TablePreview table = new TablePreview(file, header.cells().subList(0, width), true, head);
    TableColumns columns = TableColumns.declared(table, hints, 0, firstValue);
    String format = extended ? "GCT 1.3" : "GCT 1.2";
    Ending ending = new Ending(declared.length == 0 ? -1 : declared[0], "");
    return hints.samplesIn() == SamplesIn.ROWS
        ? new SampleRows(columns, ending).matrix(format)
        : FeatureRows.open(format, columns, true, fields, ending);
  }

  private static TextRow next(TextFile file, CellCursor cells) {
    if (!cells.nextRow()) {
      throw TablePreview.noRows(file);
    }
    return cells.row();
  }

  /** Returns the counts of a line such as {@code 500 38} or {@code #500 38}, or none. */
  private static long[] counts(TextRow row) {
    String line = String.join(" ", row.cells()).replace('#', ' ').strip();
    return line.matches("\\d{1,18}(\\s+\\d{1,18}){1,4}")
        ? Arrays.stream(line.split("\\s+", -1)).mapToLong(Long::parseLong).toArray()
        : new long[0];
  }

  /**
   * Returns the number of rows that describe samples. The declared number holds if the last of them
   * has text for a sample and the next has none. Otherwise the rows are counted, and the fields are
   * those that the declared features leave over.
   */
  private static long sampleFields(TextFile file, TextRow header, int firstValue, long[] declared) {
    long rows = 0;
    long lastWithText = 0;
    long firstDescribed = 0;
    try (LineCursor lines = file.open()) {
      lines.skip(header.line());
      for (CellCursor cells = new CellCursor(lines, file.separator()); cells.nextRow(); ) {
        if (++rows <= declared[3] + 1) {
          TextRow row = cells.row();
          long words = row.cells().stream().skip(firstValue).filter(ColumnNames::isText).count();
          lastWithText = 2 * words > header.used() - firstValue ? rows : lastWithText;
          // The rows that describe samples leave the row fields blank.
          boolean described =
              row.cells().stream()
                  .limit(firstValue)
                  .skip(1)
                  .anyMatch(cell -> !NumberParser.isMissing(cell) && !cell.equals("-666"));
          firstDescribed = firstDescribed == 0 && described ? rows : firstDescribed;
        }
        if (rows > declared[3] && lastWithText == declared[3]) {
          return declared[3];
        }
      }
    }
    long leftOver = rows - declared[0];
    if (leftOver == declared[3]) {
      return leftOver;
    }
    String counts =
        "%s declares %s rows and %s sample fields, but %s rows follow the header"
            .formatted(file.place(2), declared[0], declared[3], rows);
    // In a file that is cut short, a numeric field would pass for a feature.
    if (leftOver != lastWithText || (leftOver < declared[3] && firstDescribed != leftOver + 1)) {
      throw new Refusal(
          counts + ": the file may be cut short; copy it again, or correct the counts");
    }
    file.messages()
        .warn(
            "%s; the first %s are read as sample fields, and the others as data"
                .formatted(counts, leftOver));
    return leftOver;
  }
}
