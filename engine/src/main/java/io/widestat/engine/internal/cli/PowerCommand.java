package io.widestat.engine.internal.cli;

import io.widestat.engine.internal.output.Format;
import io.widestat.engine.internal.power.Alternative;
import io.widestat.engine.internal.power.Experiment;
import io.widestat.engine.internal.power.Grid;
import io.widestat.engine.internal.power.PowerResult;
import io.widestat.engine.internal.power.PowerStudy;
import io.widestat.engine.internal.power.PowerWriter;
import io.widestat.engine.internal.power.Repetitions;
import io.widestat.engine.internal.power.Scenario;
import io.widestat.engine.internal.power.Subsampling;
import io.widestat.engine.internal.report.PowerReport;
import io.widestat.engine.internal.result.Outcome;
import io.widestat.engine.internal.study.Studies;
import io.widestat.engine.internal.study.Study;
import io.widestat.host.internal.analysis.Resources;
import io.widestat.host.internal.data.Refusal;
import io.widestat.host.internal.design.Hypothesis;
import io.widestat.host.internal.methods.Setting;
import io.widestat.kernels.internal.Backend;
import io.widestat.kernels.internal.threads.Workers;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Estimate level and power, by simulation or from random subsets of DATA.",
    footer = {
      "",
      "Lists are separated by commas, and every combination is run. A test takes up to 999 draws, and stops once it cannot reject; --sequential off takes them all."
    })
final class PowerCommand implements Action {
  private static final List<String> EFFECTS = List.of("0", "0.1", "0.2", "0.3");

  @Parameters(
      paramLabel = "DATA",
      arity = "0..1",
      description = "A matrix to draw subsets from; without one, data are simulated.")
  @Nullable Path data;

  @Option(
      names = "--scenario",
      paramLabel = "S[,S]",
      split = ",",
      hideParamSyntax = true,
      description =
          "normal (default), t:DF, cauchy, mixture:SHIFT, contaminated:SHARE:FACTOR, ar1:A, ar2:A:B or equicorrelated:R.")
  List<String> scenarios = new ArrayList<>();

  @Option(
      names = "--alternative",
      paramLabel = "A[,A]",
      split = ",",
      hideParamSyntax = true,
      description =
          "shift (default), sparse-shift:FEATURES, scale or correlation. With DATA: observed for power, relabelled or within for level (default relabelled,observed).")
  List<String> alternatives = new ArrayList<>();

  @Option(
      names = "--effect",
      paramLabel = "E[,E]",
      split = ",",
      hideParamSyntax = true,
      description = "The sizes of the alternative; 0 shows the level (default 0,0.1,0.2,0.3).")
  List<String> effects = new ArrayList<>();

  @Option(
      names = "--n",
      paramLabel = "N[,N]",
      split = ",",
      hideParamSyntax = true,
      description =
          "Samples per group; 10:30 gives unequal groups (default 20; with DATA, those of 5,10,20,40 that fit).")
  List<String> sizes = new ArrayList<>();

  @Option(
      names = "--d",
      paramLabel = "D[,D]",
      split = ",",
      hideParamSyntax = true,
      description = "Features (default 100; with DATA, all).")
  List<String> features = new ArrayList<>();

  @Option(
      names = "--groups",
      paramLabel = "K",
      description = "The number of simulated groups; 1 is a one-sample test (default 2).")
  @Nullable String groups;

  @Option(
      names = "--repetitions",
      paramLabel = "R",
      description = "Data sets per cell (default 1000).")
  String repetitions = "1000";

  @Mixin final MethodOptions methods = new MethodOptions();
  @Mixin final InputOptions input = new InputOptions();
  @Mixin final DeviceOptions devices = new DeviceOptions();
  @Mixin final OutputOptions output = new OutputOptions();
  @Mixin final ReportOptions reporting = new ReportOptions();

  @Override
  public void run(Terminal terminal) {
    PowerStudy study =
        new PowerStudy(
            methods.specification(PowerStudy.STOPPING, false, 0, false),
            Parse.option(
                "--repetitions", repetitions, text -> Setting.parseCount(text, Repetitions.LIMIT)),
            methods.sequential == null);
    Grid grid =
        new Grid(
            each("--n", sizes, List.of(), Grid::parseSizes),
            each("--d", features, List.of(), Grid::parseFeatures));
    Format format = output.format();
    List<Path> files = data == null ? List.of() : input.files(data);
    Delivery delivery = new Delivery(terminal, output, reporting, files, null);
    List<String> warnings = Collections.synchronizedList(new ArrayList<>());
    List<Experiment> experiments =
        data == null ? simulated(grid) : subsampled(grid, data, terminal, warnings);
    PowerResult result;
    String device;
    try (ProgressLine progress = ProgressLine.start(terminal);
        Workers workers = devices.workers();
        Backend backend = devices.open(workers, warnings::add)) {
      result =
          study.run(experiments, new Resources(backend, workers, progress)).withWarnings(warnings);
      device = backend.id();
    }
    result.warnings().forEach(terminal::warn);
    delivery.write(
        writer -> PowerWriter.write(result, device, format, writer),
        (provenance, writer) -> PowerReport.write(result, device, provenance, writer));
  }

  private List<Experiment> simulated(Grid grid) {
    Path none = Path.of("");
    if (!input.study(none, 0).equals(new InputOptions().study(none, 0))) {
      throw new Refusal(
          "options such as --labels, --group and --transform describe a file; name the DATA, or leave them out (--groups sets the number of simulated groups)");
    }
    int count =
        groups == null
            ? Math.max(2, grid.sizes().stream().mapToInt(List::size).max().orElse(0))
            : Parse.option(
                "--groups", groups, text -> Setting.parseCount(text, Hypothesis.MAX_GROUPS));
    return grid.simulated(
        each("--scenario", scenarios, List.of("normal"), Scenario::parse),
        each("--alternative", alternatives, List.of("shift"), Alternative::parse),
        each("--effect", effects, EFFECTS, Grid::number),
        count);
  }

  private List<Experiment> subsampled(
      Grid grid, Path file, Terminal terminal, List<String> warnings) {
    if (!scenarios.isEmpty() || !effects.isEmpty() || groups != null) {
      throw new Refusal(
          "--scenario, --effect and --groups describe simulated data; leave them out, or leave out "
              + file
              + " (--group names its grouping column)");
    }
    List<Subsampling.Kind> kinds =
        each(
            "--alternative",
            alternatives,
            List.of("relabelled", "observed"),
            text -> Setting.parseChoice(Subsampling.Kind.class, text));
    try (Study study = Studies.open(input.study(file, methods.seed), null)) {
      Subsampling subsets = Subsampling.of(study, study.hypothesis());
      List<Experiment> experiments = grid.subsampled(subsets, kinds);
      terminal.summarise(
          Outcome.Subject.of(study, subsets.values().features()), study.notes(), List.of());
      warnings.addAll(study.warnings());
      warnings.addAll(subsets.warnings(experiments));
      return experiments;
    }
  }

  private static <T> List<T> each(
      String option, List<String> given, List<String> defaults, Function<String, T> parser) {
    return (given.isEmpty() ? defaults : given)
        .stream().distinct().map(text -> Parse.option(option, text, parser)).toList();
  }
}
