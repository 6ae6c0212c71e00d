package io.widestat.engine.internal.input;

import io.widestat.engine.internal.request.Option;
import io.widestat.engine.internal.request.Options;
import io.widestat.engine.internal.request.StudyOptions;
import io.widestat.engine.internal.request.StudyOptions.Missing;
import io.widestat.engine.internal.request.StudyOptions.SamplesIn;
import io.widestat.engine.internal.request.StudyOptions.Transform;
import io.widestat.engine.internal.study.Inspection;
import io.widestat.engine.internal.study.Studies;
import io.widestat.engine.internal.study.Study;
import io.widestat.host.internal.design.Hypothesis;
import io.widestat.host.internal.methods.Setting;
import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.arrays.Slab;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Options that a test fills in one by one, and everything that reading with them gives. */
final class InputRequest {
  final Path data;
  Path labels;
  String group;
  List<String> compare = List.of();
  String only;
  String center;
  String pairs;
  String strata;
  SamplesIn samplesIn;
  Missing missing = Missing.DROP;
  List<Transform> transforms = List.of();
  long seed = 1;
  StudyOptions.Reading reading = StudyOptions.Reading.DEFAULT;
  StudyOptions.Variants variants = StudyOptions.Variants.DEFAULT;

  record Result(
      List<String> sampleIds,
      List<String> featureIds,
      double[][] byFeature,
      Map<String, Integer> groups,
      Hypothesis hypothesis,
      List<String> warnings,
      List<String> notes) {
    double[][] bySample() {
      Matrix matrix = Matrix.of(byFeature).transposed();
      return IntStream.range(0, matrix.rows()).mapToObj(matrix::row).toArray(double[][]::new);
    }

    int[] labels() {
      return IntStream.range(0, hypothesis.samples()).map(hypothesis::group).toArray();
    }
  }

  InputRequest(Path data) {
    this.data = data;
  }

  StudyOptions options() {
    Map<Option, Object> values = new EnumMap<>(Option.class);
    values.put(Option.LABELS, labels);
    values.put(Option.GROUP, group);
    values.put(Option.COMPARE, listed(compare));
    values.put(Option.ONLY, only);
    values.put(Option.CENTER, center);
    values.put(Option.PAIRS, pairs);
    values.put(Option.STRATA, strata);
    values.put(Option.SAMPLES_IN, samplesIn);
    values.put(Option.MISSING, missing);
    values.put(Option.TRANSFORM, listed(transforms.stream().map(Setting::word).toList()));
    values.put(Option.SEED, seed);
    values.put(Option.ID_COLUMN, reading.idColumn());
    values.put(Option.EXCLUDE, listed(reading.exclude()));
    values.put(Option.NA, listed(reading.na()));
    values.put(Option.LAYER, reading.layer());
    values.put(Option.SAMPLE_IDS, reading.sampleIds());
    values.put(Option.FEATURE_IDS, reading.featureIds());
    values.put(Option.DOSAGE, variants.dosage());
    values.put(Option.ALL_FILTERS, variants.allFilters());
    values.put(Option.MAF, variants.maf());
    values.put(Option.MAX_MISSING, variants.maxMissing());
    values.put(Option.WINDOW, variants.window());
    Options options = Options.NONE;
    for (Map.Entry<Option, Object> value : values.entrySet()) {
      options = value.getValue() == null ? options : options.with(value.getKey(), value.getValue());
    }
    return StudyOptions.of(data.toString(), options);
  }

  private static String listed(List<String> items) {
    return items.isEmpty()
        ? null
        : String.join(
            ",", items.stream().map(item -> item.contains(",") ? '"' + item + '"' : item).toList());
  }

  Inspection inspect() {
    return Inspection.of(options(), null);
  }

  Result read() {
    try (Study study = Studies.open(options(), null)) {
      return read(study);
    }
  }

  static Result read(Study study) {
    List<String> ids = new ArrayList<>();
    List<double[]> features = new ArrayList<>();
    study.readNamed(collector(ids, features));
    return new Result(
        study.sampleIds(),
        ids,
        features.toArray(double[][]::new),
        study.groups(),
        study.hypothesis(),
        study.warnings(),
        study.notes());
  }

  static BiConsumer<Slab, IntFunction<String>> collector(
      List<String> ids, List<double[]> features) {
    return (slab, names) -> {
      for (int k = 0; k < slab.features(); k++) {
        ids.add(names.apply(k));
        features.add(
            Arrays.copyOfRange(slab.values(), k * slab.samples(), (k + 1) * slab.samples()));
      }
    };
  }
}
