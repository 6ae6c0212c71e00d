package io.widestat.engine.internal.input.labels;

import io.widestat.engine.internal.input.matrix.FileSamples;
import io.widestat.engine.internal.input.source.ReaderMessages;
import io.widestat.engine.internal.input.text.TextFile;
import io.widestat.engine.internal.request.StudyOptions;
import io.widestat.host.internal.data.Refusal;
import java.util.Set;

/** A file of labels. */
public sealed interface LabelFile permits Cls, SampleSheet {
  /**
   * Reads and closes a file, whose content shows its format.
   *
   * @param wanted the names, in lower case, of the columns that the options use
   */
  static LabelFile read(TextFile file, Set<String> wanted, StudyOptions.Reading reading) {
    try (file) {
      return Cls.recognises(file) ? Cls.read(file) : new SampleSheet(file, wanted, reading);
    }
  }

  /** Returns whether the start of a file shows that it holds labels. */
  static boolean recognises(TextFile file) {
    return Cls.recognises(file) || SheetRows.recognises(file);
  }

  /** Refuses labels without ids that are not as many as the samples. */
  static void requireOneEach(String file, int labels, String dataFile, FileSamples samples) {
    if (labels != samples.count()) {
      throw new Refusal(
          "%s has %s, but %s has %s; without ids in both files it needs one for each sample, in the same order, or check {@option samples-in}"
              .formatted(
                  file,
                  ReaderMessages.count(labels, "label"),
                  dataFile,
                  ReaderMessages.count(samples.count(), "sample")));
    }
  }

  /** Returns the name of the format. */
  String format();

  /** Returns the number of labels if they come without sample ids, else 0. */
  int countWithoutIds();

  /** Returns whether an id may be that of a sample here. */
  default boolean mentions(String id) {
    return false;
  }

  /** Returns the cells of the column with this name, in any case, or none. */
  default Set<String> cells(String name) {
    return Set.of();
  }

  /** Returns the labels of these samples. */
  Annotations annotate(FileSamples samples, String dataFile);

  /** Returns the labels in the order of the file, for a look at it alone. */
  Annotations alone();
}
