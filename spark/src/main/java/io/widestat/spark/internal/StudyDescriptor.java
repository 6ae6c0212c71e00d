package io.widestat.spark.internal;

import io.widestat.engine.internal.input.source.ByteSource;
import io.widestat.engine.internal.input.source.Bytes;
import io.widestat.engine.internal.request.StudyOptions;
import io.widestat.engine.internal.study.Studies;
import io.widestat.engine.internal.study.Study;
import io.widestat.host.internal.data.Refusal;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.Serializable;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.zip.CRC32;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.util.SerializableConfiguration;

/**
 * How an executor opens the driver's study.
 *
 * @param held the files other than the data, by their paths in the options
 */
record StudyDescriptor(
    Options options,
    boolean tested,
    Map<String, HeldFile> held,
    String name,
    URI uri,
    Mark mark,
    SerializableConfiguration hadoop)
    implements Serializable {

  /** Makes the options from the plain values that it has captured. */
  @FunctionalInterface
  interface Options extends Serializable {
    StudyOptions get();
  }

  /** Tells the driver's file from another that has the same path on an executor. */
  record Mark(long size, long startChecksum) implements Serializable {
    private static final int START = 1 << 16;

    static Mark of(ByteSource source) throws IOException {
      CRC32 sum = new CRC32();
      sum.update(Bytes.stream(source, 0).readNBytes(START));
      return new Mark(source.size(), sum.getValue());
    }
  }

  static StudyDescriptor of(
      StudyOptions options,
      boolean tested,
      Map<String, HeldFile> held,
      ByteSource data,
      URI uri,
      Configuration hadoop)
      throws IOException {
    return new StudyDescriptor(
        pack(options),
        tested,
        held,
        data.name(),
        uri,
        Mark.of(data),
        new SerializableConfiguration(hadoop));
  }

  private static Options pack(StudyOptions options) {
    String data = options.data().toString();
    String labels = Objects.toString(options.labels(), null);
    String group = options.group();
    List<String> compare = List.copyOf(options.compare());
    String only = options.only();
    String center = options.center();
    String pairs = options.pairs();
    String strata = options.strata();
    StudyOptions.SamplesIn samplesIn = options.samplesIn();
    StudyOptions.Missing missing = options.missing();
    List<StudyOptions.Transform> transforms = List.copyOf(options.transforms());
    StudyOptions.Reading reading = options.reading();
    StudyOptions.Variants variants = options.variants();
    long seed = options.seed();
    StudyOptions.DesignOptions design = options.design();
    return () ->
        new StudyOptions(
            Path.of(data),
            labels == null ? null : Path.of(labels),
            group,
            compare,
            only,
            center,
            pairs,
            strata,
            samplesIn,
            missing,
            transforms,
            reading,
            variants,
            seed,
            design);
  }

  /** Opens the study for one task, and closes it afterwards. */
  <T> T with(Function<Study, T> work) {
    try (Study study = Studies.open(options.get(), null, tested, this::open)) {
      return work.apply(study);
    }
  }

  private ByteSource open(Path path) {
    HeldFile file = held.get(path.toString());
    if (file != null) {
      return file;
    }
    String remedy =
        "; put it on storage that every node shares, and name it by its URI, such as hdfs:///data/study.npy";
    try {
      ByteSource source = HadoopFile.open(name, uri, hadoop.value());
      if (!Mark.of(source).equals(mark)) {
        source.close();
        throw new Refusal(name + " is not the same file on an executor as on the driver" + remedy);
      }
      return source;
    } catch (FileNotFoundException e) {
      throw new Refusal(name + " cannot be opened on an executor" + remedy, e);
    } catch (IOException e) {
      throw Bytes.unreadable(name, e);
    }
  }
}
