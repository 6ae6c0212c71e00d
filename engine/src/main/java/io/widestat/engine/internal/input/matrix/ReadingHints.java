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
 * @param sheetColumn the cells of the sample sheet's column of some name, or none
 */
public record ReadingHints(
    @Nullable SamplesIn samplesIn,
    Set<String> columns,
    int labelCount,
    Predicate<String> isSample,
    Predicate<String> isFeature,
    boolean hasSets,
    Function<String, Set<String>> sheetColumn,
    StudyOptions.Reading reading) {
  /** Returns the hints of a file that is read alone. */
  public static ReadingHints of(@Nullable SamplesIn samplesIn) {
    return new ReadingHints(
        samplesIn,
        Set.of(FileSamples.GROUP),
        0,
        id -> false,
        id -> false,
        false,
        name -> Set.of(),
        StudyOptions.Reading.DEFAULT);
  }

  /** Returns whether --id-column names a column of the sample sheet. */
  public boolean sheetHasIdColumn() {
    String name = reading.idColumn();
    return name != null && !sheetColumn.apply(name).isEmpty();
  }

  /** Returns whether a cell is one of the words of --na. Numbers there are matched by value. */
  public boolean isMissingWord(String cell) {
    for (String word : reading.na()) {
      if (word.equalsIgnoreCase(cell)) {
        return !Double.isFinite(new NumberParser(',').parse(word));
      }
    }
    return false;
  }

  public boolean holdsLabels(String name) {
    return columns.contains(ColumnNames.typed(name));
  }

  /** Returns the ids of the features, or their other names if the feature sets use those. */
  public List<String> featureNames(
      String file, List<String> ids, List<String> others, ReaderMessages messages) {
    if (!hasSets || members(others) <= 2 * members(ids)) {
      return ids;
    }
    messages.note(
        file
            + ": the features go by the names that the sets use ("
            + ReaderMessages.some(others, 2)
            + "), not by their ids");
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

  /** Refuses --exclude and --id-column for a format without named columns. */
  public void requireNoColumnOptions(String file, String format) {
    requireNoExclusions(file, format);
    if (reading.idColumn() != null && !sheetHasIdColumn()) {
      throw new Refusal(
          "--id-column: "
              + file
              + " ("
              + format
              + ") has no columns to choose from, and no sample sheet has "
              + ReaderMessages.quote(reading.idColumn())
              + "; leave the option out");
    }
  }

  /** Refuses --exclude for a format that is no table. */
  public void requireNoExclusions(String file, String format) {
    if (!reading.exclude().isEmpty()) {
      throw new Refusal(
          "--exclude names columns of a table, and "
              + file
              + " ("
              + format
              + ") is none; to leave out samples, remove them from the sample sheet");
    }
  }

  /** Refuses an option that contradicts a format with only one layout. */
  public void requireSamplesIn(SamplesIn fixed, String file, String format) {
    if (samplesIn != null && samplesIn != fixed) {
      throw new Refusal(
          file
              + ": "
              + format
              + " has its samples in "
              + fixed.name().toLowerCase(Locale.ROOT)
              + "; leave out --samples-in");
    }
  }
}
