package io.widestat.bench.internal.designs;

import static org.assertj.core.api.Assertions.assertThat;

import io.widestat.bench.internal.simulation.SimulationContext;
import io.widestat.kernels.internal.Backend;
import io.widestat.kernels.internal.Precision;
import io.widestat.kernels.internal.cpu.CpuBackends;
import io.widestat.kernels.internal.threads.Workers;
import io.widestat.testing.TestFiles;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Under covariates that are tied to what is tested, permanova holds its level and keeps its power.
 */
class DesignLevelTest {
  static Stream<ConfoundedStudy> studies() {
    return Designs.USUAL.stream();
  }

  /** The bound is four standard errors above 5%, and a true 8% passes it once in 5,000 times. */
  @ParameterizedTest
  @MethodSource("studies")
  void theLevelIsAtMostSixAndAHalfPercent(ConfoundedStudy study) {
    ConfoundedStudy.Source real =
        study.errors() == ConfoundedStudy.Errors.REAL
            ? Designs.leukaemia(TestFiles.find("data/expression"))
            : null;
    try (Workers workers = new Workers(2);
        Backend backend = CpuBackends.best(workers, Precision.DOUBLE)) {
      SimulationContext lab = new SimulationContext(1, 1, Path.of(""), backend, workers);
      assertThat(Designs.level(lab, study, real)).isBetween(0.02, 0.065);
      assertThat(Designs.power(lab, study, real)).isGreaterThan(0.6);
    }
  }
}
