package io.widestat.bench.internal.papers;

import io.widestat.bench.internal.simulation.MarkdownPage;
import io.widestat.bench.internal.simulation.Procedure;
import io.widestat.bench.internal.simulation.SimulationContext;
import io.widestat.engine.internal.power.Experiment;
import io.widestat.engine.internal.power.GridCell;
import io.widestat.engine.internal.power.RandomVariates;
import io.widestat.engine.internal.power.Subsampling;
import io.widestat.host.internal.analysis.Inference;
import io.widestat.host.internal.analysis.Result;
import io.widestat.host.internal.methods.Setting;
import io.widestat.host.internal.resampling.DrawCounts;
import io.widestat.host.internal.resampling.StoppingRule;
import io.widestat.kernels.internal.arrays.Slab;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The example of {@link KroneckerPaper}: is the mean of 40 colon tumours, over 2,000 genes, a given
 * vector? The paper rejects one vector and accepts another, and gives neither. Ours are the mean of
 * the healthy tissue, and that of a bootstrap sample of the tumours, which is about as far from
 * their mean as the true one.
 */
record KroneckerColon(SimulationContext lab, MarkdownPage page) {
  private static final double ALPHA = 0.01;
  private static final StoppingRule FIXED = StoppingRule.fixed(999);
  private static final StoppingRule SEQUENTIAL = new StoppingRule(999, 10);

  void run() {
    Subsampling colon = BenchmarkData.colon(lab);
    int[] tumours = members(colon, 0);
    RandomVariates noise = lab.noise("bootstrap");
    int[] resampled = new int[tumours.length];
    Arrays.setAll(resampled, i -> tumours[(int) (noise.uniform() * tumours.length)]);
    Experiment far = centred("healthy tissue", colon.values(), tumours, members(colon, 1));
    Experiment near = centred("bootstrap sample", colon.values(), tumours, resampled);

    List<List<String>> rows = new ArrayList<>();
    for (String method : List.of("srivastava-du", "dempster", "bai-saranadasa")) {
      test(rows, far, method, Inference.Null.ASYMPTOTIC, FIXED);
    }
    for (Inference.Null choice : List.of(Inference.Null.GAUSSIAN, Inference.Null.PERMUTATION)) {
      test(rows, far, "kronecker", choice, FIXED);
      boolean fixed = test(rows, near, "kronecker", choice, FIXED);
      if (fixed != test(rows, near, "kronecker", choice, SEQUENTIAL)) {
        page.fail();
      }
    }
    page.paragraph(
        "One test each, on standardised logarithms. The paper has p = 0 from all four tests for its first mean; for its second, 0.854 from 1,000 Gaussian draws and 0.821 from 28 sequential ones.");
    page.table(List.of("mean of the", "method", "null", "stopping", "draws", "p"), rows);
  }

  private static int[] members(Subsampling data, int group) {
    return IntStream.range(0, data.values().samples())
        .filter(i -> data.hypothesis().group(i) == group)
        .toArray();
  }

  /** Returns some samples less the mean of others. */
  private static Experiment centred(String name, Slab values, int[] samples, int[] others) {
    double[][] rows = new double[samples.length][values.features()];
    for (int k = 0; k < values.features(); k++) {
      int feature = k;
      double mean =
          Arrays.stream(others).mapToDouble(i -> values.get(i, feature)).sum() / others.length;
      for (int i = 0; i < samples.length; i++) {
        rows[i][k] = values.get(samples[i], k) - mean;
      }
    }
    return new Experiment(
        new GridCell(name, "", 0, List.of(samples.length), values.features()),
        random -> Slab.ofSamples(rows));
  }

  /** Adds a row, and returns whether the test rejects. */
  private boolean test(
      List<List<String>> rows,
      Experiment data,
      String method,
      Inference.Null choice,
      StoppingRule stopping) {
    Result result = lab.once(data, Procedure.plain(1, method).with(choice, stopping)).get(0);
    DrawCounts counts = result.p().counts();
    rows.add(
        List.of(
            data.cell().scenario(),
            method,
            Setting.word(result.p().source()),
            counts == null ? "" : stopping.equals(FIXED) ? "fixed" : "sequential",
            counts == null ? "" : Long.toString(counts.draws()),
            MarkdownPage.format("%.3g", result.pValue())));
    return result.pValue() <= ALPHA;
  }
}
