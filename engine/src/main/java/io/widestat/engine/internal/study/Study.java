package io.widestat.engine.internal.study;

import io.widestat.engine.internal.study.design.Comparison;
import io.widestat.host.internal.data.FeatureSource;
import io.widestat.host.internal.design.Hypothesis;
import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.arrays.Slab;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * A data file with its labels, ready to test. Its features come with the samples selected, missing
 * values settled, transforms applied, pairs subtracted and the centre removed.
 */
public interface Study extends FeatureSource, AutoCloseable {
  /** Returns one id per sample of the design; for a paired design, the ids of the pairs. */
  List<String> sampleIds();

  /** Returns the groups that were read with their sizes, in the design's order; may be empty. */
  Map<String, Integer> groups();

  Hypothesis hypothesis();

  /** Returns whether the file holds genotypes: allele counts or dosages, from PLINK or VCF. */
  default boolean genotypes() {
    return false;
  }

  /** Returns the hypotheses of a study that has many, whose own hypothesis then means nothing. */
  default List<Comparison> comparisons() {
    return List.of();
  }

  /** Returns the study of one of the {@link #comparisons}. It is closed with this one. */
  default Study of(Comparison comparison) {
    throw new IllegalStateException("this study has one hypothesis");
  }

  /** Returns the distances between the samples, if they are given in place of features. */
  default @Nullable Matrix distances() {
    return null;
  }

  /** Makes one pass like {@link #read}, and names feature k of each slab on demand. */
  void readNamed(BiConsumer<Slab, IntFunction<String>> sink);

  @Override
  default void read(Consumer<Slab> sink) {
    readNamed((slab, ids) -> sink.accept(slab));
  }

  /** Returns what the first pass saw of the samples, or null if it looked at no features. */
  default @Nullable RawSamples rawSamples() {
    return null;
  }

  /** Returns the warnings so far; they are complete after the first pass. */
  List<String> warnings();

  /** Returns the notes so far: guesses that the user may want to know of, but that lose nothing. */
  List<String> notes();

  @Override
  void close();
}
