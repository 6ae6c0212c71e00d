package io.widestat.bench.internal.advice;

import static org.assertj.core.api.Assertions.assertThat;

import io.widestat.bench.internal.simulation.MarkdownPage;
import io.widestat.bench.internal.simulation.SimulationContext;
import io.widestat.engine.internal.power.Population;
import io.widestat.kernels.internal.Backend;
import io.widestat.kernels.internal.Precision;
import io.widestat.kernels.internal.cpu.CpuBackends;
import io.widestat.kernels.internal.threads.Workers;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SituationsTest {
  /** Theorem A.2 of the DiProPerm paper has centroid-t reject when only the spreads differ. */
  @ParameterizedTest
  @CsvSource({"chen-qin,true", "centroid-t,false"})
  void aMethodSaidToIgnoreSpreadFailsThePageUnlessItDoes(String method, boolean ignores) {
    MarkdownPage page = new MarkdownPage();
    try (Workers workers = new Workers(1);
        Backend backend = CpuBackends.best(workers, Precision.DOUBLE)) {
      SimulationContext lab = new SimulationContext(1, 1, Path.of(""), backend, workers);
      Situations table = new Situations(lab, page, Situations.methods(method));
      table.add(
          "spread", "", List.of(20, 20), 100, Population.NORMAL, Population.NORMAL.scaled(1.5));
      table.ignores("spread", method);
    }
    page.requireAgreement();
    assertThat(page.failed()).isNotEqualTo(ignores);
  }
}
