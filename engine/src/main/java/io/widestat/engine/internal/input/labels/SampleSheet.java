package io.widestat.engine.internal.input.labels;

import io.widestat.engine.internal.input.matrix.FileSamples;
import io.widestat.engine.internal.input.source.ReaderMessages;
import io.widestat.engine.internal.input.text.ColumnNames;
import io.widestat.engine.internal.input.text.RowNumbers;
import io.widestat.engine.internal.input.text.TextFile;
import io.widestat.engine.internal.input.text.TextRow;
import io.widestat.engine.internal.request.StudyOptions;
import io.widestat.host.internal.data.Refusal;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A table with a row for each sample, or several that agree, as one for each lane does. */
final class SampleSheet implements LabelFile {
  private final String file;
  private final ReaderMessages messages;
  private final Set<String> wanted;
  private final StudyOptions.Reading reading;
  private final List<TextRow> rows;
  private final int width;
  private final Set<String> looseIds = new HashSet<>();

  SampleSheet(TextFile text, Set<String> wanted, StudyOptions.Reading reading) {
    file = text.name();
    messages = text.messages();
    this.wanted = wanted;
    this.reading = reading;
    rows = SheetRows.of(text, wanted);
    width = rows.get(0).used();
    for (int c = 0; width > 1 && c < width; c++) {
      String name = rows.get(0).cell(c);
      List<String> cells =
          column(c, ColumnNames.isId(name) || wanted.contains(ColumnNames.typed(name)) ? 1 : 0);
      if (c == 0
          || ColumnNames.namesIds(name)
          || name.equalsIgnoreCase(reading.idColumn())
          || new HashSet<>(cells).size() == cells.size()) {
        for (String cell : cells) {
          looseIds.add(SampleIds.loose(cell));
          looseIds.add(SampleIds.loose(SampleIds.withoutPath(cell)));
        }
      }
    }
    looseIds.remove("");
  }

  private List<String> column(int column, int firstRow) {
    return TextRow.column(rows.subList(firstRow, rows.size()), column);
  }

  private boolean numbersRows(int column) {
    return RowNumbers.areUnnamed(rows.get(0).cell(column), column(column, 1));
  }

  /** A first row is data if its last cell recurs below it, as a label does and a name does not. */
  private int firstRowByLabels() {
    return column(width - 1, 1).contains(rows.get(0).cell(width - 1)) && width <= 2 ? 0 : 1;
  }

  @Override
  public int countWithoutIds() {
    return hasNoIds() ? rows.size() - firstRowByLabels() : 0;
  }

  @Override
  public boolean mentions(String id) {
    return looseIds.contains(SampleIds.loose(SampleIds.withoutPath(id)))
        || looseIds.contains(SampleIds.loose(id));
  }

  @Override
  public Set<String> cells(String name) {
    String found = Annotations.find(rows.get(0).cells(), name);
    return found == null ? Set.of() : new HashSet<>(column(rows.get(0).cells().indexOf(found), 1));
  }

  @Override
  public Annotations annotate(FileSamples samples, String dataFile) {
    int first = firstRowByLabels();
    SheetJoin.Join join =
        width == 1
            ? null
            : new SheetJoin(file, rows, first, samples, dataFile)
                .find(reading.idColumn(), messages);
    if (join == null) {
      if (hasNoIds() || !samples.named()) {
        return byPosition(samples, dataFile);
      }
      throw new Refusal(
          "none of the sample ids of "
              + dataFile
              + " ("
              + ReaderMessages.some(samples.ids())
              + ") is in "
              + file
              + " ("
              + ReaderMessages.some(column(numbersRows(0) ? 1 : 0, 1))
              + "); use the same ids in both, or check --id-column and --samples-in");
    }
    if (!join.key().isEmpty()) {
      messages.note(
          file
              + " is matched to the column "
              + ReaderMessages.quote(join.key())
              + " of "
              + dataFile);
    }
    report(join.ids(), dataFile, join.rows(), column(join.column(), 0));
    boolean headed = first == 1;
    for (int match : join.rows()) {
      headed &= match != 0;
    }
    return annotations(join.column(), headed, join.rows());
  }

  /** Returns whether there are only labels, perhaps after the row numbers that R adds. */
  private boolean hasNoIds() {
    return width == 1 || (width == 2 && numbersRows(0) && RowNumbers.count(column(0, 1)));
  }

  private void report(List<String> samples, String dataFile, int[] matches, List<String> ids) {
    List<String> absent = new ArrayList<>();
    Set<String> unused = new LinkedHashSet<>(ids.subList(1, ids.size()));
    int respelt = 0;
    String example = "";
    for (int i = 0; i < matches.length; i++) {
      String id = samples.get(i);
      if (matches[i] < 0) {
        absent.add(id);
        continue;
      }
      unused.remove(ids.get(matches[i]));
      if (!id.equals(ids.get(matches[i])) && respelt++ == 0) {
        example = ReaderMessages.quote(id) + " to " + ReaderMessages.quote(ids.get(matches[i]));
      }
    }
    if (respelt > 0) {
      messages.note(
          ReaderMessages.count(respelt, "sample id")
              + " of "
              + dataFile
              + " matched "
              + file
              + " in another spelling, such as "
              + example);
    }
    if (!absent.isEmpty()) {
      messages.warn(
          "left out "
              + ReaderMessages.count(absent.size(), "sample")
              + " of "
              + dataFile
              + " that "
              + file
              + " does not list: "
              + ReaderMessages.some(absent));
    }
    if (!unused.isEmpty()) {
      messages.warn(
          file
              + " lists "
              + ReaderMessages.count(unused.size(), "sample")
              + " that "
              + dataFile
              + " does not have: "
              + ReaderMessages.some(unused));
    }
  }

  /** Without ids on one side, rows go with samples in order, unless the sheet numbers them. */
  private Annotations byPosition(FileSamples samples, String dataFile) {
    int first = firstRowByLabels();
    int n = samples.count();
    if (rows.size() - first != n) {
      throw new Refusal(
          file
              + " has "
              + ReaderMessages.count(rows.size() - first, "label")
              + ", but "
              + dataFile
              + " has "
              + ReaderMessages.count(n, "sample")
              + "; without ids in both files it needs one for each sample, in the same order, or check --samples-in");
    }
    int numbered = -1;
    for (int c = 0; c < width && width > 1 && !samples.named(); c++) {
      boolean ids = c == 0 || ColumnNames.namesIds(rows.get(0).cell(c));
      if (ids
          && (numbered < 0 || RowNumbers.count(column(numbered, first)))
          && (RowNumbers.areAll(column(c, first), 0) || RowNumbers.areAll(column(c, first), 1))) {
        numbered = c;
      }
    }
    if (numbered >= 0) {
      List<String> numbers = RowNumbers.from(column(numbered, first).contains("0") ? 0 : 1, n);
      return annotations(numbered, first == 1, SampleIds.match(numbers, column(numbered, 0)));
    }
    messages.note(
        (hasNoIds() ? file : dataFile)
            + " has no sample ids, so the labels are taken in the order of the samples");
    return inOrder();
  }

  @Override
  public Annotations alone() {
    int first = firstRowByLabels();
    for (int c = 0; c < width && first == 1; c++) {
      String name = rows.get(0).cell(c);
      if (ColumnNames.namesIds(name) && name.toLowerCase(Locale.ROOT).contains("sample")) {
        Map<String, Integer> firstRows = new LinkedHashMap<>();
        for (int row = 1; row < rows.size(); row++) {
          firstRows.putIfAbsent(rows.get(row).cell(c), row);
        }
        int[] order = firstRows.values().stream().mapToInt(row -> row).toArray();
        // A row for each lane repeats the samples; so does a column of two groups named sample.
        if (order.length > 2 && order.length < rows.size() - 1 && width > 2) {
          return annotations(c, true, order);
        }
      }
    }
    return inOrder();
  }

  private Annotations inOrder() {
    int first = firstRowByLabels();
    int id = width > 2 && numbersRows(0) ? 1 : 0;
    boolean distinct = width > 1 && new HashSet<>(column(id, first)).size() == rows.size() - first;
    return annotations(
        distinct ? id : -1, first == 1, IntStream.range(first, rows.size()).toArray());
  }

  private Annotations annotations(int idColumn, boolean headed, int[] rowOfSample) {
    Map<String, List<TextRow>> byId = new HashMap<>();
    for (TextRow row :
        rows.subList(headed ? 1 : 0, idColumn < 0 ? (headed ? 1 : 0) : rows.size())) {
      byId.computeIfAbsent(row.cell(idColumn), unused -> new ArrayList<>(1)).add(row);
    }
    BitSet absent = new BitSet();
    List<List<TextRow>> ofSamples = new ArrayList<>();
    for (int row : rowOfSample) {
      absent.set(ofSamples.size(), row < 0);
      ofSamples.add(
          row < 0
              ? List.of()
              : idColumn < 0
                  ? List.of(rows.get(row))
                  : byId.getOrDefault(rows.get(row).cell(idColumn), List.of()));
    }
    Map<String, List<String>> columns = new LinkedHashMap<>();
    Map<String, String> varying = new LinkedHashMap<>();
    for (int c = 0; c < width; c++) {
      String name = headed ? rows.get(0).cell(c) : Integer.toString(c + 1);
      name = name.isEmpty() ? Integer.toString(c + 1) : name;
      boolean used = wanted.contains(ColumnNames.typed(name));
      boolean numbering = (c == 0 && rows.get(0).cell(0).isEmpty()) || (headed && numbersRows(c));
      if ((!used && (c == idColumn || numbering)) || String.join("", column(c, 0)).isEmpty()) {
        continue;
      }
      String conflict = conflict(ofSamples, idColumn, c);
      if (conflict != null) {
        varying.put(name, conflict);
        if (used) {
          throw disagreement(name, conflict);
        }
        continue;
      }
      List<String> cells = new ArrayList<>();
      for (List<TextRow> own : ofSamples) {
        cells.add(label(own, c));
      }
      List<String> earlier = columns.put(name, cells);
      if (earlier != null && !earlier.equals(cells)) {
        throw new Refusal(
            file + " has two columns named " + ReaderMessages.quote(name) + "; rename one");
      }
    }
    if (columns.isEmpty() && !varying.isEmpty()) {
      Map.Entry<String, String> only = varying.entrySet().iterator().next();
      throw disagreement(only.getKey(), only.getValue());
    }
    if (ofSamples.stream().anyMatch(own -> own.size() > 1)) {
      messages.note(
          file
              + " has several rows for a sample, which count as one"
              + (varying.isEmpty()
                  ? ""
                  : "; these columns differ among them, and are not used: "
                      + ReaderMessages.some(varying.keySet())));
    }
    // A column that is left alone by the others' disagreement is not known to hold the groups.
    return new Annotations(file, columns, absent, varying.isEmpty());
  }

  /** Returns where the rows of a sample first give a column two values, or null. */
  private static @Nullable String conflict(
      List<List<TextRow>> ofSamples, int idColumn, int column) {
    for (List<TextRow> own : ofSamples) {
      TextRow first = null;
      for (TextRow row : own) {
        if (row.cell(column).isEmpty()) {
          continue;
        }
        first = first == null ? row : first;
        if (!first.cell(column).equals(row.cell(column))) {
          return ReaderMessages.quote(row.cell(idColumn))
              + " is repeated, on lines "
              + first.line()
              + " and "
              + row.line();
        }
      }
    }
    return null;
  }

  private Refusal disagreement(String column, String conflict) {
    return new Refusal(
        file
            + ": the sample id "
            + conflict
            + ", with different values of "
            + ReaderMessages.quote(column)
            + "; make its rows agree");
  }

  private String label(List<TextRow> own, int column) {
    for (TextRow row : own) {
      if (!row.cell(column).isEmpty()) {
        return reading.isMissingLabel(row.cell(column)) ? "" : row.cell(column);
      }
    }
    return "";
  }
}
