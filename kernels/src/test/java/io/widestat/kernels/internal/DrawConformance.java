package io.widestat.kernels.internal;

import io.widestat.kernels.internal.DirectionProblem.Direction;
import io.widestat.kernels.internal.DirectionProblem.Reduction;
import io.widestat.kernels.internal.direction.SampleShapes;
import io.widestat.kernels.internal.draws.DrawRange;
import io.widestat.kernels.internal.draws.Draws;
import io.widestat.kernels.internal.draws.Labels;
import io.widestat.kernels.internal.draws.LazyDraws;
import io.widestat.kernels.internal.draws.Randomisation;
import io.widestat.kernels.internal.draws.Relabel;
import io.widestat.kernels.internal.draws.SignFlips;
import io.widestat.kernels.internal.threads.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A backend that expands a range of draws itself must find the labels that the host does. */
public interface DrawConformance extends Conformance {
  /** A form in general position gives each label vector its own value. */
  static void assertExpands(Backend backend, Randomisation randomisation, int count) {
    int groups =
        randomisation instanceof Relabel relabel ? relabel.strata().get(0).sizes().length : 2;
    List<QuadraticForm> forms = FormConformance.forms(1, randomisation.samples(), groups);
    long all = randomisation.arrangements();
    List<DrawRange> ranges = new ArrayList<>();
    ranges.add(new DrawRange(randomisation, -77, false, 999_999_000, count));
    if (all < Randomisation.TOO_MANY) {
      ranges.add(
          new DrawRange(
              randomisation, 1, true, Math.max(0, all - count), (int) Math.min(all, count)));
    }
    try (BatchEvaluator evaluator = backend.quadraticForms(forms)) {
      for (DrawRange range : ranges) {
        Draws draws = new LazyDraws(range, new Workers(1));
        // Against this cutoff no draw is redone, so values are as coarse as BatchEvaluator allows.
        for (double[] cutoff : new double[][] {null, {1e9}}) {
          double[][] out = new double[1][draws.count()];
          evaluator.evaluate(draws, new int[] {0}, cutoff, out);
          double within = (cutoff == null ? 1e-13 : 1e-3) * forms.get(0).magnitude();
          for (int b = 0; b < draws.count(); b++) {
            Conformance.assertClose(
                range.toString(), b, out[0][b], forms.get(0).value(draws.labels(), b), within);
          }
        }
      }
    }
  }

  /** Checks the sides of fits on both sides of the last draw that is measured. */
  static void assertFitsRange(Backend backend, int count) {
    Relabel relabel =
        Relabel.of(
            SampleShapes.labels(11, 4, 1, 1).values(),
            2,
            List.of(IntStream.range(0, 11).toArray()));
    Draws draws =
        new LazyDraws(
            new DrawRange(relabel, 5, false, Labels.MEASURED - count / 2, count), new Workers(1));
    List<DirectionProblem> problems =
        List.of(
            SampleShapes.problem(
                SampleShapes.NORMAL.samples(11, 30, 2), Direction.DWD, Reduction.MD, 100));
    double[] expected =
        Conformance.evaluate(Conformance.plain().directions(problems), 1, draws.labels(), null)[0];
    double[] cutoff = {Arrays.stream(expected).average().orElseThrow()};
    double[][] out = new double[1][count];
    try (BatchEvaluator evaluator = backend.directions(problems)) {
      evaluator.evaluate(draws, new int[] {0}, cutoff, out);
    }
    Conformance.assertSameExceedances(out[0], expected, cutoff[0]);
    for (int b = 0; b < count / 2; b++) {
      Conformance.assertClose("a measured draw", b, out[0][b], expected[b], 1e-2 * expected[b]);
    }
  }

  @ParameterizedTest
  @EnumSource(Precision.class)
  default void expandsSignFlipsAndRelabellingsWithinStrata(Precision precision) {
    for (int samples : new int[] {7, 64, 131}) {
      assertExpands(backend(precision), new SignFlips(samples), 130);
    }
    for (int samples : new int[] {11, 70}) {
      for (int strata : new int[] {1, 3}) {
        byte[] labels = Conformance.shuffles(samples, 3, 2, samples).slice(1, 2).values();
        List<int[]> members =
            IntStream.range(0, strata)
                .mapToObj(
                    s -> IntStream.range(0, samples).filter(i -> i * i % 7 % strata == s).toArray())
                .toList();
        assertExpands(backend(precision), Relabel.of(labels, 3, members), 130);
      }
    }
  }

  @Test
  default void fitsARangePastTheMeasuredDraws() {
    assertFitsRange(backend(Precision.DOUBLE), 60);
  }
}
