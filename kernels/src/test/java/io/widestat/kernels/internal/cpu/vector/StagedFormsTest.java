package io.widestat.kernels.internal.cpu.vector;

import static io.widestat.kernels.internal.Conformance.evaluate;
import static io.widestat.kernels.internal.Conformance.shuffles;
import static io.widestat.kernels.internal.Precision.DOUBLE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.widestat.kernels.internal.BatchEvaluator;
import io.widestat.kernels.internal.FormConformance;
import io.widestat.kernels.internal.QuadraticForm;
import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.cpu.vector.FixedPointForm.Fields;
import io.widestat.kernels.internal.draws.Labels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StagedFormsTest {
  private static QuadraticForm onALine(int samples, IntToDoubleFunction place) {
    Matrix distances = new Matrix(samples, samples);
    Arrays.setAll(
        distances.values(),
        e -> Math.abs(place.applyAsDouble(e / samples) - place.applyAsDouble(e % samples)));
    return new QuadraticForm(distances, new Matrix(2, 2, new double[] {-1.5, 1, 1, -0.7}));
  }

  /** Noise, heavy ties, an outlier, constants, and the ends of the range of doubles. */
  private static List<QuadraticForm> awkward(int samples) {
    List<QuadraticForm> forms = new ArrayList<>(FormConformance.forms(1, samples, 2));
    forms.add(onALine(samples, i -> i % 3));
    forms.add(onALine(samples, i -> i == 5 ? 1e7 : Math.sin(i)));
    forms.add(onALine(samples, i -> i < samples / 2 ? 0 : 1));
    for (double scale : new double[] {0, 1e-305, 1e-200, 1e200}) {
      forms.add(onALine(samples, i -> scale * Math.sin(i)));
    }
    return forms;
  }

  /** Half of the draws come before the change to 16 bits. */
  private static Labels straddling(Labels labels) {
    int first = StagedForms.FINE_DRAWS - labels.count() / 2;
    return new Labels(labels.samples(), labels.count(), first, labels.values());
  }

  @ParameterizedTest
  @ValueSource(ints = {81, 95, 96, 97, 127, 128, 129, 200, 257})
  void theExceedancesAndTiesAreThoseOfTheDefinition(int samples) {
    Labels labels = straddling(shuffles(samples, 2, 60, samples));
    for (QuadraticForm form : awkward(samples)) {
      double tolerance = 1e-12 * form.magnitude();
      double observed = form.value(labels, labels.count() - 1);
      BatchEvaluator evaluator = KernelVariants.scalar(DOUBLE).quadraticForms(List.of(form));
      double[] values = evaluate(evaluator, 1, labels, new double[] {observed - tolerance})[0];
      for (int draw = 0; draw < values.length; draw++) {
        double expected = form.value(labels, draw);
        assertThat(values[draw] < observed - tolerance).isEqualTo(expected < observed - tolerance);
        assertThat(values[draw] > observed + tolerance).isEqualTo(expected > observed + tolerance);
      }
    }
  }

  /** Groups of every size, and the groups that fill a field to its top and to its bottom. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 33, 130, 300})
  void noValueIsFurtherOffThanItsBound(int samples) {
    SplittableRandom random = new SplittableRandom(1);
    byte[] values = new byte[23 * samples];
    for (int e = 0; e < 21 * samples; e++) {
      values[e] = (byte) (random.nextInt(20) < e / samples ? 1 : 0);
    }
    Arrays.fill(values, 21 * samples + samples / 2, 22 * samples + samples / 2, (byte) 1);
    Labels labels = new Labels(samples, 23, 0, values);
    for (QuadraticForm form : awkward(samples)) {
      for (Fields fields : Fields.values()) {
        FixedPointForm rounded = new FixedPointForm(form, fields);
        double[] out = new double[labels.count()];
        new SubsetSums(rounded, new LabelBits(labels, 0, out.length, fields, 8), new Scratch())
            .run(out, 0, false);
        for (int draw = 0; draw < out.length; draw++) {
          assertThat(out[draw]).isCloseTo(form.value(labels, draw), within(rounded.error()));
        }
      }
    }
  }

  @Test
  void theValuesKeepTheDigitsThatZNeeds() {
    QuadraticForm form = onALine(150, Math::sin);
    Labels labels = straddling(shuffles(150, 2, 2400, 1));
    BatchEvaluator evaluator = KernelVariants.scalar(DOUBLE).quadraticForms(List.of(form));
    double[] exact = evaluate(evaluator, 1, labels, null)[0];
    double[] rough = evaluate(evaluator, 1, labels, new double[] {1e99})[0];
    double mean = Arrays.stream(exact).average().orElseThrow();
    double deviation =
        Math.sqrt(Arrays.stream(exact).map(x -> (x - mean) * (x - mean)).sum() / exact.length);
    for (int draw = 1; draw < exact.length; draw++) {
      double share = draw < exact.length / 2 ? 2e-7 : 1e-2;
      assertThat(rough[draw]).isCloseTo(exact[draw], within(share * deviation));
    }
    assertThat(Arrays.stream(rough).average().orElseThrow())
        .isCloseTo(mean, within(1e-4 * deviation));
  }

  @Test
  void formsSideBySideGetTheBitsThatTheyGetAlone() {
    int samples = 83;
    List<QuadraticForm> forms = new ArrayList<>(awkward(samples));
    forms.addAll(FormConformance.forms(5, samples, 2));
    Labels labels = shuffles(samples, 2, 40, 1);
    List<FixedPointForm> rounded =
        forms.stream().map(form -> new FixedPointForm(form, Fields.NARROW)).toList();
    LabelBits bits = new LabelBits(labels, 0, 40, Fields.NARROW, InterleavedSubsetSums.STEP);
    double[][] together = new double[forms.size()][40];
    new InterleavedSubsetSums(rounded).run(bits, together, 0, new Scratch());
    for (int p = 0; p < forms.size(); p++) {
      double[] alone = new double[40];
      new SubsetSums(rounded.get(p), bits, new Scratch()).run(alone, 0, false);
      assertThat(together[p]).isEqualTo(alone);
    }
  }

  @Test
  void neitherTheSizeOfTheTablesNorVectorsNorThreadsChangeABit() {
    List<QuadraticForm> forms = FormConformance.forms(2, 131, 2);
    Labels labels = straddling(shuffles(131, 2, 2100, 1));
    double[] cutoffs = {0, 1e99};
    double[][] whole =
        evaluate(KernelVariants.scalar(DOUBLE).quadraticForms(forms), 2, labels, cutoffs);
    Labels few = labels.slice(1040, 1060);
    double[][] part =
        evaluate(KernelVariants.scalar(DOUBLE).quadraticForms(forms), 2, few, cutoffs);
    for (int p = 0; p < 2; p++) {
      assertThat(part[p]).isEqualTo(Arrays.copyOfRange(whole[p], 1040, 1060));
    }
    KernelVariants.assertSameOnVectors(
        DOUBLE, backend -> evaluate(backend.quadraticForms(forms), 2, few, cutoffs));
    Labels many = straddling(shuffles(131, 2, 4000, 2));
    KernelVariants.assertSameOnThreads(
        DOUBLE, backend -> evaluate(backend.quadraticForms(forms.subList(0, 1)), 1, many, cutoffs));
  }
}
