package io.widestat;

import io.widestat.engine.internal.cli.StudyArguments;
import io.widestat.engine.internal.input.matrix.ArrayMatrix;
import io.widestat.engine.internal.input.matrix.FileSamples;
import io.widestat.engine.internal.request.StudyOptions;
import io.widestat.engine.internal.study.Studies;
import io.widestat.engine.internal.study.Study;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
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
  private static final String IN_MEMORY = "the array";

  private static final Set<String> OF_FILES =
      Set.of(
          "samples-in",
          "exclude",
          "na",
          "layer",
          "sample-ids",
          "feature-ids",
          "dosage",
          "all-filters");

  private final Path data;
  private final @Nullable ArrayMatrix array;
  private final Map<String, String> options;

  private Dataset(Path data, @Nullable ArrayMatrix array, Map<String, String> options) {
    this.data = data;
    this.array = array;
    this.options = options;
  }

  /** Takes a data file in any format that the command line reads. */
  public static Dataset of(Path data) {
    return new Dataset(Objects.requireNonNull(data, "data"), null, Map.of());
  }

  /**
   * Takes one row per sample, with NaN for a missing value. The rows are not copied, and must not
   * change while a test runs.
   */
  public static Dataset of(double[][] rows, List<String> sampleIds, List<String> featureIds) {
    CallerArguments.rows(rows, "rows");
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
    return new Dataset(Path.of(IN_MEMORY), new ArrayMatrix(rows, ids, samples), Map.of());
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
    return new Dataset(data, array.with(samples), options);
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
    if (!LibrarySpelling.studyOptions().contains(Objects.requireNonNull(name, "name"))) {
      throw new IllegalArgumentException(
          "there is no option '%s'; use one of %s"
              .formatted(name, String.join(", ", LibrarySpelling.studyOptions())));
    }
    if (array != null && OF_FILES.contains(name)) {
      throw new IllegalArgumentException(
          "the option '%s' says how to read a file, and this matrix is in memory; leave it out"
              .formatted(name));
    }
    Map<String, String> more = new LinkedHashMap<>(options);
    more.put(name, Objects.requireNonNull(value, "the value of " + name));
    LibrarySpelling.DATASET.of(() -> StudyArguments.parse(data, more, 0));
    return new Dataset(data, array, more);
  }

  /** Returns whether a one-sample test has been asked for, or else is only the lack of groups. */
  boolean centred() {
    return options.containsKey("center");
  }

  Study open(@Nullable Path sets, long seed) {
    StudyOptions parsed = StudyArguments.parse(data, options, seed);
    return array == null ? Studies.open(parsed, sets) : Studies.open(parsed, sets, array);
  }
}
