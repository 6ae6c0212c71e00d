package io.widestat.engine.internal.input.table;

import io.widestat.engine.internal.input.matrix.FileSamples;
import io.widestat.engine.internal.input.matrix.HeldTable;
import io.widestat.engine.internal.input.matrix.MatrixFile;
import io.widestat.engine.internal.input.matrix.ReadingHints;
import io.widestat.engine.internal.input.source.ReaderMessages;
import io.widestat.engine.internal.input.text.CellCursor;
import io.widestat.engine.internal.input.text.ColumnNames;
import io.widestat.engine.internal.input.text.LineCursor;
import io.widestat.engine.internal.input.text.NumberParser;
import io.widestat.engine.internal.input.text.TextFile;
import io.widestat.engine.internal.input.text.TextRow;
import io.widestat.host.internal.data.Memory;
import io.widestat.host.internal.data.Refusal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * Distances as PHYLIP and mothur write them: the number of samples, then for each an id and its row
 * of the square, or of either triangle. A long row goes on in indented lines.
 */
final class Phylip {
  private Phylip() {}

  /** A file that is known to hold distances may lack the first line. */
  static boolean recognises(TextFile file, ReadingHints hints) {
    List<TextRow> head = file.head();
    if (head.size() < 2) {
      return false;
    }
    TextRow first = head.get(0);
    TextRow second = head.get(1);
    if (!isCount(first)) {
      boolean starts = first.used() == 1 || first.cell(1).matches("[0.,]+");
      return hints.distances()
          && starts
          && isRow(first)
          && isRow(second)
          && Stream.of(first, second)
              .map(row -> row.cell(0))
              .allMatch(id -> ColumnNames.isText(id) && !ColumnNames.isId(id));
    }
    long count = Long.parseLong(String.join("", first.cells()));
    boolean fits = second.used() == 1 || second.used() == count || second.cell(1).matches("[0.]+");
    return isRow(second) && (hints.distances() || (ColumnNames.isText(second.cell(0)) && fits));
  }

  private static boolean isCount(TextRow row) {
    return row.cells().stream().filter(cell -> !cell.isEmpty()).limit(2).count() == 1
        && NumberParser.isWhole(row.cell(row.used() - 1));
  }

  private static boolean isRow(TextRow row) {
    return row.numbers(1) == row.used() - 1 && !row.isComment();
  }

  /** Returns the distances as they are given, with NaN in a triangle that is not. */
  static MatrixFile read(TextFile file, ReadingHints hints) {
    if (!hints.distances()) {
      file.messages()
          .doubt(file.name() + " holds distances in PHYLIP's format; add {@option distances}");
    }
    List<String> ids = new ArrayList<>();
    List<double[]> rows = new ArrayList<>();
    long declared = -1;
    NumberParser numbers = new NumberParser(file.separator());
    try (file;
        LineCursor lines = file.take()) {
      for (CellCursor cells = new CellCursor(lines, file.separator()); cells.nextRow(); ) {
        TextRow row = cells.row();
        if (ids.isEmpty() && declared < 0 && isCount(row)) {
          declared = Long.parseLong(String.join("", row.cells()));
          Memory.require(16.0 * declared * declared, "holding the distances of " + file.name());
          continue;
        }
        boolean goesOn = lines.first() == ' ' && !ids.isEmpty() && row.cell(0).matches("\\d+\\..*");
        DoubleStream.Builder values = DoubleStream.builder();
        if (goesOn) {
          Arrays.stream(rows.remove(rows.size() - 1)).forEach(values);
        } else {
          ids.add(row.cell(0));
        }
        for (String cell : row.cells().subList(goesOn ? 0 : 1, row.used())) {
          double value = numbers.parse(cell);
          if (Double.isInfinite(value)) {
            throw lines.refusal(numbers.problem(cell));
          }
          values.add(value);
        }
        rows.add(values.build().toArray());
      }
    }
    if (declared >= 0 && declared != ids.size()) {
      throw new Refusal(
          "%s declares %s samples, but has rows for %s; correct the first line, or copy the file again"
              .formatted(file.name(), declared, ids.size()));
    }
    return HeldTable.of(
        "PHYLIP distances",
        square(file, ids, rows),
        ids,
        FileSamples.named(file.name(), ids, Map.of()),
        Map.of());
  }

  private static double[][] square(TextFile file, List<String> ids, List<double[]> rows) {
    int n = rows.size();
    int first = rows.get(0).length;
    // Rows grow in a lower triangle, and shrink in an upper one.
    int step = Integer.signum(rows.get(n - 1).length - first);
    double[][] square = new double[n][n];
    for (int i = 0; i < n; i++) {
      double[] row = rows.get(i);
      if (row.length != (step == 0 ? n : first + step * i) || row.length > n) {
        throw new Refusal(
            "%s: the row of %s has %s, which fits neither a square nor a triangle of %s samples"
                .formatted(
                    file.name(),
                    ReaderMessages.quote(ids.get(i)),
                    ReaderMessages.count(row.length, "distance"),
                    n));
      }
      Arrays.fill(square[i], Double.NaN);
      System.arraycopy(row, 0, square[i], step < 0 ? n - row.length : 0, row.length);
    }
    return square;
  }
}
