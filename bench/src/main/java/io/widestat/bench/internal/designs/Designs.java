package io.widestat.bench.internal.designs;

import io.widestat.bench.internal.designs.ConfoundedStudy.Errors;
import io.widestat.bench.internal.simulation.MarkdownPage;
import io.widestat.bench.internal.simulation.PartsCommand;
import io.widestat.bench.internal.simulation.SimulationContext;
import io.widestat.engine.internal.power.RandomVariates;
import io.widestat.engine.internal.request.Option;
import io.widestat.engine.internal.request.Options;
import io.widestat.engine.internal.request.StudyOptions;
import io.widestat.engine.internal.study.Studies;
import io.widestat.engine.internal.study.Study;
import io.widestat.host.internal.analysis.Inference;
import io.widestat.host.internal.analysis.Specification;
import io.widestat.host.internal.data.SlabBuilder;
import io.widestat.host.internal.design.Covariate;
import io.widestat.host.internal.design.Hypothesis;
import io.widestat.host.internal.design.LinearHypotheses;
import io.widestat.host.internal.design.Model;
import io.widestat.kernels.internal.arrays.Slab;
import io.widestat.kernels.internal.draws.CounterRandom;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** Writes the tables of docs/designs.md. */
@Command(
    name = "bench/run designs",
    description = "Simulate level and power under covariates and traits.")
public final class Designs extends PartsCommand {
  /** At a true 5%, the share has a standard error of 0.35%. */
  static final int REPETITIONS = 4000;

  static final List<ConfoundedStudy> USUAL =
      List.of(
          new ConfoundedStudy(Errors.NORMAL, 12, 1, 1, false, 0.5),
          new ConfoundedStudy(Errors.NORMAL, 12, 3000, 5, false, 0.5),
          new ConfoundedStudy(Errors.NORMAL, 200, 10, 5, true, 0.5),
          new ConfoundedStudy(Errors.HEAVY_TAILED, 12, 20, 2, true, 0.5),
          new ConfoundedStudy(Errors.HEAVY_TAILED, 40, 500, 3, false, 0.5),
          new ConfoundedStudy(Errors.SKEWED, 20, 1, 3, true, 0.5),
          new ConfoundedStudy(Errors.SKEWED, 60, 50, 5, false, 0.25),
          new ConfoundedStudy(Errors.REAL, 12, 500, 2, false, 0.5),
          new ConfoundedStudy(Errors.REAL, 40, 50, 2, false, 0.5),
          new ConfoundedStudy(Errors.REAL, 60, 20, 2, true, 0.5));

  private static final List<ConfoundedStudy> HOSTILE =
      List.of(
          new ConfoundedStudy(Errors.HEAVY_TAILED, 12, 500, 5, false, 0.5),
          new ConfoundedStudy(Errors.HEAVY_TAILED, 40, 200, 3, false, 0.1),
          new ConfoundedStudy(Errors.SKEWED, 40, 1, 1, false, 0.1),
          new ConfoundedStudy(Errors.HETEROSCEDASTIC, 40, 200, 1, true, 0.5),
          new ConfoundedStudy(Errors.HETEROSCEDASTIC, 40, 200, 1, false, 0.25),
          new ConfoundedStudy(Errors.HETEROSCEDASTIC, 40, 200, 1, false, 0.75),
          new ConfoundedStudy(Errors.HETEROSCEDASTIC, 40, 200, 1, false, 0.5),
          new ConfoundedStudy(Errors.CURVED, 40, 200, 1, false, 0.5),
          new ConfoundedStudy(Errors.CURVED, 40, 200, 1, false, 0.25));

  private static final List<Specification> BOTH_NULLS =
      List.of(
          Rejections.of(Inference.Null.AUTO, "permanova"),
          Rejections.of(Inference.Null.GAUSSIAN, "permanova"));

  @Override
  protected List<Part> parts() {
    return List.of(
        new Part("level", "Level and power of permanova", (lab, page) -> table(lab, page, USUAL)),
        new Part("drift", "Where the level drifts", (lab, page) -> table(lab, page, HOSTILE)),
        new Part("centring", "Power with and without centring within levels", Designs::centring));
  }

  public static void main(String[] arguments) {
    System.exit(new CommandLine(new Designs()).execute(arguments));
  }

  private static void table(
      SimulationContext lab, MarkdownPage page, List<ConfoundedStudy> studies) {
    ConfoundedStudy.Source real =
        studies.stream().anyMatch(study -> study.errors() == Errors.REAL)
            ? leukaemia(lab.data().resolveSibling("expression"))
            : null;
    List<List<String>> rows = new ArrayList<>();
    for (ConfoundedStudy study : studies) {
      double[] level = shares(lab, study, real, 0, BOTH_NULLS);
      double power = power(lab, study, real);
      rows.add(
          Stream.concat(
                  study.cells().stream(),
                  DoubleStream.of(level[0], level[1], power).mapToObj(Designs::percent))
              .toList());
    }
    page.table(
        List.of(
            "errors", "N", "d", "covariates", "tested", "level", "level, Gaussian null", "power"),
        rows);
  }

  private static String percent(double share) {
    return MarkdownPage.format("%.1f%%", 100 * share);
  }

  static double level(
      SimulationContext lab, ConfoundedStudy study, ConfoundedStudy.@Nullable Source real) {
    return shares(lab, study, real, 0, BOTH_NULLS.subList(0, 1))[0];
  }

  static double power(
      SimulationContext lab, ConfoundedStudy study, ConfoundedStudy.@Nullable Source real) {
    return shares(lab, study, real, study.detectable(), BOTH_NULLS.subList(0, 1))[0];
  }

  private static double[] shares(
      SimulationContext lab,
      ConfoundedStudy study,
      ConfoundedStudy.@Nullable Source real,
      double effect,
      List<Specification> tests) {
    ConfoundedStudy.Source source = study.errors() == Errors.REAL ? real : null;
    return Rejections.shares(
        lab,
        study.cells().toString(),
        effect == 0 ? REPETITIONS : REPETITIONS / 20,
        random -> study.draw(random, effect, source),
        tests);
  }

  /** Reads the ALL study's samples that have an age and a sex. */
  static ConfoundedStudy.Source leukaemia(Path folder) {
    Options options =
        Options.NONE
            .with(Option.LABELS, folder.resolve("all_bcrabl_neg.samples.csv"))
            .with(Option.COVARIATES, "age,sex");
    try (Study study =
        Studies.open(
            StudyOptions.of(folder.resolve("all_bcrabl_neg.tsv.gz").toString(), options), null)) {
      SlabBuilder values = new SlabBuilder(study.samples(), Integer.MAX_VALUE);
      study.read(values::add);
      return new ConfoundedStudy.Source(
          Objects.requireNonNull(values.build()),
          ((Model.Linear) study.hypothesis().model()).covariates());
    }
  }

  /** About forty samples of 30 features, with a shift between the groups and one for each level. */
  private static void centring(SimulationContext lab, MarkdownPage page) {
    String[] methods = {"path-runs", "friedman-rafsky", "nearest-neighbor", "energy"};
    List<List<String>> rows = new ArrayList<>();
    for (int size : new int[] {20, 12, 4}) {
      for (boolean balanced : new boolean[] {true, false}) {
        List<String> row =
            new ArrayList<>(List.of(Integer.toString(size), balanced ? "1:1" : "3:1 and 1:3"));
        List<double[]> powers = new ArrayList<>();
        for (boolean centred : new boolean[] {true, false}) {
          powers.add(
              Rejections.shares(
                  lab,
                  row.toString(),
                  400,
                  random -> inLevels(random, size, balanced, centred),
                  List.of(Rejections.of(Inference.Null.AUTO, methods))));
        }
        IntStream.range(0, methods.length)
            .forEach(
                m ->
                    row.add(MarkdownPage.format("%.2f, %.2f", powers.get(0)[m], powers.get(1)[m])));
        rows.add(row);
      }
    }
    page.paragraph("Each cell has the power with centring, and without.");
    page.table(
        Stream.concat(Stream.of("samples a level", "groups"), Stream.of(methods)).toList(), rows);
  }

  private static ConfoundedStudy.Draw inLevels(
      CounterRandom random, int size, boolean balanced, boolean centred) {
    int samples = 40 / size * size;
    int features = 30;
    int[] groups =
        IntStream.range(0, samples)
            .map(i -> balanced ? i % 2 : (i % 4 == 0 ? 1 : 0) ^ (i / size % 2))
            .toArray();
    Covariate batch =
        new Covariate(
            "batch",
            IntStream.range(0, samples).map(i -> i / size).asDoubleStream().toArray(),
            true);
    RandomVariates noise = new RandomVariates(random);
    double[] values = new double[samples * features];
    for (int k = 0; k < features; k++) {
      double shift = 0.4 * noise.normal();
      double offset = 0;
      for (int i = 0; i < samples; i++) {
        offset = i % size == 0 ? noise.normal() : offset;
        values[k * samples + i] = noise.normal() + offset + shift * groups[i];
      }
    }
    Hypothesis linear =
        LinearHypotheses.of(Hypothesis.of(groups), null, List.of(batch), null, warning -> {});
    return new ConfoundedStudy.Draw(
        linear.withinLevels(centred), new Slab(samples, features, values));
  }
}
