package io.widestat.engine.internal.input.matrix;

import io.widestat.engine.internal.input.source.ReaderMessages;
import io.widestat.engine.internal.input.text.ColumnNames;
import io.widestat.engine.internal.input.text.NumberParser;
import io.widestat.engine.internal.request.StudyOptions;
import io.widestat.engine.internal.request.StudyOptions.SamplesIn;
import io.widestat.host.internal.data.Refusal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What the options and the other files say of a data file.
 *
 * @param columns names in lower case that hold labels if the data file has them
 * @param labelCount the number of labels that come without ids, or 0
 * @param isSample whether an id is in the sample sheet
 * @param isFeature whether an id is in some feature set
 * @param distances whether the file holds the distances between its samples
 * @param sheetColumn the cells of the sample sheet's column of some name, or none
 */
public record ReadingHints(
    @Nullable SamplesIn samplesIn,
    List<String> columns,
    int labelCount,
    Predicate<String> isSample,
    Predicate<String> isFeature,
    boolean hasSets,
    boolean distances,
    Function<String, Set<String>> sheetColumn,
    StudyOptions.Reading reading) {
  /** Returns the hints of a file that is read alone. */
  public static ReadingHints of(@Nullable SamplesIn samplesIn) {
    return new ReadingHints(
        samplesIn,
        List.of(FileSamples.GROUP),
        0,
        id -> false,
        id -> false,
        false,
        false,
        name -> Set.of(),
        StudyOptions.Reading.DEFAULT);
  }

  /** Returns whether the option for ids names a column of the sample sheet. */
  public boolean sheetHasIdColumn() {
    String name = reading.idColumn();
    return name != null && !sheetColumn.apply(name).isEmpty();
  }

  /** Returns whether a cell is a missing value of the user's. Numbers are matched by value. */
  public boolean isMissingWord(String cell) {
    for (String word : reading.na()) {
      if (word.equalsIgnoreCase(cell)) {
        return !Double.isFinite(new NumberParser(',').parse(word));
      }
    }
    return false;
  }

  /** Returns a cell that describes a sample, or nothing if the user calls it missing. */
  public String label(String cell) {
    return reading.isMissingLabel(cell) ? "" : cell;
  }

  public boolean holdsLabels(String name) {
    // This is asked for every row, where an iterator would be dear to compile.
    for (int c = 0; c < columns.size(); c++) {
      String column = columns.get(c);
      if (column.length() == name.length() && column.equals(ColumnNames.typed(name))) {
        return true;
      }
    }
    return false;
  }

  /** Returns the ids of the features, or their other names if the feature sets use those. */
  public List<String> featureNames(
      String file, List<String> ids, List<String> others, ReaderMessages messages) {
    if (!hasSets || members(others) <= 2 * members(ids)) {
      return ids;
    }
    messages.note(
        "%s: the features go by the names that the sets use (%s), not by their ids"
            .formatted(file, ReaderMessages.some(others, 2)));
    List<String> names = new ArrayList<>(others);
    for (int k = 0; k < names.size(); k++) {
      if (NumberParser.isMissing(names.get(k))) {
        names.set(k, ids.get(k));
      }
    }
    return names;
  }

  private long members(List<String> ids) {
    return ids.stream().filter(isFeature).distinct().count();
  }

  /** Refuses a column of ids for a format without named columns. */
  public void requireNoIdColumn(String file, String format) {
    if (reading.idColumn() != null && !sheetHasIdColumn()) {
      throw new Refusal(
          "{@option id-column}: %s (%s) has no columns to choose from, and no sample sheet has %s; leave the option out"
              .formatted(file, format, ReaderMessages.quote(reading.idColumn())));
    }
  }

  /** Refuses an option that contradicts a format with only one layout. */
  public void requireSamplesIn(SamplesIn fixed, String file, String format) {
    if (samplesIn != null && samplesIn != fixed) {
      throw new Refusal(
          "%s: %s has its samples in %s; leave out {@option samples-in}"
              .formatted(file, format, fixed.name().toLowerCase(Locale.ROOT)));
    }
  }
}
