package io.widestat.engine.internal.run;

import io.widestat.engine.internal.checkpoint.Fingerprint;
import io.widestat.engine.internal.study.Study;
import io.widestat.host.internal.data.FeatureSource;
import io.widestat.host.internal.data.Memory;
import io.widestat.host.internal.data.Refusal;
import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.arrays.Slab;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A study's features, remembered after the first pass if they are few. The pass for the loadings
 * then parses nothing, and works on a pipe too.
 */
final class CachedFeatures {
  private static final long MOST_BYTES = 64 << 20;

  /** What a remembered feature id takes. */
  private static final int ID_BYTES = 64;

  private final Study study;
  private final @Nullable Fingerprint fingerprint;
  private final List<Slab> slabs = new ArrayList<>();
  private final List<String[]> ids = new ArrayList<>();
  private double room = (double) Math.min(MOST_BYTES, Memory.budget() / 8);
  private boolean passed;

  /** The first pass also makes the fingerprint, if that is wanted. */
  CachedFeatures(Study study, boolean fingerprinted) {
    this.study = study;
    fingerprint = fingerprinted ? new Fingerprint(study.hypothesis()) : null;
    room = bytes(study.features().orElse(0)) > room ? -1 : room;
  }

  private double bytes(long features) {
    return features * ((double) Double.BYTES * study.samples() + ID_BYTES);
  }

  boolean repeatable() {
    return room >= 0 || study.repeatable();
  }

  /**
   * Returns the features for one pass, with each slab changed, or refuses an input that has gone.
   */
  FeatureSource pass(UnaryOperator<Slab> change) {
    if (passed && !repeatable()) {
      throw new Refusal(
          "under covariates these methods need a pass each, and this input can be read only once; give a file, or run permanova and the others apart");
    }
    return new FeatureSource() {
      @Override
      public int samples() {
        return study.samples();
      }

      @Override
      public OptionalLong features() {
        return study.features();
      }

      @Override
      public void read(Consumer<Slab> sink) {
        readNamed((slab, names) -> sink.accept(change.apply(slab)));
      }
    };
  }

  /** Returns the fingerprint, after a pass of its own if the executor made the first. */
  Fingerprint fingerprint() {
    Matrix distances = study.distances();
    if (distances != null) {
      Fingerprint given = new Fingerprint(study.hypothesis());
      given.add(new Slab(distances.rows(), distances.rows(), distances.values()));
      return given;
    }
    if (!passed) {
      readNamed((slab, names) -> {});
    }
    return Objects.requireNonNull(fingerprint);
  }

  void readNamed(BiConsumer<Slab, IntFunction<String>> sink) {
    if (!passed) {
      study.readNamed(
          (slab, names) -> {
            remember(slab, names);
            sink.accept(slab, names);
          });
      passed = true;
    } else if (room < 0) {
      study.readNamed(sink);
    } else {
      for (int s = 0; s < slabs.size(); s++) {
        String[] names = ids.get(s);
        sink.accept(slabs.get(s), k -> names[k]);
      }
    }
  }

  private void remember(Slab slab, IntFunction<String> names) {
    if (fingerprint != null) {
      fingerprint.add(slab);
    }
    room -= bytes(slab.features());
    if (room < 0) {
      slabs.clear();
      ids.clear();
      return;
    }
    slabs.add(slab.copyOfRange(0, slab.features()));
    String[] copy = new String[slab.features()];
    Arrays.setAll(copy, names);
    ids.add(copy);
  }
}
