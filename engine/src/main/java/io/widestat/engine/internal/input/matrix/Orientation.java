package io.widestat.engine.internal.input.matrix;

import io.widestat.engine.internal.input.source.ReaderMessages;
import io.widestat.engine.internal.request.StudyOptions.SamplesIn;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Settles which axis of a table holds the samples, where neither option nor format does. */
public final class Orientation {
  /** One side must be so many times the other for the shape to decide. */
  public static final int RATIO = 10;

  /** So many ids show what kind they are. */
  private static final int SEEN = 100;

  private static final Predicate<String> FEATURE =
      Pattern.compile("(ENS[A-Z]*[GT]|WBGene|FBgn|ILMN_|NM_|cg|rs)\\d{4}.*|.*_at|(?i)gene.*")
          .asMatchPredicate();
  private static final Predicate<String> SAMPLE =
      Pattern.compile("(GSM|[SED]RR|SAMN)\\d{4}.*|TCGA-.*|.*\\.bam|(?i)sample.*")
          .asMatchPredicate();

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

  /** Returns ROWS if the first ids match far more often than the second, or the reverse. */
  public static @Nullable SamplesIn axisWith(
      Predicate<String> test, List<String> first, List<String> second) {
    long inFirst = first.stream().filter(test).count();
    long inSecond = second.stream().filter(test).count();
    return Math.max(inFirst, inSecond) < 2
        ? null
        : either(inFirst >= 4 * inSecond, inSecond >= 4 * inFirst);
  }

  /** Decides by the sheet and the sets, by the number of labels, by the ids, and last by shape. */
  public static @Nullable SamplesIn find(TableAxes axes, ReadingHints hints) {
    SamplesIn found = byIds(hints, axes.rowIds, axes.columnIds);
    if (found == null) {
      found = either(hints.labelCount() == axes.rows, hints.labelCount() == axes.columns);
    }
    if (found == null) {
      found =
          either(
              most(SAMPLE, axes.rowIds) || most(FEATURE, axes.columnIds),
              most(SAMPLE, axes.columnIds) || most(FEATURE, axes.rowIds));
    }
    return found != null
        ? found
        : either(
            axes.columns >= RATIO * axes.rows && !FEATURE.test(axes.corner),
            axes.rows >= RATIO * axes.columns && !SAMPLE.test(axes.corner));
  }

  /** Returns what {@link #find} does, or else raises the doubt. */
  public static SamplesIn settle(
      String file, TableAxes axes, ReadingHints hints, ReaderMessages messages) {
    SamplesIn found = find(axes, hints);
    if (found != null) {
      return found;
    }
    messages.doubt(
        "%s has %s and %s of numbers%s, and it is ambiguous which are the samples; add {@option samples-in rows} or {@option samples-in columns}%s"
            .formatted(
                file,
                (axes.allRows ? "" : "at least ") + describe(axes.rows, "row", axes.rowIds),
                describe(axes.columns, "column", axes.columnIds),
                hints.labelCount() > 0 ? " for " + hints.labelCount() + " labels" : "",
                Math.abs(axes.rows - axes.columns) < 2
                        && axes.rowIds.stream().anyMatch(axes.columnIds::contains)
                    ? ", or {@option distances} if it holds distances between the samples"
                    : ""));
    return SamplesIn.COLUMNS;
  }

  private static String describe(long count, String noun, List<String> ids) {
    return ReaderMessages.count(count, noun)
        + (ids.isEmpty() ? "" : " (" + ReaderMessages.some(ids, 2) + ")");
  }

  private static @Nullable SamplesIn either(boolean rows, boolean columns) {
    return rows == columns ? null : rows ? SamplesIn.ROWS : SamplesIn.COLUMNS;
  }

  private static boolean most(Predicate<String> test, List<String> ids) {
    return 2 * ids.stream().limit(SEEN).filter(test).count() > Math.min(SEEN, ids.size());
  }
}
