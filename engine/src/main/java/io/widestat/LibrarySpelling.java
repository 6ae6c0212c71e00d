package io.widestat;

import io.widestat.engine.internal.cli.StudyArguments;
import io.widestat.host.internal.data.OptionSpelling;
import io.widestat.host.internal.data.Refusal;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** Names options as a Java caller gives them. */
enum LibrarySpelling implements OptionSpelling {
  /** For a run on {@link Samples}. */
  SAMPLES,
  /** For a run on a {@link Dataset}. */
  DATASET;

  /** The readers name options as the command line does, since files take the same ones. */
  private static final Pattern FLAG = Pattern.compile("(?<![\\w'/-])--([a-z][a-z-]*)");

  /** Loads the command line's parser only for a caller who has a dataset. */
  private static final class Names {
    static final List<String> OF_A_STUDY = StudyArguments.names();
  }

  static List<String> studyOptions() {
    return Names.OF_A_STUDY;
  }

  @Override
  public String spell(String option, String value) {
    String quoted = value.isEmpty() ? "" : "\"" + value + "\"";
    String general =
        "withOption(\"" + option + (value.isEmpty() ? "\", ...)" : "\", " + quoted + ")");
    if (this == DATASET && studyOptions().contains(option)) {
      return "Dataset." + general;
    }
    return switch (option) {
      case "null" -> "withNull(" + quoted + ")";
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
      case "grouping", "compare" -> "Samples.withGroups";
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

  @Override
  public String apply(String message) {
    String tagged =
        this == SAMPLES
            ? message
            : FLAG.matcher(message)
                .replaceAll(flag -> isOption(flag.group(1)) ? "{@option $1}" : "$0");
    return OptionSpelling.super.apply(tagged);
  }

  private static boolean isOption(String name) {
    return studyOptions().contains(name) || name.equals("min-size") || name.equals("max-size");
  }

  /** Returns the value, or throws its refusal in these words. */
  <T> T of(Supplier<T> work) {
    try {
      return work.get();
    } catch (Refusal refusal) {
      throw new Refusal(apply(refusal.reason()), refusal);
    }
  }
}
