package io.widestat.bench.internal.papers;

import static org.assertj.core.api.Assertions.assertThat;

import io.widestat.bench.internal.simulation.MarkdownPage;
import io.widestat.bench.internal.simulation.MonteCarloEstimate;
import io.widestat.bench.internal.simulation.Procedure;
import io.widestat.bench.internal.simulation.SimulationContext;
import io.widestat.engine.internal.power.Experiment;
import io.widestat.kernels.internal.Backend;
import io.widestat.kernels.internal.Precision;
import io.widestat.kernels.internal.cpu.CpuBackends;
import io.widestat.kernels.internal.threads.Workers;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PapersTest {
  private static void assertAgrees(
      PublishedTable table, Function<List<String>, Experiment> experiment, Procedure procedure) {
    assertThat(table.rows()).hasSize(1);
    List<String> row = table.rows().get(0);
    try (Workers workers = new Workers(2);
        Backend backend = CpuBackends.best(workers, Precision.DOUBLE)) {
      Map<String, MonteCarloEstimate> powers =
          new SimulationContext(1, 1, Path.of(""), backend, workers)
              .powers(experiment.apply(row), 500, procedure);
      for (String method : table.proposed()) {
        assertThat(
                PublishedTable.deviation(table.power(row, method), powers.get(method).value(), 500))
            .as("%s in %s", method, row)
            .isBetween(-PublishedTable.LIMIT, PublishedTable.LIMIT);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"40,1,30", "40,2,90", "40,3,30", "40,4,90", "40,5,30", "40,6,90", "100,2,30"})
  void theHamiltonianPathHasThePowerOfTable1(String samples, String example, String d) {
    assertAgrees(
        HamiltonianPaper.TABLE.only(samples, example, d),
        HamiltonianPaper::experiment,
        Procedure.plain(1, "path-runs"));
  }

  @ParameterizedTest
  @CsvSource({"normal,30,0.0", "normal,40,0.2", "t:2,30,0.2", "cauchy,40,0.2", "mixture,30,0.2"})
  void theCoveringPathHasThePowerOfTable41(String distribution, String d, String shift) {
    assertAgrees(
        CoveringPaper.TABLE.only(distribution, d, shift),
        CoveringPaper::experiment,
        CoveringPaper.PATHS);
  }

  /** 50% against 62% in 500 repetitions each is 0.12 / √(0.56 × 0.44 × 2/500) = 3.8 errors. */
  @Test
  void aProposedCellThatMissesIsMarkedAndFailsTheRun() {
    PublishedTable table =
        new PublishedTable(
            List.of("a", "b", "c", "ours"),
            List.of(List.of("1", "2", "3", "0.5")),
            List.of("ours"));
    for (double power : new double[] {0.6, 0.62}) {
      MarkdownPage page = new MarkdownPage();
      table.compare(page, 500, row -> Map.of("ours", MonteCarloEstimate.share(power, 500)));
      assertThat(page.failed()).isEqualTo(power > 0.6);
      assertThat(page.finish()).contains(power > 0.6 ? "| **50 / 62** |" : "| 50 / 60 |");
    }
  }

  @Test
  void aFindingIsJudgedByTwoStandardErrors() {
    MarkdownPage page = new MarkdownPage();
    MonteCarloEstimate half = new MonteCarloEstimate(0.5, 0.0001);
    page.above("a", half, MonteCarloEstimate.exact(0.47));
    page.above("b", half, MonteCarloEstimate.exact(0.49));
    page.above("c", half, MonteCarloEstimate.exact(0.53));
    page.near("d", half, MonteCarloEstimate.exact(0.58), 0.05);
    assertThat(
            page.finish()
                .lines()
                .skip(2)
                .filter(line -> !line.isEmpty())
                .map(line -> line.replaceAll(".*\\| (.*) \\|$", "$1")))
        .containsExactly("agrees", "within error", "**disagrees**", "**disagrees**");
  }
}
