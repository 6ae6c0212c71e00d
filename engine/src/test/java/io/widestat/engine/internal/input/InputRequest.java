package io.widestat.engine.internal.input;

import io.widestat.engine.internal.request.StudyOptions;
import io.widestat.engine.internal.request.StudyOptions.Missing;
import io.widestat.engine.internal.request.StudyOptions.SamplesIn;
import io.widestat.engine.internal.request.StudyOptions.Transform;
import io.widestat.engine.internal.study.Inspection;
import io.widestat.engine.internal.study.Studies;
import io.widestat.engine.internal.study.Study;
import io.widestat.host.internal.design.Hypothesis;
import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.arrays.Slab;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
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
    return new StudyOptions(
        data,
        labels,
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
        StudyOptions.DesignOptions.NONE);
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
