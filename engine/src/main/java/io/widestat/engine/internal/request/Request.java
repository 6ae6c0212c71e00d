package io.widestat.engine.internal.request;

import io.widestat.host.internal.analysis.Inference;
import io.widestat.host.internal.analysis.MethodSelection;
import io.widestat.host.internal.analysis.Specification;
import io.widestat.host.internal.data.Refusal;
import io.widestat.host.internal.resampling.StoppingRule;
import java.io.Serializable;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * What a run is asked to do, checked before any file is read. Every front end builds one.
 *
 * @param study what to read
 * @param sets null for a test of the whole matrix
 * @param specification what to test
 */
public record Request(StudyOptions study, @Nullable SetOptions sets, Specification specification)
    implements Serializable {
  /** Returns a test of some data, or a screen if the options name sets, with its usual draws. */
  public static Request of(String data, Options options) {
    String sets = options.text(Option.SETS);
    return new Request(
        StudyOptions.of(data, options),
        sets == null ? null : SetOptions.InFile.of(sets, options),
        specification(options, sets == null ? StoppingRule.TEST : StoppingRule.SCREEN));
  }

  /** Returns what some options ask to test, with the draws that apply unless they say otherwise. */
  public static Specification specification(Options options, StoppingRule usual) {
    StoppingRule stopping =
        new StoppingRule(
            options.countOr(
                Option.PERMUTATIONS, usual.most(), StoppingRule.LIMIT, "all", StoppingRule.ALL),
            options.countOr(Option.SEQUENTIAL, usual.exceedances(), StoppingRule.LIMIT, "off", 0));
    Inference inference =
        new Inference(
            options.choice(Option.NULL, Inference.Null.AUTO),
            stopping,
            options.flag(Option.COMBINE),
            options.flag(Option.FWER));
    if (inference.joint() && options.has(Option.SEQUENTIAL) && stopping.exceedances() > 0) {
      throw new Refusal(
          (inference.fwer() ? "{@option fwer}" : "{@option combine}")
              + " gives every test every permutation; leave out {@option sequential}");
    }
    if (options.has(Option.TAIL)) {
      inference = inference.withTail(options.get(Option.TAIL, Inference.NO_TAIL, Request::floor));
    }
    Specification defaults = Specification.of(MethodSelection.of(options.list(Option.METHOD)));
    return new Specification(
        defaults.methods(),
        options.settings(),
        inference,
        options.seed(),
        options.get(Option.ALPHA, defaults.alpha(), Double::valueOf),
        options.countOr(Option.TOP_FEATURES, defaults.topFeatures(), Integer.MAX_VALUE, "none", 0),
        options.has(Option.REPORT));
  }

  private static double floor(String text) {
    try {
      return Double.parseDouble(text);
    } catch (NumberFormatException e) {
      throw new Refusal("give a floor such as 1e-50, or put the option after the files", e);
    }
  }

  /** Returns the file of the sets, if they come from one. */
  public @Nullable Path setsFile() {
    return sets instanceof SetOptions.InFile listed ? Path.of(listed.file()) : null;
  }
}
