package io.widestat.engine.internal.input.table;

import io.widestat.engine.internal.input.matrix.ColumnRole;
import io.widestat.engine.internal.input.matrix.ReadingHints;
import io.widestat.engine.internal.input.source.ReaderMessages;
import io.widestat.engine.internal.input.text.ColumnNames;
import io.widestat.engine.internal.input.text.ColumnNames.Meaning;
import io.widestat.engine.internal.input.text.NumberParser;
import io.widestat.engine.internal.input.text.RowNumbers;
import io.widestat.engine.internal.input.text.TextRow;
import io.widestat.engine.internal.request.StudyOptions.SamplesIn;
import io.widestat.host.internal.data.Refusal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/**
 * The one place that decides what each column of a table is. The evidence counts in this order: the
 * options, the sample sheet and the sets, the cells, known names, and likeness to the neighbours.
 * The first steps need no orientation, and help to find it; {@link #settle} takes the rest.
 */
final class ColumnRoles {
  /** With so many features a table is an assay's, and age is not one of them. */
  private static final int WIDE = 10;

  /** Why a column has its role. The warnings are worded by this. */
  enum Reason {
    BLANK,
    EXCLUDED,
    OPTION,
    ROW_NUMBERS,
    FORMAT,
    TEXT,
    NAME,
    SHEET,
    UNLIKE,
    NUMBERS,
    /** Data, but with something against it. */
    DOUBTFUL,
    /** A sample that the sheet does not list. */
    UNLISTED
  }

  private final TablePreview table;
  private final ReadingHints hints;
  private final IdColumns ids;
  private final Reason[] reasons;
  private final Meaning[] meanings;
  private boolean samplesInRows;
  private boolean idGiven;
  private boolean listed;
  private int id = -1;
  private int setIds = -1;

  private ColumnRoles(TablePreview table, ReadingHints hints) {
    this.table = table;
    this.hints = hints;
    ids = new IdColumns(table, hints);
    reasons = new Reason[table.width()];
    meanings = new Meaning[table.width()];
    for (int c = 0; c < reasons.length; c++) {
      reasons[c] = Reason.NUMBERS;
      meanings[c] = table.headed() ? ColumnNames.meaning(table.name(c)) : Meaning.UNKNOWN;
    }
    for (String name : hints.reading().exclude()) {
      List<Integer> found = table.find(name);
      if (found.isEmpty()) {
        throw new Refusal(
            "--exclude: "
                + table.file().name()
                + " has no column "
                + ReaderMessages.quote(name)
                + "; give its number, or choose from "
                + ReaderMessages.some(table.names(), 12));
      }
      found.forEach(column -> reasons[column] = Reason.EXCLUDED);
    }
    id = ids.named();
    idGiven = id >= 0;
    if (idGiven && reasons[id] == Reason.EXCLUDED) {
      throw new Refusal(
          "--id-column and --exclude both name " + table.list(List.of(id)) + "; leave one out");
    }
  }

  /** Returns the roles in a format that says where its ids and values are: GCT, GEO, PLINK. */
  static ColumnRoles declared(
      TablePreview table, ReadingHints hints, int id, int firstValue, SamplesIn samplesIn) {
    ColumnRoles roles = new ColumnRoles(table, hints);
    for (int c = 0; c < table.width(); c++) {
      if (roles.reasons[c] == Reason.NUMBERS && (c < firstValue || c == roles.id)) {
        roles.reasons[c] = Reason.FORMAT;
      }
    }
    roles.id = roles.idGiven || roles.reasons[id] == Reason.EXCLUDED ? roles.id : id;
    roles.samplesInRows = samplesIn == SamplesIn.ROWS;
    if (!roles.samplesInRows) {
      roles.markUnlisted();
      roles.findSetIds();
    }
    return roles;
  }

  /** Sorts the columns of a plain table into ids, text and numbers. */
  static ColumnRoles guessed(TablePreview table, ReadingHints hints) {
    ColumnRoles roles = new ColumnRoles(table, hints);
    roles.sortByContent();
    if (!roles.idGiven) {
      roles.findId();
    }
    if (roles.id >= 0 && roles.reasons[roles.id] != Reason.TEXT) {
      roles.reasons[roles.id] = Reason.FORMAT;
    }
    return roles;
  }

  private void sortByContent() {
    boolean amongNumbers = false;
    for (int c = 0; c < reasons.length; c++) {
      if (reasons[c] == Reason.EXCLUDED) {
        continue;
      }
      if (table.isBlank(c)) {
        reasons[c] = Reason.BLANK;
      } else if (hints.holdsLabels(table.name(c))) {
        reasons[c] = Reason.OPTION;
      } else if (holdsText(c, amongNumbers)) {
        reasons[c] = Reason.TEXT;
      } else {
        amongNumbers |= meanings[c] == Meaning.UNKNOWN;
      }
    }
  }

  /**
   * Among the numbers, a column with a few words has a fault that is to be named, and one that
   * repeats a word such as ND has gaps.
   */
  private boolean holdsText(int column, boolean amongNumbers) {
    int words = 0;
    int numbers = 0;
    for (TextRow row : table.rows()) {
      if (NumberParser.looksNumeric(row.cell(column))) {
        numbers++;
        if (3 * numbers >= table.rows().size()) {
          return false;
        }
      } else if (!NumberParser.isMissing(row.cell(column))) {
        words++;
      }
    }
    return words > 2 * numbers
        && (!amongNumbers
            || numbers == 0
            || table.cells(column).stream().filter(ColumnNames::isText).distinct().count() > 2);
  }

  /** The ids come first, unless those are row numbers or coordinates and real ids follow. */
  private void findId() {
    int first = next(-1);
    if (first < 0) {
      return;
    }
    int later = laterIds(first);
    if (later >= 0 && meanings[first] == Meaning.COORDINATE) {
      id = later;
      return;
    }
    int after = first;
    while (after >= 0 && numbersRows(after)) {
      after = next(after);
    }
    boolean textFollows = after > first && reasons[after] == Reason.TEXT && table.isDistinct(after);
    if (after > first
        && (later >= 0 || (textFollows && !ColumnNames.namesIds(table.name(first))))) {
      for (int c = first; c < after; c = next(c)) {
        reasons[c] = c == later ? reasons[c] : Reason.ROW_NUMBERS;
      }
      id = textFollows && !ColumnNames.namesIds(table.name(first)) ? after : later;
    } else {
      id = ids.leadsWithIds(first) ? first : later;
    }
  }

  /** Returns the next column that is in use, or −1. */
  private int next(int column) {
    for (int c = column + 1; c < reasons.length; c++) {
      if (reasons[c] != Reason.BLANK && reasons[c] != Reason.EXCLUDED) {
        return c;
      }
    }
    return -1;
  }

  private boolean numbersRows(int column) {
    return reasons[column] == Reason.NUMBERS
        && (RowNumbers.count(table.cells(column))
            || RowNumbers.areUnnamed(table.name(column), table.cells(column)));
  }

  /** Returns a later column that is named and filled like ids, by preference in words, or −1. */
  private int laterIds(int first) {
    int found = -1;
    for (int c = next(first); c >= 0; c = next(c)) {
      if ((meanings[c] == Meaning.ID || meanings[c] == Meaning.SAMPLE_ID)
          && reasons[c] != Reason.OPTION
          && table.isDistinct(c)) {
        if (reasons[c] == Reason.TEXT) {
          return c;
        }
        boolean whole = table.cells(c).stream().allMatch(NumberParser::isWhole);
        found = found < 0 && whole && c <= first + 3 && !numbersRows(c) ? c : found;
      }
    }
    return found;
  }

  /** Returns the columns of numbers that their names do not rule out as samples. */
  List<Integer> possibleSamples() {
    List<Integer> columns = data();
    boolean results = count(columns, Meaning.STATISTIC) > 0;
    int first = 0;
    while (first < columns.size() && ColumnNames.isAnnotation(table.name(columns.get(first)))) {
      first++;
    }
    List<Integer> possible = new ArrayList<>();
    for (int i = 0; i < columns.size(); i++) {
      int column = columns.get(i);
      boolean describes =
          switch (meanings[column]) {
            case ID, COORDINATE, PROPERTY, STATISTIC, SUMMARY -> true;
            case ROW_NAME -> !table.name(column).isEmpty() || numbersRows(column);
            // After the samples, Patient is the name of one.
            case SAMPLE_ID ->
                (i < first && columns.size() - first > 1)
                    || table.name(column).toLowerCase(Locale.ROOT).endsWith("id");
            case POSSIBLE_STATISTIC -> results && !inAlphabet(column);
            default -> false;
          };
      if (!describes || hints.isSample().test(table.name(column))) {
        possible.add(column);
      }
    }
    return possible;
  }

  /** B after A is a sample, even beside statistics. */
  private boolean inAlphabet(int column) {
    String name = table.name(column);
    return name.length() == 1
        && column > 0
        && table.name(column - 1).equals(String.valueOf((char) (name.charAt(0) - 1)));
  }

  /** Returns the columns of numbers that their names do not rule out as features. */
  List<Integer> possibleFeatures() {
    List<Integer> columns = data();
    List<Integer> rest = new ArrayList<>(columns);
    rest.removeIf(column -> describesSamples(column, true, true));
    boolean wide = rest.size() >= WIDE || (rest.size() > 1 && isNumbered(table.names(rest)));
    int from = 0;
    int to = columns.size();
    while (from < to && describesSamples(columns.get(from), wide, true)) {
      from++;
    }
    while (to > from && describesSamples(columns.get(to - 1), wide, true)) {
      to--;
    }
    List<Integer> possible = new ArrayList<>(columns.subList(from, to));
    possible.removeIf(column -> describesSamples(column, wide, false));
    return possible;
  }

  private static boolean isNumbered(List<String> names) {
    return names.stream().allMatch(name -> name.chars().anyMatch(Character::isDigit));
  }

  private boolean describesSamples(int column, boolean wide, boolean atEdge) {
    boolean named =
        switch (meanings[column]) {
          case ROW_NAME -> !table.name(column).isEmpty() || numbersRows(column);
          case ID, SAMPLE_ID, FACTOR -> true;
          case COVARIATE -> wide;
          case POSSIBLE_COVARIATE, SUMMARY -> wide && atEdge;
          default -> false;
        };
    return (named || (atEdge && repeatsSheet(column)))
        && !(hints.hasSets() && hints.isFeature().test(table.name(column)));
  }

  /** A gene and the sheet's column of its mutations share a name, but not their values. */
  private boolean repeatsSheet(int column) {
    Set<String> cells = hints.sheetColumn().apply(table.name(column));
    return !cells.isEmpty() && cells.containsAll(table.cells(column));
  }

  /** Returns how many of some columns have a name of this meaning. */
  int count(List<Integer> columns, Meaning meaning) {
    int count = 0;
    for (int column : columns) {
      count += meanings[column] == meaning ? 1 : 0;
    }
    return count;
  }

  /** Decides the remaining roles of a plain table. */
  void settle(SamplesIn samplesIn) {
    samplesInRows = samplesIn == SamplesIn.ROWS;
    if (samplesInRows) {
      keep(possibleFeatures(), Reason.NAME);
      findSampleIds();
      compareWithNeighbours();
      return;
    }
    keep(possibleSamples(), Reason.NAME);
    if (!markUnlisted()) {
      findLateText();
      compareWithNeighbours();
    }
    findSetIds();
  }

  /** Takes all the other numbers out of the data, unless none would be left. */
  private void keep(List<Integer> kept, Reason reason) {
    Set<Integer> wanted = new HashSet<>(kept);
    for (int column : kept.isEmpty() ? kept : data()) {
      if (!wanted.contains(column)) {
        reasons[column] = numbersRows(column) ? Reason.ROW_NUMBERS : reason;
      }
    }
  }

  private void findSampleIds() {
    if (idGiven) {
      return;
    }
    List<Integer> others = new ArrayList<>();
    List<Integer> data = data();
    for (int c = 0; c < reasons.length; c++) {
      boolean atEdge = !data.isEmpty() && (c == data.get(0) || c == data.get(data.size() - 1));
      boolean namesIds = meanings[c] == Meaning.ID || meanings[c] == Meaning.SAMPLE_ID;
      boolean candidate =
          switch (reasons[c]) {
            case TEXT -> true;
            case ROW_NUMBERS -> namesIds;
            case NAME -> namesIds || (id < 0 && ids.areListed(c));
            case NUMBERS ->
                id < 0 && (atEdge || repeatsSheet(c)) && !numbersRows(c) && ids.areListed(c);
            default -> false;
          };
      if (candidate && c != id) {
        others.add(c);
      }
    }
    id = ids.ofSamples(id, others);
    if (id >= 0 && reasons[id] == Reason.NUMBERS) {
      reasons[id] = Reason.FORMAT;
    }
  }

  /**
   * Where the sheet lists some of the columns, those are the samples. The others stay samples,
   * which are never parsed, only if they could pass for such. Returns whether it lists any.
   */
  private boolean markUnlisted() {
    List<Integer> data = data();
    List<Integer> unlisted = new ArrayList<>(data);
    unlisted.removeIf(column -> hints.isSample().test(table.name(column)));
    if (!table.headed() || unlisted.size() == data.size()) {
      return false;
    }
    listed = true;
    Set<String> names = new HashSet<>();
    for (int column : unlisted) {
      String name = table.name(column);
      boolean sample = !name.isEmpty() && names.add(name) && !isEmpty(column);
      for (TextRow row : table.rows()) {
        sample &= !ColumnNames.isText(row.cell(column));
      }
      reasons[column] = sample ? Reason.UNLISTED : Reason.SHEET;
    }
    return true;
  }

  private boolean isEmpty(int column) {
    for (TextRow row : table.rows()) {
      if (!NumberParser.isMissing(row.cell(column))) {
        return false;
      }
    }
    return true;
  }

  /** A last column that is empty in the first rows is told by the first cell that it has. */
  private void findLateText() {
    List<Integer> data = data();
    for (int i = data.size() - 1; i > 0 && isEmpty(data.get(i)); i--) {
      int column = data.get(i);
      table.scan(
          column,
          row -> {
            String cell = row.cell(column);
            boolean missing = NumberParser.isMissing(cell) || hints.isMissingWord(cell);
            reasons[column] = !missing && ColumnNames.isText(cell) ? Reason.TEXT : Reason.NUMBERS;
            return missing;
          });
      if (reasons[column] != Reason.TEXT) {
        return;
      }
    }
  }

  private void compareWithNeighbours() {
    List<Integer> data = data();
    if (data.isEmpty() || (!samplesInRows && hints.labelCount() == data.size())) {
      return;
    }
    Neighbours neighbours = new Neighbours(table, data, !samplesInRows);
    List<Integer> doubtful = new ArrayList<>();
    for (int i = 0; i < data.size(); i++) {
      int column = data.get(i);
      Neighbours.Likeness likeness = neighbours.judge(i);
      boolean suspect =
          likeness != Neighbours.Likeness.ALIKE
              || (samplesInRows && meanings[column] == Meaning.COVARIATE)
              || (i == 0 && id < 0 && couldBeIds(column));
      if (suspect && !(samplesInRows && hints.isFeature().test(table.name(column)))) {
        reasons[column] = likeness == Neighbours.Likeness.UNLIKE ? Reason.UNLIKE : Reason.DOUBTFUL;
        doubtful.add(column);
      }
    }
    if (!samplesInRows && hints.labelCount() == data.size() - doubtful.size()) {
      doubtful.forEach(column -> reasons[column] = Reason.UNLIKE);
    }
  }

  private boolean couldBeIds(int column) {
    return table.headed()
        && column == next(-1)
        && table.rows().size() > 4
        && table.isDistinct(column)
        && table.cells(column).stream().allMatch(NumberParser::isWhole);
  }

  private void findSetIds() {
    List<Integer> others = new ArrayList<>();
    for (int c = 0; c < reasons.length && hints.hasSets() && !idGiven; c++) {
      boolean candidate =
          switch (reasons[c]) {
            case TEXT, FORMAT, SHEET -> meanings[c] != Meaning.COORDINATE && !areCounts(c);
            case NAME, ROW_NUMBERS -> ColumnNames.isId(table.name(c));
            default -> false;
          };
      if (candidate && c != id && !RowNumbers.count(table.cells(c))) {
        others.add(c);
      }
    }
    int best = ids.ofSets(id, others);
    setIds = best == id ? -1 : best;
  }

  /** Whole numbers match Entrez ids by accident, unless the name says that they are ids. */
  private boolean areCounts(int column) {
    String name = table.name(column);
    return !ColumnNames.isId(name)
        && !name.equalsIgnoreCase("description")
        && table.cells(column).stream().noneMatch(ColumnNames::isText)
        && !isEmpty(column);
  }

  ReadingHints hints() {
    return hints;
  }

  TablePreview table() {
    return table;
  }

  /** Returns whether the sheet has said which columns are the samples. */
  boolean listed() {
    return listed;
  }

  /** Returns the column of ids, or −1. */
  int id() {
    return id;
  }

  /** Returns the column that names the features in place of the ids, for the sets, or −1. */
  int setIds() {
    return setIds;
  }

  Reason reason(int column) {
    return reasons[column];
  }

  /** Returns the columns besides the ids that have their role for one of these reasons. */
  List<Integer> with(Reason... wanted) {
    EnumSet<Reason> set = EnumSet.copyOf(Arrays.asList(wanted));
    List<Integer> columns = new ArrayList<>();
    for (int c = 0; c < reasons.length; c++) {
      if (c != id && set.contains(reasons[c])) {
        columns.add(c);
      }
    }
    return columns;
  }

  List<Integer> data() {
    return with(Reason.NUMBERS, Reason.DOUBTFUL, Reason.UNLISTED);
  }

  /** Returns the columns that describe their rows. */
  List<Integer> descriptions() {
    return with(
        Reason.OPTION, Reason.ROW_NUMBERS, Reason.FORMAT, Reason.TEXT, Reason.NAME, Reason.UNLIKE);
  }

  ColumnRole role(int column) {
    if (column == (setIds >= 0 ? setIds : id)) {
      return ColumnRole.ID;
    }
    return switch (reasons[column]) {
      case NUMBERS, DOUBTFUL, UNLISTED -> ColumnRole.DATA;
      case OPTION -> ColumnRole.DESIGN;
      case FORMAT, TEXT, NAME, UNLIKE -> samplesInRows ? ColumnRole.DESIGN : ColumnRole.ANNOTATION;
      case BLANK, EXCLUDED, ROW_NUMBERS, SHEET -> ColumnRole.ANNOTATION;
    };
  }

  /** Returns the role of each column that is not blank, by the name that messages give it. */
  Map<String, ColumnRole> byName() {
    Map<String, ColumnRole> roles = new LinkedHashMap<>();
    for (int c = 0; c < reasons.length; c++) {
      if (reasons[c] != Reason.BLANK && roles.putIfAbsent(table.label(c), role(c)) != null) {
        roles.put(table.label(c) + " (column " + (c + 1) + ")", role(c));
      }
    }
    return roles;
  }
}
