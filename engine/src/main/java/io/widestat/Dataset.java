package io.widestat;

import io.widestat.engine.internal.input.matrix.ArrayMatrix;
import io.widestat.engine.internal.input.matrix.FileSamples;
import io.widestat.engine.internal.request.Option;
import io.widestat.engine.internal.request.Options;
import io.widestat.engine.internal.request.Request;
import io.widestat.engine.internal.request.StudyOptions;
import io.widestat.engine.internal.study.Studies;
import io.widestat.engine.internal.study.Study;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A matrix with named features and columns that describe its samples: what the command line reads.
 * It has every design and transform of {@code widestat test}. Immutable; files are read by each
 * run.
 *
 * <pre>{@code
 * Dataset counts = Dataset.of(Path.of("counts.tsv")).withLabels(Path.of("samples.csv"))
 *     .withGroup("treatment").withCovariates("batch", "age").withOption("transform", "tmm");
 * }</pre>
 */
public final class Dataset {
  static final String IN_MEMORY = "the array";

  private final StudyOptions options;
  private final @Nullable ArrayMatrix array;

  private Dataset(StudyOptions options, @Nullable ArrayMatrix array) {
    this.options = options;
    this.array = array;
  }

  /** Takes a data file in any format that the command line reads. */
  public static Dataset of(Path data) {
    return new Dataset(
        StudyOptions.of(Objects.requireNonNull(data, "data").toString(), Options.NONE), null);
  }

  /**
   * Takes one row per sample, with NaN for a missing value. The rows are not copied, and must not
   * change while a test runs.
   */
  public static Dataset of(double[][] rows, List<String> sampleIds, List<String> featureIds) {
    Samples.nonNull(rows, "rows");
    if (rows.length != Objects.requireNonNull(sampleIds, "sampleIds").size() || rows.length == 0) {
      throw new IllegalArgumentException(
          "there are %s rows and %s sample ids; give one row for each sample"
              .formatted(rows.length, sampleIds.size()));
    }
    List<String> ids = List.copyOf(Objects.requireNonNull(featureIds, "featureIds"));
    for (int i = 0; i < rows.length; i++) {
      if (rows[i].length != ids.size()) {
        throw new IllegalArgumentException(
            "rows[%s] has %s values; give one for each of the %s feature ids"
                .formatted(i, rows[i].length, ids.size()));
      }
    }
    FileSamples samples =
        LibrarySpelling.DATASET.of(() -> FileSamples.named(IN_MEMORY, sampleIds, Map.of()));
    return new Dataset(
        StudyOptions.of(IN_MEMORY, Options.NONE), new ArrayMatrix(rows, ids, samples));
  }

  /**
   * Adds a column of labels or numbers to a matrix in memory: one for each sample, null or NaN if
   * missing.
   */
  public Dataset withColumn(String name, List<? extends @Nullable Object> values) {
    Objects.requireNonNull(name, "name");
    if (array == null
        || Objects.requireNonNull(values, "values").size() != array.samples().count()) {
      throw new IllegalArgumentException(
          "the column '%s' needs a matrix in memory, and one value for each of its samples; a file takes withLabels"
              .formatted(name));
    }
    Map<String, List<String>> columns = new LinkedHashMap<>(array.samples().metadata());
    columns.put(name, values.stream().map(value -> Objects.toString(value, "")).toList());
    FileSamples samples = new FileSamples(array.samples().ids(), true, columns);
    return new Dataset(options, array.with(samples));
  }

  /** Takes the samples' columns from a sample sheet or a CLS file. */
  public Dataset withLabels(Path labels) {
    return withOption("labels", Objects.requireNonNull(labels, "labels").toString());
  }

  /** Names the column of the groups. */
  public Dataset withGroup(String column) {
    return withOption("group", column);
  }

  /**
   * Names the columns to adjust for, each perhaps followed by {@code :factor} or {@code :numeric}.
   */
  public Dataset withCovariates(String... columns) {
    return withOption(
        "covariates", String.join(",", List.of(Objects.requireNonNull(columns, "columns"))));
  }

  /** Names a numeric column to test in place of groups. */
  public Dataset withTrait(String column) {
    return withOption("trait", column);
  }

  /** Names the column of the subjects, whose samples within a group become one. */
  public Dataset withSubjects(String column) {
    return withOption("subjects", column);
  }

  /**
   * Sets any option that says what to read or compare, as on the command line without its dashes:
   * {@code withOption("by", "cell_type")}, {@code withOption("pairwise", "true")}.
   */
  public Dataset withOption(String name, String value) {
    Option option = Option.named(Objects.requireNonNull(name, "name"));
    Objects.requireNonNull(value, "the value of " + name);
    if (option == null || !StudyOptions.options().contains(option)) {
      throw new IllegalArgumentException(
          "there is no option '%s'; use one of %s"
              .formatted(
                  name,
                  String.join(", ", StudyOptions.options().stream().map(Option::word).toList())));
    }
    // The column of ids may be that of a sheet.
    if (array != null && option.topic() == Option.Topic.READING && option != Option.ID_COLUMN) {
      throw new IllegalArgumentException(
          "the option '%s' says how to read a file, and this matrix is in memory; leave it out"
              .formatted(name));
    }
    return new Dataset(LibrarySpelling.DATASET.of(() -> options.with(option, value)), array);
  }

  StudyOptions options() {
    return options;
  }

  Study open(Request request) {
    return array == null
        ? Studies.open(request.study(), request.setsFile())
        : Studies.open(request.study(), request.setsFile(), array);
  }
}
