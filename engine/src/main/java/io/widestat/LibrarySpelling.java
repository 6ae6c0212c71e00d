package io.widestat;

import io.widestat.engine.internal.request.Option;
import io.widestat.engine.internal.request.StudyOptions;
import io.widestat.host.internal.data.OptionSpelling;
import io.widestat.host.internal.data.Refusal;
import java.util.Locale;
import java.util.function.Supplier;

/** Names options as a Java caller gives them. */
enum LibrarySpelling implements OptionSpelling {
  /** For a run on {@link Samples}. */
  SAMPLES,
  /** For a run on a {@link Dataset}. */
  DATASET;

  @Override
  public String spell(String option, String given) {
    // A message may have quoted the value for a shell.
    String value = given.replaceFirst("^'(.*)'$", "$1");
    String quoted =
        value.isEmpty() ? "" : '"' + value.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
    String general = "withOption(\"" + option + "\", " + (value.isEmpty() ? "..." : quoted) + ")";
    if (this == DATASET && StudyOptions.options().contains(Option.named(option))) {
      return "Dataset." + general;
    }
    return switch (option) {
      case "null" ->
          "withNull(" + (value.isEmpty() ? "" : "Null." + value.toUpperCase(Locale.ROOT)) + ")";
      case "metric" -> value.isEmpty() ? "withMetric" : general;
      case "seed" -> "withSeed(" + value + ")";
      case "top-features" -> "withTopFeatures(" + value + ")";
      case "sets" -> "screenAll";
      case "permutations" -> "withPermutations(" + value + ")";
      case "sequential" -> "withSequential(" + value + ")";
      case "alpha" -> "withAlpha(" + value + ")";
      case "fwer" -> "withFamilyWise()";
      case "combine" -> "withCombined()";
      case "tail" -> "withTail(" + value + ")";
      case "min-size", "max-size" -> "withSetSizes";
      case "method" -> "WideTest.of(" + quoted + ")";
      case "methods" -> "WideTest.methods()";
      case "heap" -> "java -Xmx" + value;
      case "grouping" -> this == DATASET ? "Dataset.withLabels or withGroup" : "Samples.withGroups";
      case "group", "compare" -> "Samples.withGroups";
      case "strata" -> "Samples.withStrata";
      case "center" -> "Samples.withCenter";
      case "covariates" -> "Samples.withCovariate or withFactor";
      case "trait" -> "Samples.withTrait";
      case "only" -> "Samples.of";
      case "pairs" -> "the differences of pairs";
      case "subjects" -> "one row for each subject";
      case "pairwise" -> "two groups at a time";
      case "samples-in" -> "one row for each sample";
      case "missing", "transform" -> "a Dataset " + general;
      default -> general;
    };
  }

  /** Returns the value, or throws its refusal in these words. */
  <T> T of(Supplier<T> work) {
    try {
      return work.get();
    } catch (Refusal refusal) {
      throw new IllegalArgumentException(apply(refusal.reason()), refusal);
    }
  }
}
