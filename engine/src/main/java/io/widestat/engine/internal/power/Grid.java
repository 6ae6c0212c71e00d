package io.widestat.engine.internal.power;

import io.widestat.host.internal.data.Memory;
import io.widestat.host.internal.data.Refusal;
import io.widestat.host.internal.methods.Setting;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/**
 * The sizes of a study. Every combination is a cell.
 *
 * @param sizes each either one size for all groups, or one per group; empty for the default
 * @param features empty for the default
 */
public record Grid(List<List<Integer>> sizes, List<Integer> features) {
  private static final int MOST_FEATURES = 100_000_000;
  private static final int SIMULATED_SIZE = 20;
  private static final int SIMULATED_FEATURES = 100;
  private static final List<Integer> SUBSET_SIZES = List.of(5, 10, 20, 40);

  /** Keeps every simulated value, and its square, finite. */
  private static final double LARGEST_NUMBER = 1e100;

  /** Reads a value of the option n: 20, or 10:30 for unequal groups. */
  public static List<Integer> parseSizes(String text) {
    return Arrays.stream(text.split(":", -1))
        .map(size -> Setting.parseCount(size, Memory.MAX_SAMPLES))
        .toList();
  }

  /** Reads a value of the option d. */
  public static int parseFeatures(String text) {
    return Setting.parseCount(text, MOST_FEATURES);
  }

  /** Reads an effect, or a number of a scenario. */
  public static double number(String text) {
    Refusal.unless(
        text.matches("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?")
            && Math.abs(Double.parseDouble(text)) <= LARGEST_NUMBER,
        "'" + text + "' is no usable number; write one such as 0.5");
    return Double.parseDouble(text);
  }

  /** Returns the experiments in which the last group departs from the others. */
  public List<Experiment> simulated(
      List<Scenario> scenarios, List<Alternative> alternatives, List<Double> effects, int groups) {
    List<Experiment> experiments = new ArrayList<>();
    for (Scenario scenario : scenarios) {
      for (Alternative alternative : alternatives) {
        for (List<Integer> n : sizes(groups, List.of(SIMULATED_SIZE))) {
          for (int d : features.isEmpty() ? List.of(SIMULATED_FEATURES) : features) {
            for (double effect : effects) {
              List<Population> populations =
                  new ArrayList<>(Collections.nCopies(groups - 1, scenario.population()));
              populations.add(alternative.apply(scenario, effect, groups, d));
              experiments.add(
                  Experiment.simulated(
                      new GridCell(scenario.label(), alternative.label(), effect, n, d),
                      populations));
            }
          }
        }
      }
    }
    return experiments;
  }

  /** Returns the experiments on subsets of a study. */
  public List<Experiment> subsampled(Subsampling study, List<Subsampling.Kind> kinds) {
    int groups = study.hypothesis().groups();
    int most = study.smallest();
    if (kinds.contains(Subsampling.Kind.WITHIN)) {
      most = Math.min(most, Arrays.stream(study.hypothesis().sizes()).max().orElseThrow() / groups);
    }
    int limit = Math.max(1, most);
    List<Integer> defaults = SUBSET_SIZES.stream().filter(size -> size <= limit).toList();
    List<Experiment> experiments = new ArrayList<>();
    for (Subsampling.Kind kind : kinds) {
      for (List<Integer> n : sizes(groups, defaults.isEmpty() ? List.of(limit) : defaults)) {
        for (int d : features.isEmpty() ? List.of(study.values().features()) : features) {
          experiments.add(study.experiment(kind, n, d));
        }
      }
    }
    return experiments;
  }

  private List<List<Integer>> sizes(int groups, List<Integer> defaults) {
    List<List<Integer>> all = new ArrayList<>();
    for (List<Integer> given : sizes.isEmpty() ? defaults.stream().map(List::of).toList() : sizes) {
      Refusal.unless(
          given.size() == 1 || given.size() == groups,
          "{@option n}: "
              + given.size()
              + " sizes are joined by colons, but the number of groups is "
              + groups
              + "; give one size, or one per group");
      all.add(given.size() == 1 ? Collections.nCopies(groups, given.get(0)) : given);
    }
    return all;
  }
}
