package io.widestat.engine.internal.input.matrix;

import io.widestat.engine.internal.input.source.ReaderMessages;
import io.widestat.engine.internal.input.text.NumberParser;
import io.widestat.engine.internal.request.StudyOptions.SamplesIn;
import io.widestat.host.internal.data.Refusal;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Settles which axis of a table holds the samples, where neither option nor format does. */
public final class Orientation {
  /** One side must be so many times the other for the shape to decide. */
  public static final int RATIO = 10;

  private static final List<String> FEATURE_ACCESSIONS =
      List.of(
          "ENSG", "ENST", "ENSMUSG", "ENSMUST", "ENSRNOG", "ENSDARG", "WBGene", "FBgn", "ILMN_",
          "NM_", "cg", "rs");
  private static final List<String> SAMPLE_ACCESSIONS = List.of("GSM", "SRR", "ERR", "DRR", "SAMN");

  private Orientation() {}

  /**
   * What is known of a table.
   *
   * @param corner the name of the id column
   * @param rows counted up to {@link #RATIO} times the columns at least
   * @param allRows whether every row was counted
   */
  public record TableAxes(
      String corner,
      List<String> rowIds,
      List<String> columnIds,
      long rows,
      long columns,
      boolean allRows) {}

  /** Returns the axis that the labels or the sets point to, if one does and the other does not. */
  public static @Nullable SamplesIn byIds(
      ReadingHints hints, List<String> rowIds, List<String> columnIds) {
    SamplesIn samples = axisWith(hints.isSample(), rowIds, columnIds);
    return samples != null ? samples : axisWith(hints.isFeature(), columnIds, rowIds);
  }

  /** Decides by ids, by the number of labels, by accession numbers and last by shape. */
  public static SamplesIn settle(
      String file, TableAxes axes, ReadingHints hints, ReaderMessages messages) {
    SamplesIn known = byIds(hints, axes.rowIds(), axes.columnIds());
    if (known != null) {
      return known;
    }
    int labels = hints.labelCount();
    if (labels > 0 && (labels == axes.rows()) != (labels == axes.columns())) {
      return labels == axes.rows() ? SamplesIn.ROWS : SamplesIn.COLUMNS;
    }
    if (labels > 0 && labels != axes.rows()) {
      throw new Refusal(
          describe(file, axes)
              + ", and neither fits the "
              + ReaderMessages.count(labels, "label")
              + "; labels without ids must be one for each sample, in the same order, so correct them, or leave out columns with --exclude");
    }
    SamplesIn guess =
        byNames(axes, Orientation::isSampleAccession, Orientation::isFeatureAccession);
    String reason = "the ids are accession numbers";
    if (guess == null) {
      guess = byShape(file, axes, labels);
      reason = "that side is much the shorter";
      SamplesIn named = byNames(axes, id -> startsWith(id, "sample"), id -> startsWith(id, "gene"));
      if (named != null && named != guess) {
        guess = named;
        reason = "the ids say so";
      } else if (named == null
          && startsWith(axes.corner(), guess == SamplesIn.ROWS ? "gene" : "sample")) {
        throw undecided(file, axes, labels);
      }
    }
    messages.note(
        file
            + ": the samples are taken to be in "
            + guess.name().toLowerCase(Locale.ROOT)
            + ", as "
            + reason
            + "; --samples-in overrides this");
    return guess;
  }

  private static SamplesIn byShape(String file, TableAxes axes, int labels) {
    if (axes.rows() >= RATIO * axes.columns()) {
      return SamplesIn.COLUMNS;
    }
    if (axes.columns() >= RATIO * axes.rows()) {
      return SamplesIn.ROWS;
    }
    throw undecided(file, axes, labels);
  }

  private static Refusal undecided(String file, TableAxes axes, int labels) {
    return new Refusal(
        describe(file, axes)
            + (labels > 0 ? " for " + ReaderMessages.count(labels, "label") : "")
            + ", and it is ambiguous which are the samples; add --samples-in rows or --samples-in columns"
            + (axes.rowIds().stream().anyMatch(axes.columnIds()::contains)
                ? ", or --distances if it holds distances between the samples"
                : ""));
  }

  private static String describe(String file, TableAxes axes) {
    return file
        + " has "
        + (axes.allRows() ? "" : "at least ")
        + ReaderMessages.count(axes.rows(), "row")
        + examples(axes.rowIds())
        + " and "
        + ReaderMessages.count(axes.columns(), "column")
        + examples(axes.columnIds())
        + " of numbers";
  }

  private static String examples(List<String> ids) {
    return ids.isEmpty() ? "" : " (" + ReaderMessages.some(ids, 2) + ")";
  }

  /**
   * Returns ROWS if the first ids match far more often than the second, COLUMNS for the reverse.
   */
  private static @Nullable SamplesIn axisWith(
      Predicate<String> test, List<String> first, List<String> second) {
    int inFirst = matches(test, first);
    int inSecond = matches(test, second);
    if (Math.max(inFirst, inSecond) < 2
        || Math.max(inFirst, inSecond) <= 4 * Math.min(inFirst, inSecond)) {
      return null;
    }
    return inFirst > inSecond ? SamplesIn.ROWS : SamplesIn.COLUMNS;
  }

  private static @Nullable SamplesIn byNames(
      TableAxes axes, Predicate<String> sample, Predicate<String> feature) {
    boolean rows = most(sample, axes.rowIds()) || most(feature, axes.columnIds());
    boolean columns = most(sample, axes.columnIds()) || most(feature, axes.rowIds());
    return rows == columns ? null : rows ? SamplesIn.ROWS : SamplesIn.COLUMNS;
  }

  private static boolean most(Predicate<String> test, List<String> ids) {
    return 2 * matches(test, ids) > ids.size();
  }

  private static int matches(Predicate<String> test, List<String> ids) {
    int count = 0;
    for (String id : ids) {
      count += test.test(id) ? 1 : 0;
    }
    return count;
  }

  private static boolean isFeatureAccession(String id) {
    return id.endsWith("_at") || hasPrefix(id, FEATURE_ACCESSIONS);
  }

  private static boolean isSampleAccession(String id) {
    return id.startsWith("TCGA-") || id.endsWith(".bam") || hasPrefix(id, SAMPLE_ACCESSIONS);
  }

  private static boolean hasPrefix(String id, List<String> prefixes) {
    for (String prefix : prefixes) {
      int end = prefix.length() + 4;
      if (id.startsWith(prefix)
          && id.length() >= end
          && NumberParser.isWhole(id.substring(prefix.length(), end))) {
        return true;
      }
    }
    return false;
  }

  private static boolean startsWith(String id, String word) {
    return id.regionMatches(true, 0, word, 0, word.length());
  }
}
