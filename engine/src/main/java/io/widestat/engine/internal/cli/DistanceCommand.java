package io.widestat.engine.internal.cli;

import io.widestat.engine.internal.output.Destination;
import io.widestat.engine.internal.output.MatrixWriter;
import io.widestat.engine.internal.request.Option;
import io.widestat.engine.internal.request.Options;
import io.widestat.engine.internal.request.StudyOptions;
import io.widestat.engine.internal.result.Outcome;
import io.widestat.engine.internal.study.Study;
import io.widestat.host.internal.data.Data;
import io.widestat.host.internal.methods.DataRequirements;
import io.widestat.host.internal.methods.Setting;
import io.widestat.kernels.Metric;
import io.widestat.kernels.internal.PairwiseFunction;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** {@code distance}: the matrix of distances between the samples. */
final class DistanceCommand {
  private DistanceCommand() {}

  static void run(Path data, Options options, Terminal terminal) {
    Metric metric = options.settings().get(Setting.METRIC);
    StudyOptions reading = StudyOptions.of(data.toString(), options);
    boolean npy =
        !options.has(Option.FORMAT)
            && Destination.endsWith(String.valueOf(options.text(Option.OUT)), "npy");
    Delivery delivery =
        new Delivery(
            npy ? options.with(Option.FORMAT, "tsv") : options, terminal, reading.files(null));
    DataRequirements needs =
        new DataRequirements(List.of(new PairwiseFunction.Distance(metric)), 0, null, false, true);
    List<String> warnings = new CopyOnWriteArrayList<>();
    MatrixWriter writer =
        Computation.run(
            options,
            terminal,
            warnings::add,
            (resources, executor, progress) -> {
              try (Study study = executor.open(reading, null, false)) {
                study.expect(metric);
                Data folded = executor.pass(study, needs, resources);
                progress.close();
                warnings.addAll(0, study.warnings());
                terminal.summarise(
                    Outcome.Subject.of(study, folded.features()), study.notes(), warnings);
                return new MatrixWriter(folded.distances(metric), study.sampleIds());
              }
            });
    if (npy) {
      delivery.result().write(writer::writeNpy);
    } else {
      List<String> spelled = Flags.SPELLING.apply(warnings);
      delivery.result().writeText(out -> writer.write(delivery.format(), metric, spelled, out));
    }
  }
}
