package io.widestat.kernels.internal.gpu;

import static io.widestat.kernels.internal.arrays.PackedGenotypes.MISSING;

import io.widestat.kernels.internal.arrays.CompactValues;
import io.widestat.kernels.internal.arrays.FloatValues;
import io.widestat.kernels.internal.arrays.PackedGenotypes;
import java.nio.FloatBuffer;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Features of one compact kind, gathered to cross the bus as they are stored; see widen.h. */
abstract class CompactChunk {
  final int samples;
  int features;

  private CompactChunk(int samples) {
    this.samples = samples;
  }

  /** Returns an empty chunk for values like these. */
  static CompactChunk like(CompactValues values) {
    return values instanceof FloatValues
        ? new Floats(values.samples())
        : new Genotypes(values.samples());
  }

  /** Returns the bytes that a feature needs on the device until it is widened. */
  abstract long stagingBytes();

  /** Takes some features, and returns false if they are of another kind. */
  abstract boolean add(@Nullable CompactValues values, int from, int count);

  /** Empties the chunk into an operand. The copy may overlap launches that use neither region. */
  abstract void send(Workspace workspace, Region staging, Region operand);

  private static final class Floats extends CompactChunk {
    private float[] gathered = {};

    Floats(int samples) {
      super(samples);
    }

    @Override
    long stagingBytes() {
      return (long) Float.BYTES * samples;
    }

    @Override
    boolean add(@Nullable CompactValues values, int from, int count) {
      if (!(values instanceof FloatValues floats)) {
        return false;
      }
      int end = (features + count) * samples;
      if (end > gathered.length) {
        gathered = Arrays.copyOf(gathered, Math.max(end, 2 * gathered.length));
      }
      System.arraycopy(
          floats.values(), from * samples, gathered, features * samples, count * samples);
      features += count;
      return true;
    }

    /** Floats need no centring: they are not rounded, and a difference is rounded only once. */
    @Override
    void send(Workspace workspace, Region staging, Region operand) {
      int values = features * samples;
      workspace.write(staging, FloatBuffer.wrap(gathered, 0, values), true);
      workspace.launch("widen_floats", Program.blocks(values), staging, values, operand);
      features = 0;
    }
  }

  private static final class Genotypes extends CompactChunk {
    private final List<int[]> codes = new ArrayList<>();
    private final List<double[]> levels = new ArrayList<>();
    private boolean counts = true;
    private int[] staged = {};

    Genotypes(int samples) {
      super(samples);
    }

    @Override
    long stagingBytes() {
      return (long) Integer.BYTES * PackedGenotypes.words(samples) + (MISSING + 1) * Double.BYTES;
    }

    @Override
    boolean add(@Nullable CompactValues values, int from, int count) {
      if (!(values instanceof PackedGenotypes packed)) {
        return false;
      }
      codes.addAll(Arrays.asList(packed.codes()).subList(from, from + count));
      levels.addAll(Arrays.asList(packed.levels()).subList(from, from + count));
      counts &= packed.areCounts();
      features += count;
      return true;
    }

    /** The levels go first, as the little-endian words of doubles, and then the codes. */
    @Override
    void send(Workspace workspace, Region staging, Region operand) {
      int words = PackedGenotypes.words(samples);
      if (staged.length < features * stagingBytes() / Integer.BYTES) {
        staged = new int[(int) (features * stagingBytes() / Integer.BYTES)];
      }
      IntBuffer out = IntBuffer.wrap(staged);
      for (double[] own : levels) {
        for (int code = counts ? MISSING : 0; code <= MISSING; code++) {
          long bits = Double.doubleToRawLongBits(own[code]);
          out.put((int) bits).put((int) (bits >>> Integer.SIZE));
        }
      }
      Region stagedCodes = staging.plus((long) Integer.BYTES * out.position());
      codes.forEach(out::put);
      workspace.write(staging, out.flip(), true);
      long values = (long) features * samples;
      workspace.launch(
          "widen_genotypes",
          Program.blocks(values),
          stagedCodes,
          words,
          staging,
          counts,
          samples,
          values,
          operand);
      codes.clear();
      levels.clear();
      counts = true;
      features = 0;
    }
  }
}
