package io.widestat.engine.internal.cli;

import io.widestat.engine.internal.output.Destination;
import io.widestat.engine.internal.output.Format;
import io.widestat.engine.internal.output.MatrixWriter;
import io.widestat.engine.internal.result.Outcome;
import io.widestat.engine.internal.run.Executor;
import io.widestat.engine.internal.study.Study;
import io.widestat.host.internal.analysis.Resources;
import io.widestat.host.internal.data.Data;
import io.widestat.host.internal.data.OptionSpelling;
import io.widestat.host.internal.methods.DataRequirements;
import io.widestat.kernels.Metric;
import io.widestat.kernels.internal.Backend;
import io.widestat.kernels.internal.PairwiseFunction;
import io.widestat.kernels.internal.threads.Workers;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Write the matrix of distances between the samples.",
    footer = {
      "",
      "The matrix is TSV with sample ids unless --format or --out says otherwise; --out takes .npy too."
    })
final class DistanceCommand implements Action {
  @Parameters(paramLabel = "DATA", description = "The matrix; - reads standard input.")
  Path data = Path.of("");

  @Option(
      names = "--metric",
      paramLabel = "M",
      description =
          "euclidean (default), manhattan, lp:P, chebyshev, bounded, exponential, log or bray-curtis.")
  String metricName = "euclidean";

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "The seed of --transform thin (default 1).")
  long seed = 1;

  @Mixin final InputOptions input = new InputOptions();
  @Mixin final DeviceOptions devices = new DeviceOptions();
  @Mixin final SparkOptions spark = new SparkOptions();
  @Mixin final OutputOptions output = new OutputOptions();

  @Override
  public void run(Terminal terminal) {
    Metric metric = Parse.option("--metric", metricName, Metric::parse);
    boolean npy = output.format == null && output.named("npy");
    Format format = npy ? Format.TSV : output.format();
    Destination destination = output.destination(terminal, input.files(data));
    List<String> warnings = Collections.synchronizedList(new ArrayList<>());
    MatrixWriter writer;
    try (Workers workers = devices.workers();
        Backend backend = spark.backend(devices, workers, warnings::add);
        Executor executor = spark.executor(devices, terminal, warnings::add);
        Study study = executor.open(input.study(data, seed), null, false)) {
      study.expect(metric);
      Data folded;
      try (ProgressLine progress = ProgressLine.start(terminal)) {
        folded =
            executor.pass(
                study,
                new DataRequirements(
                    List.of(new PairwiseFunction.Distance(metric)), 0, null, false, true),
                new Resources(backend, workers, progress));
      }
      writer = new MatrixWriter(folded.distances(metric), study.sampleIds());
      warnings.addAll(0, study.warnings());
      terminal.summarise(Outcome.Subject.of(study, folded.features()), study.notes(), warnings);
    }
    if (npy) {
      destination.write(writer::writeNpy);
    } else {
      destination.writeText(
          out ->
              writer.write(
                  format,
                  metric,
                  warnings.stream().map(OptionSpelling.COMMAND_LINE::apply).toList(),
                  out));
    }
  }
}
