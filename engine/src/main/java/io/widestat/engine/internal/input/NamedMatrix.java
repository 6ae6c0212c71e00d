package io.widestat.engine.internal.input;

import io.widestat.engine.internal.input.matrix.FilePart;
import io.widestat.engine.internal.input.matrix.FileSamples;
import io.widestat.engine.internal.input.matrix.ForwardingMatrix;
import io.widestat.engine.internal.input.matrix.MatrixFile;
import io.widestat.engine.internal.input.matrix.SparseEntries;
import io.widestat.engine.internal.input.source.ByteSource;
import io.widestat.engine.internal.input.source.ReaderMessages;
import io.widestat.engine.internal.input.text.LineCursor;
import io.widestat.engine.internal.input.text.TextFile;
import io.widestat.engine.internal.request.StudyOptions;
import io.widestat.host.internal.data.Memory;
import io.widestat.host.internal.data.Refusal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A matrix of bare numbers, as npy and Matrix Market hold, with ids from other files. */
record NamedMatrix(MatrixFile file, FileSamples samples, @Nullable List<String> featureIds)
    implements ForwardingMatrix {
  /** Applies the files of ids. The matrix is closed if they are refused. */
  static MatrixFile apply(
      MatrixFile file,
      StudyOptions.Reading reading,
      Function<Path, ByteSource> files,
      ReaderMessages messages) {
    String sampleFile = reading.sampleIds();
    String featureFile = reading.featureIds();
    if (sampleFile == null && featureFile == null) {
      return file;
    }
    try {
      if (file.samples().named()
          || file.featureIds() != null
          || !file.roles().isEmpty()
          || file.features().isEmpty()) {
        throw new Refusal(
            "{@option sample-ids} and {@option feature-ids} are for npy and Matrix Market files without ids, and the data are %s; leave them out"
                .formatted(file.format()));
      }
      FileSamples samples = file.samples();
      if (sampleFile != null) {
        TextFile text = TextFile.of(files.apply(Path.of(sampleFile)), messages);
        samples = FileSamples.named(text.name(), read(text, samples.count(), "sample"), Map.of());
      }
      List<String> features = null;
      if (featureFile != null) {
        TextFile text = TextFile.of(files.apply(Path.of(featureFile)), messages);
        features = read(text, file.features().orElseThrow(), "feature");
      }
      return new NamedMatrix(file, samples, features);
    } catch (RuntimeException e) {
      file.close();
      throw e;
    }
  }

  /** Reads and closes a file in which each line is an id, whatever it holds. */
  private static List<String> read(TextFile text, long needed, String kind) {
    List<String> ids = new ArrayList<>();
    try (text;
        LineCursor lines = text.take()) {
      Memory.require(64.0 * needed, "holding the ids of " + text.name());
      long found = 0;
      while (lines.next()) {
        String id = lines.text().strip();
        if (lines.number() <= needed) {
          ids.add(id);
        }
        // Blank lines beyond the last id are no ids.
        found = id.isEmpty() && lines.number() > needed ? found : lines.number();
      }
      if (found != needed) {
        throw new Refusal(
            "{@option %s-ids}: %s has %s, but the data have %s; give one id on each line, without a header, and check {@option samples-in}"
                .formatted(
                    kind,
                    text.name(),
                    ReaderMessages.count(found, "line"),
                    ReaderMessages.count(needed, kind)));
      }
    }
    return ids;
  }

  @Override
  public Cursor open(FilePart part) {
    List<String> ids = featureIds;
    return ids == null ? file.open(part) : file.open(part).then(buffer -> buffer.name(ids));
  }

  @Override
  public @Nullable SparseEntries sparse() {
    return file.sparse();
  }
}
