package io.widestat.engine.internal.input.table;

import io.widestat.engine.internal.input.matrix.ReadingHints;
import io.widestat.engine.internal.input.source.ReaderMessages;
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
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * GCT 1.2 and 1.3. The counts on the second line are often stale, so each is checked against the
 * table: a count that is trusted blindly loses rows.
 */
final class Gct {
  private Gct() {}

  static TableLayout layout(TextFile file, char separator, ReadingHints hints) {
    LineCursor lines = file.peek();
    CellCursor cells = new CellCursor(lines, separator);
    cells.nextRow();
    boolean extended = cells.text().endsWith("3");
    TextRow header = next(file, lines, cells);
    long[] declared = counts(header);
    if (declared.length == 0) {
      file.messages()
          .warn(
              file.place(2)
                  + " does not give the numbers of rows and samples, so it cannot be checked that the file is complete");
    } else {
      header = next(file, lines, cells);
    }
    if (extended && declared.length < 4) {
      throw new Refusal(
          file.place(2)
              + ": GCT 1.3 needs four counts here: rows, samples, row fields and sample fields");
    }
    int width = header.used();
    long described = extended ? declared[2] : 1;
    if (!extended
        && declared.length > 0
        && declared[1] == width - 1
        && !ColumnNames.isAnnotation(header.cell(1))) {
      described = 0;
      file.messages()
          .warn(
              file.place(header.line())
                  + " has no Description column; "
                  + ReaderMessages.quote(header.cell(1))
                  + " is read as a sample");
    }
    if (described + 1 >= width) {
      throw new Refusal(
          file.place(header.line())
              + " names no samples; a GCT header has the id, the description and then the samples");
    }
    int[] values = TableLayout.range((int) described + 1, width);
    if (declared.length > 0 && declared[1] != values.length) {
      String counts =
          file.place(2)
              + " declares "
              + ReaderMessages.count(declared[1], "sample")
              + ", but line "
              + header.line()
              + " names "
              + values.length;
      if (extended) {
        throw new Refusal(
            counts
                + " after "
                + ReaderMessages.count(described, "row field")
                + "; correct the counts");
      }
      file.messages().warn(counts + "; those are read");
    }
    List<TextRow> fieldRows = new ArrayList<>();
    long lastLine = header.line();
    long count = extended ? sampleFields(file, separator, header, values, declared) : 0;
    lines = file.peek();
    lines.skip(lastLine);
    cells = new CellCursor(lines, separator);
    for (long i = 0; i < count; i++) {
      fieldRows.add(next(file, lines, cells));
      lastLine = lines.number();
    }
    List<TextRow> head = RowReader.head(file, separator, lastLine);
    if (head.isEmpty()) {
      throw TableLayout.noRows(file);
    }
    TablePreview table =
        new TablePreview(file, separator, header.cells().subList(0, width), true, head);
    SamplesIn samplesIn = Objects.requireNonNullElse(hints.samplesIn(), SamplesIn.COLUMNS);
    ColumnRoles roles = ColumnRoles.declared(table, hints, 0, values[0], samplesIn);
    ColumnMessages.reportSetIds(roles);
    Map<String, List<String>> fields = new LinkedHashMap<>();
    int[] data = TableLayout.array(roles.data());
    for (TextRow row : fieldRows) {
      fields.putIfAbsent(row.cell(0), TableLayout.pick(row, data));
    }
    return TableLayout.of(
        extended ? "GCT 1.3" : "GCT 1.2",
        roles,
        true,
        fields,
        new TableLayout.Ending(declared.length == 0 ? -1 : declared[0], ""));
  }

  private static TextRow next(TextFile file, LineCursor lines, CellCursor cells) {
    if (!cells.nextRow()) {
      throw TableLayout.noRows(file);
    }
    return new TextRow(lines.number(), cells.rest());
  }

  /** Returns the counts of a line such as {@code 500 38} or {@code #500 38}, or none. */
  private static long[] counts(TextRow row) {
    if (row.used() > 5) {
      return new long[0];
    }
    String[] words =
        String.join(" ", row.cells()).replace('#', ' ').replace('\t', ' ').strip().split(" ", -1);
    long[] counts = new long[words.length];
    int found = 0;
    for (String word : words) {
      if (NumberParser.isWhole(word)) {
        counts[found++] = Long.parseLong(word);
      } else if (!word.isEmpty()) {
        return new long[0];
      }
    }
    return Arrays.copyOf(counts, found < 2 ? 0 : found);
  }

  /**
   * Returns the number of rows that describe samples. The declared number holds if the last of them
   * has text for a sample and the next has none. Otherwise the rows are counted, and the fields are
   * those that the declared features leave over.
   */
  private static long sampleFields(
      TextFile file, char separator, TextRow header, int[] values, long[] declared) {
    long rows = 0;
    long lastWithText = 0;
    long firstDescribed = 0;
    try (LineCursor lines = file.open()) {
      lines.skip(header.line());
      CellCursor cells = new CellCursor(lines, separator);
      while (cells.nextRow()) {
        if (++rows <= declared[3] + 1) {
          TextRow row = new TextRow(0, cells.rest());
          lastWithText = hasText(row, values) ? rows : lastWithText;
          firstDescribed =
              firstDescribed == 0 && isDescribed(row, values[0]) ? rows : firstDescribed;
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
        file.place(2)
            + " declares "
            + ReaderMessages.count(declared[0], "row")
            + " and "
            + ReaderMessages.count(declared[3], "sample field")
            + ", but "
            + rows
            + " rows follow the header";
    // Too few rows also come of a file cut short, in which a numeric field would pass for a
    // feature.
    if (leftOver != lastWithText || (leftOver < declared[3] && firstDescribed != leftOver + 1)) {
      throw new Refusal(
          counts + ": the file may be cut short; copy it again, or correct the counts");
    }
    file.messages()
        .warn(
            counts
                + "; the first "
                + leftOver
                + " are read as sample fields, and all the others as data");
    return leftOver;
  }

  /** Returns whether a row has row fields, which the rows that describe samples leave blank. */
  private static boolean isDescribed(TextRow row, int firstValue) {
    for (int column = 1; column < firstValue; column++) {
      if (!NumberParser.isMissing(row.cell(column)) && !row.cell(column).equals("-666")) {
        return true;
      }
    }
    return false;
  }

  private static boolean hasText(TextRow row, int[] values) {
    int text = 0;
    for (int column : values) {
      text += ColumnNames.isText(row.cell(column)) ? 1 : 0;
    }
    return 2 * text > values.length;
  }
}
