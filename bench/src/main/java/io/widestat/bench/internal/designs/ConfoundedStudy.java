package io.widestat.bench.internal.designs;

import io.widestat.engine.internal.power.RandomVariates;
import io.widestat.host.internal.design.Covariate;
import io.widestat.host.internal.design.Hypothesis;
import io.widestat.host.internal.design.LinearHypotheses;
import io.widestat.host.internal.methods.Setting;
import io.widestat.kernels.internal.arrays.Slab;
import io.widestat.kernels.internal.draws.CounterRandom;
import io.widestat.kernels.internal.linalg.Dense;
import io.widestat.kernels.internal.linalg.Polar;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A study whose features depend on covariates that are tied to what is tested. Each repetition has
 * its own design.
 *
 * @param covariates how many; the second is a factor of two levels, and the others are numeric
 * @param trait whether a number is tested, and not two groups
 * @param share of the samples in the first group
 */
record ConfoundedStudy(
    Errors errors, int samples, int features, int covariates, boolean trait, double share) {

  /** The distribution of the errors. */
  enum Errors {
    NORMAL,
    /** Multivariate t with 3 degrees of freedom: whole samples are outliers. */
    HEAVY_TAILED,
    /** Log-normal. */
    SKEWED,
    /** Normal, with a spread that rises with the first covariate. */
    HETEROSCEDASTIC,
    /** Normal, about a mean that is quadratic in the first covariate. */
    CURVED,
    /** Random genes of real samples, with their own age and sex as the covariates. */
    REAL
  }

  /** One repetition. */
  record Draw(Hypothesis hypothesis, Slab values) {}

  /** The real study: its values, and its covariates for each sample. */
  record Source(Slab values, List<Covariate> covariates) {}

  /** Makes a repetition in which each feature moves by about so many standard deviations. */
  Draw draw(CounterRandom random, double effect, @Nullable Source source) {
    RandomVariates noise = new RandomVariates(random);
    int[] chosen =
        source == null
            ? new int[0]
            : Arrays.copyOf(random.permutation(source.values.samples()), samples);
    List<Covariate> adjusted = new ArrayList<>();
    double[][] standardised = new double[covariates][];
    for (int c = 0; c < covariates; c++) {
      boolean factor = c == 1;
      Covariate covariate =
          source != null
              ? source.covariates.get(c).of(chosen)
              : new Covariate(
                  "z" + c,
                  fill(samples, () -> factor ? random.nextInt(2) : noise.normal()),
                  factor);
      adjusted.add(covariate);
      standardised[c] = standardised(covariate.values());
    }
    double[] tested = fill(samples, noise::normal);
    for (double[] column : standardised) {
      Arrays.setAll(tested, i -> tested[i] + column[i] / Math.sqrt(covariates));
    }
    double cut = Arrays.stream(tested).sorted().toArray()[(int) (share * samples)];
    int[] groups = Arrays.stream(tested).mapToInt(value -> value < cut ? 0 : 1).toArray();
    double[] cause =
        trait
            ? standardised(tested)
            : standardised(Arrays.stream(groups).asDoubleStream().toArray());
    Hypothesis hypothesis =
        LinearHypotheses.of(
            trait ? Hypothesis.oneSample(samples) : Hypothesis.of(groups),
            trait ? new Covariate("x", tested, false) : null,
            adjusted,
            null,
            warning -> {});

    double[] spreads = new double[samples];
    Arrays.setAll(spreads, i -> spread(noise, standardised[0][i]));
    double[] values = new double[samples * features];
    for (int k = 0; k < features; k++) {
      int gene = source == null ? 0 : random.nextInt(source.values.features());
      double shift = effect * (random.nextBoolean() ? 1 : -1);
      double[] slopes = fill(covariates, () -> source == null ? noise.normal() / 2 : 0);
      double curvature = errors == Errors.CURVED ? noise.normal() / 2 : 0;
      for (int i = 0; i < samples; i++) {
        double error =
            source != null ? source.values.get(chosen[i], gene) : spreads[i] * noise.normal();
        double value = (errors == Errors.SKEWED ? Math.exp(error) / 2 : error) + shift * cause[i];
        for (int c = 0; c < covariates; c++) {
          value += slopes[c] * standardised[c][i];
        }
        values[k * samples + i] = value + curvature * standardised[0][i] * standardised[0][i];
      }
    }
    return new Draw(hypothesis, new Slab(samples, features, values));
  }

  private double spread(RandomVariates noise, double covariate) {
    return switch (errors) {
      case HEAVY_TAILED ->
          1 / Math.sqrt(Arrays.stream(fill(3, noise::normal)).map(z -> z * z).sum());
      case HETEROSCEDASTIC -> Math.exp(covariate / 2);
      default -> 1;
    };
  }

  private static double[] fill(int count, DoubleSupplier value) {
    double[] values = new double[count];
    Arrays.setAll(values, i -> value.getAsDouble());
    return values;
  }

  private static double[] standardised(double[] values) {
    double mean = Arrays.stream(values).average().orElseThrow();
    double[] centred = Arrays.stream(values).map(value -> value - mean).toArray();
    Polar.normalise(centred, 0, centred.length);
    Dense.scale(centred, Math.sqrt(centred.length));
    return centred;
  }

  /** Returns an effect that a test with the right model finds most of the time. */
  double detectable() {
    double signal = 9 + 4 * Math.sqrt(2.0 * features);
    return Math.sqrt(signal / (0.4 * (samples - covariates - 2) * features))
        * (errors == Errors.NORMAL ? 1 : 1.5);
  }

  List<String> cells() {
    String tested =
        trait ? "trait" : (int) (share * samples) + " + " + (samples - (int) (share * samples));
    return List.of(
        Setting.word(errors),
        Integer.toString(samples),
        Integer.toString(features),
        Integer.toString(covariates),
        tested);
  }
}
