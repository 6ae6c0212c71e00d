package io.widestat.engine.internal.checks;

import io.widestat.engine.internal.input.source.ReaderMessages;
import io.widestat.engine.internal.study.RawSamples;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Samples that are copies of others. In coarse or sparse data samples are equal by chance, but then
 * others are nearly equal too; a copy is far from every sample but its original.
 */
final class DuplicateCheck implements Check {
  /** A sample is far from another if they differ in this share of the features, */
  private static final double FAR_SHARE = 0.1;

  /** and in so many; or in all, if there are fewer. */
  private static final int FAR_FEATURES = 12;

  private static final int LEAST_FEATURES = 4;

  /** A copy is compared with about so many other samples at most. */
  private static final int COMPARED = 100;

  @Override
  public Optional<String> warning(Evidence evidence) {
    RawSamples raw = evidence.raw();
    List<double[]> features = raw == null ? List.of() : raw.statistics().raw();
    if (raw == null || features.size() < LEAST_FEATURES) {
      return Optional.empty();
    }
    long[] hashes = hashes(features);
    Map<Long, Integer> originals = new HashMap<>();
    for (int i = 0; i < hashes.length; i++) {
      originals.putIfAbsent(hashes[i], i);
    }
    // A few patterns that many samples share, such as haplotypes, are ties and not copies.
    if (originals.size() < Math.max(3, hashes.length / 4)) {
      return Optional.empty();
    }
    int copies = 0;
    String example = "";
    for (int i = 0; i < hashes.length; i++) {
      int original = originals.getOrDefault(hashes[i], i);
      if (original != i && farFromOthers(features, hashes, i) && copies++ == 0) {
        example =
            ReaderMessages.quote(raw.ids().get(i))
                + " and "
                + ReaderMessages.quote(raw.ids().get(original));
      }
    }
    return copies == 0
        ? Optional.empty()
        : Optional.of(
            (copies == 1
                    ? "the samples " + example + " are identical"
                    : copies + " samples are identical to others, such as " + example + ",")
                + " in all "
                + features.size()
                + " features compared, and a copy counts as further evidence, so p-values can be too small; remove the copies, or use {@option subjects COLUMN}");
  }

  private static long[] hashes(List<double[]> features) {
    long[] hashes = new long[features.get(0).length];
    for (double[] feature : features) {
      for (int i = 0; i < hashes.length; i++) {
        long mixed = (hashes[i] ^ Double.doubleToLongBits(feature[i])) * 0x9e3779b97f4a7c15L + 1;
        hashes[i] = mixed ^ (mixed >>> 29);
      }
    }
    return hashes;
  }

  private static boolean farFromOthers(List<double[]> features, long[] hashes, int sample) {
    int far = (int) Math.max(Math.min(FAR_FEATURES, features.size()), FAR_SHARE * features.size());
    for (int other = 0; other < hashes.length; other += Math.max(1, hashes.length / COMPARED)) {
      int differing = hashes[other] == hashes[sample] ? far : 0;
      for (int k = 0; k < features.size() && differing < far; k++) {
        differing += Double.compare(features.get(k)[sample], features.get(k)[other]) == 0 ? 0 : 1;
      }
      if (differing < far) {
        return false;
      }
    }
    return true;
  }
}
