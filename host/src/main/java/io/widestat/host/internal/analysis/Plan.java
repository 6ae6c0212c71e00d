package io.widestat.host.internal.analysis;

import io.widestat.host.internal.data.BrayCurtis;
import io.widestat.host.internal.data.Refusal;
import io.widestat.host.internal.design.Design;
import io.widestat.host.internal.design.Hypothesis;
import io.widestat.host.internal.design.Levels;
import io.widestat.host.internal.methods.DataRequirements;
import io.widestat.host.internal.methods.Method;
import io.widestat.host.internal.methods.NullDistribution;
import io.widestat.host.internal.methods.Setting;
import io.widestat.host.internal.methods.Settings;
import io.widestat.host.internal.resampling.StoppingRule;
import io.widestat.kernels.Metric;
import io.widestat.kernels.internal.PairwiseFunction;
import io.widestat.kernels.internal.draws.Randomisation;
import io.widestat.kernels.internal.draws.Rotations;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * The methods that will run, each with its null distribution, settled before any feature is read.
 *
 * @param skipped the reason for each method that was asked for and will not run, by its name
 */
public record Plan(
    Specification specification,
    Hypothesis hypothesis,
    MethodSelection.Kind kind,
    List<Step> steps,
    Map<String, String> skipped) {

  /** Operations past which {@code all} skips a method: some tens of seconds on a CPU. */
  private static final double PROPORTIONATE = 3e11;

  /** What a sequential test takes on average, per exceedance asked for, in a typical study. */
  private static final int DRAWS_PER_EXCEEDANCE = 20;

  /**
   * A method with its null distribution.
   *
   * @param source PERMUTATION or SIGN_FLIP even if it is enumerated
   * @param closedForm whether the p-value comes from a formula, without draws
   */
  public record Step(
      Method method, NullDistribution source, boolean closedForm, DataRequirements needs) {}

  /** Settles the steps, or refuses. */
  public static Plan of(Specification specification, Hypothesis hypothesis, boolean screen) {
    Inference inference = specification.inference();
    if (hypothesis.samples() < 2) {
      throw new Refusal(
          "a test needs at least 2 samples, and there is "
              + hypothesis.samples()
              + "; check {@option samples-in} and the choice of groups");
    }
    if (hypothesis.stratified() && inference.parametric()) {
      throw new Refusal(
          "{@option null "
              + Setting.word(inference.choice())
              + "} ignores {@option strata}; use {@option null permutation}");
    }
    List<Method> methods = methods(specification, hypothesis, screen);
    boolean rotated =
        inference.choice() == Inference.Null.GAUSSIAN
            && methods.stream().anyMatch(method -> method.tests(Design.LINEAR));
    SmallPValues.check(inference, hypothesis);
    Plan plan =
        new Plan(
            specification,
            rotated ? hypothesis.rotated() : hypothesis,
            specification.methods().kind(),
            new ArrayList<>(),
            new LinkedHashMap<>());
    for (Method method : methods) {
      try {
        plan.steps.add(plan.step(method));
      } catch (Refusal refusal) {
        plan.skip(method, refusal.reason());
      }
    }
    if (plan.kind == MethodSelection.Kind.ALL && specification.methods().names().isEmpty()) {
      MethodRegistry.methods().stream()
          .filter(method -> !methods.contains(method))
          .forEach(
              method ->
                  plan.skip(
                      method,
                      "all includes a linear model only under covariates or a trait; name it in {@option method} to run it"));
    }
    return plan.checked();
  }

  static List<Method> methods(Specification specification, Hypothesis hypothesis, boolean screen) {
    Inference inference = specification.inference();
    boolean gaussian = inference.choice() == Inference.Null.GAUSSIAN && !hypothesis.isOneSample();
    List<String> defaults = MethodRegistry.defaults(gaussian ? Design.LINEAR : hypothesis.design());
    // One method has nothing to be combined with, so a screen then takes all the defaults.
    return specification
        .methods()
        .resolve(
            screen && !inference.combine() ? defaults.subList(0, 1) : defaults,
            hypothesis.design());
  }

  private Step step(Method method) {
    if (!method.tests(hypothesis.design())) {
      throw new Refusal(mismatch(method));
    }
    Set<NullDistribution> offered = method.nullDistributions(hypothesis, settings());
    NullDistribution resampled = NullDistribution.resampled(hypothesis);
    NullDistribution source =
        switch (inference().choice()) {
          case AUTO ->
              offered.contains(NullDistribution.EXACT) && !hypothesis.stratified()
                  ? NullDistribution.EXACT
                  : resampled;
          case PERMUTATION -> resampled;
          case ASYMPTOTIC -> NullDistribution.ASYMPTOTIC;
          case GAUSSIAN -> NullDistribution.GAUSSIAN;
        };
    if (source != resampled && !offered.contains(source)) {
      throw new Refusal(
          "it has no " + Setting.word(source) + " null for this design; use {@option null auto}");
    }
    if (source == NullDistribution.GAUSSIAN
        && hypothesis.randomisation() instanceof Rotations
        && !method.tests(Design.LINEAR)) {
      throw new Refusal("its Gaussian null has draws of its own; run it by itself");
    }
    DataRequirements needs = method.needs(hypothesis, settings());
    Levels levels = hypothesis.levels();
    if (needs.functions().contains(BrayCurtis.FUNCTION)
        && (hypothesis.isOneSample() || (levels != null && levels.centred()))) {
      throw new Refusal(
          "it reflects or centres the samples, and Bray-Curtis takes no negative values; use permanova, or {@option metric manhattan}");
    }
    boolean closedForm =
        source == NullDistribution.GAUSSIAN
            ? method.hasGaussianFormula(hypothesis)
            : source != resampled;
    return new Step(method, source, closedForm, needs);
  }

  private String mismatch(Method method) {
    String reason = "it is a one-sample test";
    String remedy = "choose a group with {@option only}, or give {@option pairs}";
    if (hypothesis.design() == Design.LINEAR) {
      return CovariatePlans.obstacle(specification, hypothesis) + "; use permanova";
    } else if (hypothesis.isOneSample()) {
      reason = "it compares groups, and this is one sample";
      remedy = "give groups with {@option grouping}, and any pairs as {@option strata}";
    } else if (method.tests(Design.TWO_GROUPS)) {
      reason = "it does not test " + hypothesis.groups() + " groups";
      remedy = "choose two with {@option compare A,B}";
    }
    String defaults = String.join(" or ", MethodRegistry.defaults(hypothesis.design()));
    return kind == MethodSelection.Kind.NAMED
        ? reason + "; " + remedy + ", or use " + defaults
        : reason;
  }

  public Settings settings() {
    return specification.settings();
  }

  public Inference inference() {
    return specification.inference();
  }

  /** Returns the same steps under other draws. */
  public Plan with(Specification other) {
    return new Plan(other, hypothesis, kind, steps, skipped);
  }

  /** Returns this plan such that even a method that was named may be skipped. */
  public Plan lenient() {
    return kind == MethodSelection.Kind.ALL
        ? this
        : new Plan(specification, hypothesis, MethodSelection.Kind.DEFAULT, steps, skipped);
  }

  /** Returns the plan for a matrix of so many features. */
  public Plan forFeatures(long features) {
    return passing(
        step -> {
          step.method.checkFeatures(hypothesis, features, settings());
          checkCost(step, features, 1);
          if (step.needs.valuesUpTo() > 0) {
            FeaturePass.checkValues(hypothesis, features);
          }
        });
  }

  /** Returns the plan for sets of these sizes. A set that a method refuses gets a note. */
  public Plan forSets(int[] sizes) {
    Map<Integer, Integer> sets = new TreeMap<>();
    for (int size : sizes) {
      sets.merge(size, 1, Integer::sum);
    }
    return passing(
        step -> {
          Refusal first = null;
          long tested = 0;
          long features = 0;
          for (Map.Entry<Integer, Integer> size : sets.entrySet()) {
            try {
              step.method.checkFeatures(hypothesis, size.getKey(), settings());
              tested += size.getValue();
              features += (long) size.getKey() * size.getValue();
            } catch (Refusal refusal) {
              first = first == null ? refusal : first;
            }
          }
          if (tested > 0) {
            checkCost(step, features / tested, tested);
          } else if (first != null && kind == MethodSelection.Kind.ALL) {
            throw first;
          }
        });
  }

  /**
   * Returns the plan for a matrix of distances, which stands for the Euclidean one or that of any
   * metric.
   */
  public Plan forDistances() {
    return passing(
        step -> {
          List<PairwiseFunction> functions = step.needs.forFeatures(0, 0).functions();
          if (step.needs.valuesUpTo() > 0
              || functions.size() != 1
              || !(functions.get(0) instanceof PairwiseFunction.Distance)
              || hypothesis.isOneSample()) {
            throw new Refusal(
                "it needs more than the distances between the samples; give groups and a method such as energy, or the features");
          }
        });
  }

  private void checkCost(Step step, long features, long tests) {
    StoppingRule stopping = inference().stopping();
    // Proportion is judged at the default effort, so asking for more draws skips nothing more.
    long most = stopping.most() == StoppingRule.ALL ? 9999 : Math.min(9999, stopping.most());
    if (tests > 1 && stopping.exceedances() > 0) {
      most = Math.min(most, (long) DRAWS_PER_EXCEEDANCE * stopping.exceedances());
    }
    long draws = step.closedForm() && !inference().joint() ? 0 : most;
    if (kind == MethodSelection.Kind.ALL
        && tests * step.method.cost(hypothesis, features, draws, settings()) > PROPORTIONATE) {
      throw new Refusal(
          "its cost is out of proportion to the others at this size; name it in {@option method} to run it");
    }
  }

  private Plan passing(Consumer<Step> check) {
    Map<String, String> reasons = new HashMap<>();
    for (Step step : steps) {
      try {
        check.accept(step);
      } catch (Refusal refusal) {
        reasons.put(step.method.name(), refusal.reason());
      }
    }
    return without(reasons);
  }

  /** Skips methods, given by name with their reasons. One that was asked for by name is refused. */
  public Plan without(Map<String, String> reasons) {
    Plan plan =
        new Plan(specification, hypothesis, kind, new ArrayList<>(), new LinkedHashMap<>(skipped));
    for (Step step : steps) {
      String reason = reasons.get(step.method.name());
      if (reason == null) {
        plan.steps.add(step);
      } else {
        plan.skip(step.method, reason);
      }
    }
    return plan.checked();
  }

  private void skip(Method method, String reason) {
    // To give a default method's own option is to ask for that method.
    Set<String> own = settings().given();
    own.remove(Setting.METRIC.name());
    boolean asked = method.settings().stream().anyMatch(setting -> own.contains(setting.name()));
    if (kind == MethodSelection.Kind.NAMED || (kind == MethodSelection.Kind.DEFAULT && asked)) {
      throw new Refusal(method.name() + ": " + reason);
    }
    skipped.put(method.name(), reason);
  }

  private Plan checked() {
    if (steps.isEmpty()) {
      throw new Refusal("no method applies: " + String.join("; ", skippedLines("")));
    }
    return this;
  }

  /** Returns what the user should know: the methods skipped, and the settings that none reads. */
  public List<String> warnings() {
    List<String> warnings = skippedLines("left out ");
    Set<String> unread = settings().given();
    steps.forEach(step -> step.method.settings().forEach(setting -> unread.remove(setting.name())));
    for (String name : unread) {
      warnings.add("{@option " + name + "} has no effect on the methods that ran");
    }
    return warnings;
  }

  private List<String> skippedLines(String prefix) {
    Map<String, String> byReason = new LinkedHashMap<>();
    skipped.forEach((method, reason) -> byReason.merge(reason, method, (a, b) -> a + ", " + b));
    List<String> lines = new ArrayList<>();
    byReason.forEach((reason, methods) -> lines.add(prefix + methods + ": " + reason));
    return lines;
  }

  /**
   * Returns the memory that the matrices of a set of so many features take. Only draws that are
   * vectors can do without any: a form in labels is N×N, however few the features.
   */
  public double matrixBytes(long features) {
    DataRequirements needs = needs(false).forFeatures(hypothesis.samples(), features);
    return needs.functions().isEmpty()
            && hypothesis.randomisation() instanceof Randomisation.OfVectors
        ? 0
        : FeaturePass.bytes(hypothesis.samples(), needs);
  }

  /** Returns what all the steps want from the pass, with distances to draw if asked. */
  public DataRequirements needs(boolean figures) {
    Set<PairwiseFunction> functions = new LinkedHashSet<>();
    long values = 0;
    Metric radii = null;
    boolean few = false;
    for (Step step : steps) {
      functions.addAll(step.needs.functions());
      values = Math.max(values, step.needs.valuesUpTo());
      radii = radii == null ? step.needs.radii() : radii;
      few |= step.needs.fewFeatures();
    }
    if (figures && !functions.contains(PairwiseFunction.euclidean())) {
      functions.add(new PairwiseFunction.Distance(settings().get(Setting.METRIC)));
    }
    return new DataRequirements(List.copyOf(functions), values, radii, few);
  }
}
