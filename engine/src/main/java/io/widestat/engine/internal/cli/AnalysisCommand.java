package io.widestat.engine.internal.cli;

import io.widestat.engine.internal.checkpoint.CheckpointRequest;
import io.widestat.engine.internal.checks.DefaultMethodNote;
import io.widestat.engine.internal.output.Format;
import io.widestat.engine.internal.output.OutcomeWriter;
import io.widestat.engine.internal.report.OutcomeReport;
import io.widestat.engine.internal.request.StudyOptions;
import io.widestat.engine.internal.result.Outcome;
import io.widestat.engine.internal.run.Executor;
import io.widestat.engine.internal.run.Runner;
import io.widestat.engine.internal.run.Scope;
import io.widestat.engine.internal.study.Study;
import io.widestat.host.internal.analysis.Plan;
import io.widestat.host.internal.analysis.Resources;
import io.widestat.host.internal.analysis.Specification;
import io.widestat.host.internal.data.OptionSpelling;
import io.widestat.host.internal.data.Refusal;
import io.widestat.host.internal.methods.Setting;
import io.widestat.kernels.internal.Backend;
import io.widestat.kernels.internal.threads.Workers;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** What {@code test} and {@code screen} share: from the options to the written result. */
abstract class AnalysisCommand implements Action {
  @Parameters(paramLabel = "DATA", description = "The matrix; - reads standard input.")
  Path data = Path.of("");

  @Mixin final InputOptions input = new InputOptions();
  @Mixin final DesignArguments design = new DesignArguments();
  @Mixin final MethodOptions methods = new MethodOptions();
  @Mixin final DeviceOptions devices = new DeviceOptions();
  @Mixin final SparkOptions spark = new SparkOptions();
  @Mixin final OutputOptions output = new OutputOptions();
  @Mixin final ReportOptions reporting = new ReportOptions();

  @Option(
      names = "--top-features",
      paramLabel = "N|none",
      order = 3,
      description = "How many features with the largest loadings a result names (default 10).")
  String topFeatures = "10";

  @Option(
      names = "--checkpoint",
      paramLabel = "DIR",
      order = 3,
      description = "Save finished work here, and go on from it.")
  @Nullable Path checkpoint;

  /** Checks the command's options and returns what they ask for. */
  abstract Specification specification(int topFeatures, boolean figures);

  /** Returns the file of feature sets, which makes the run a screen. */
  abstract @Nullable Path sets();

  /** Returns what to test. Matching sets may add to the notes. */
  abstract Scope scope(List<String> notes);

  @Override
  public void run(Terminal terminal) {

    StudyOptions reading = input.study(data, methods.seed).with(design.options());
    int top = Parse.countOr("--top-features", topFeatures, 10_000_000, "none", 0);
    Specification specification = specification(top, reporting.report != null);
    if (design.distances && specification.settings().given().contains(Setting.METRIC.name())) {
      throw new Refusal("--distances gives the distances themselves; leave out --metric");
    }
    Format format = output.format();
    Path sets = sets();
    List<Path> files = sets == null ? input.files(data) : input.files(data, sets);
    Delivery delivery = new Delivery(terminal, output, reporting, files, checkpoint);

    List<String> notes = new ArrayList<>();
    List<String> deviceWarnings = Collections.synchronizedList(new ArrayList<>());
    Outcome outcome;
    try (ProgressLine progress = ProgressLine.start(terminal);
        Workers workers = devices.workers();
        Backend backend = spark.backend(devices, workers, deviceWarnings::add);
        Executor executor = spark.executor(devices, terminal, deviceWarnings::add);
        Study study = executor.open(reading, sets, true)) {
      progress.introduce(
          () ->
              terminal.summarise(
                  Outcome.Subject.of(study, study.features().orElse(0)),
                  study.notes(),
                  study.warnings()));
      Runner runner =
          new Runner(specification, new Resources(backend, workers, progress), executor, saving());
      outcome =
          runner.run(study, scope(notes)).spelled(OptionSpelling.COMMAND_LINE, deviceWarnings);
      notes.addAll(0, study.notes());
      DefaultMethodNote.of(outcome).ifPresent(notes::add);
      if (study.groups().isEmpty()
          && study.hypothesis().isOneSample()
          && design.trait == null
          && reading.center() == null) {
        notes.add(
            "without groups this is a one-sample test about 0; --labels or --group gives groups, and --center another centre");
      }
    }
    terminal.summarise(outcome.subject(), notes, outcome.warnings());
    delivery.write(
        outcome.screen() && output.atAGlance()
            ? writer -> OutcomeWriter.writeBest(outcome, writer)
            : writer -> OutcomeWriter.write(outcome, format, writer),
        (provenance, writer) -> OutcomeReport.write(outcome, provenance, writer));
  }

  private @Nullable Function<Plan, CheckpointRequest> saving() {
    Path folder = checkpoint;
    String command = sets() == null ? "test" : "screen";
    return folder == null
        ? null
        : plan -> CheckpointRequest.of(folder, command, plan, devices.precision());
  }
}
