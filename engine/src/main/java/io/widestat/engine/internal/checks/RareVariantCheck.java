package io.widestat.engine.internal.checks;

import io.widestat.host.internal.methods.NullDistribution;
import io.widestat.kernels.internal.arrays.Matrix;
import java.util.Optional;

/**
 * The Gaussian null on genotypes, for a phenotype with long tails. It is exact if either side is
 * normal, and close if a sum runs over many carriers. A rare variant's runs over a few, so one
 * carrier with an extreme phenotype, or among few cases, looks far less likely than it is.
 */
final class RareVariantCheck implements Check {
  /** The excess kurtosis of two groups of which one has about an eighth of the samples. */
  private static final double LONG_TAILS = 3;

  @Override
  public Optional<String> warning(Evidence evidence) {
    if (!evidence.study().genotypes()
        || evidence.results().stream()
            .noneMatch(r -> r.tested() && r.p().source() == NullDistribution.GAUSSIAN)) {
      return Optional.empty();
    }
    Matrix tested = evidence.hypothesis().terms().tested().basis();
    double kurtosis = 0;
    for (int row = 0; row < tested.rows(); row++) {
      double fourth = 0;
      for (double value : tested.row(row)) {
        fourth += value * value * value * value;
      }
      // A row has mean 0 and length 1.
      kurtosis = Math.max(kurtosis, tested.columns() * fourth - 3);
    }
    return kurtosis < LONG_TAILS
        ? Optional.empty()
        : Optional.of(
            "the groups are very unequal or the trait has long tails (excess kurtosis "
                + Math.round(kurtosis)
                + "), so the Gaussian null gives sets of rare variants p-values that are far too small;"
                + " use {@option null permutation}, or the trait's normal scores");
  }
}
