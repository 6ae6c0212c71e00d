package io.widestat.bench.internal.papers;

import io.widestat.bench.internal.simulation.SimulationContext;
import io.widestat.engine.internal.power.Subsampling;
import io.widestat.engine.internal.request.Option;
import io.widestat.engine.internal.request.Options;
import io.widestat.engine.internal.request.StudyOptions;
import io.widestat.engine.internal.study.Studies;
import io.widestat.engine.internal.study.Study;
import io.widestat.kernels.internal.arrays.Slab;
import java.util.Arrays;

/** The public data sets that the papers use, each with a row per sample and a group column. */
final class BenchmarkData {
  private BenchmarkData() {}

  /** Reads these classes of a file, or all of them. */
  static Subsampling read(SimulationContext lab, String file, String... classes) {
    Options given =
        Options.NONE
            .with(Option.GROUP, "group")
            .with(Option.SAMPLES_IN, "rows")
            .with(Option.MISSING, "error");
    StudyOptions options =
        StudyOptions.of(
            lab.data().resolve(file).toString(),
            classes.length == 0 ? given : given.with(Option.COMPARE, String.join(",", classes)));
    try (Study study = Studies.open(options, null)) {
      return Subsampling.of(study, study.hypothesis());
    }
  }

  /**
   * Returns the colon data, where group 0 is the tumours, with each array's logarithms at mean 0
   * and variance 1.
   */
  static Subsampling colon(SimulationContext lab) {
    Subsampling raw = read(lab, "alon_colon.csv.gz", "colonc", "healthy");
    Slab values = raw.values();
    double[][] arrays = new double[values.samples()][values.features()];
    for (int i = 0; i < arrays.length; i++) {
      int sample = i;
      double[] array = arrays[i];
      Arrays.setAll(array, k -> Math.log(values.get(sample, k)));
      double mean = Arrays.stream(array).sum() / array.length;
      double squares = Arrays.stream(array).map(x -> (x - mean) * (x - mean)).sum();
      Arrays.setAll(array, k -> (array[k] - mean) / Math.sqrt(squares / (array.length - 1)));
    }
    return new Subsampling(Slab.ofSamples(arrays), raw.hypothesis());
  }
}
