package io.widestat.engine.internal.input.matrix;

import io.widestat.engine.internal.input.source.ReaderMessages;
import io.widestat.engine.internal.input.text.DateLikeIds;
import java.util.LinkedHashSet;
import java.util.Set;

/** Looks through the ids of a pass for repeats and dates, in bounded memory. */
public final class IdAudit {
  /** So many ids are remembered: more than any genome has genes or transcripts. */
  private static final int REMEMBERED = 1 << 19;

  private final DateLikeIds dates = new DateLikeIds();
  private final Set<String> repeated = new LinkedHashSet<>();
  private long[] hashes = new long[1 << 15];
  private int held;
  private long repeats;
  private boolean partial;

  public void check(String id) {
    dates.check(id);
    if (2 * held >= hashes.length && held < REMEMBERED) {
      grow();
    }
    long hash = hash(id);
    int slot = slot(hash);
    if (hashes[slot] != 0) {
      repeats++;
      if (repeated.size() < 8) {
        repeated.add(id);
      }
    } else if (held < REMEMBERED) {
      hashes[slot] = hash;
      held++;
    } else {
      partial = true;
    }
  }

  /** FNV-1a. With 64 bits, a false repeat among the remembered ids is out of reach. */
  private static long hash(String id) {
    long hash = 0xcbf29ce484222325L;
    for (int i = 0; i < id.length(); i++) {
      hash = (hash ^ id.charAt(i)) * 0x100000001b3L;
    }
    return hash == 0 ? 1 : hash;
  }

  private int slot(long hash) {
    int slot = (int) ((hash * 0x9e3779b97f4a7c15L) >>> 40) & (hashes.length - 1);
    while (hashes[slot] != 0 && hashes[slot] != hash) {
      slot = (slot + 1) & (hashes.length - 1);
    }
    return slot;
  }

  private void grow() {
    long[] old = hashes;
    hashes = new long[2 * old.length];
    for (long hash : old) {
      if (hash != 0) {
        hashes[slot(hash)] = hash;
      }
    }
  }

  /** Warns of what the ids have shown. */
  public void report(String file, ReaderMessages messages) {
    if (repeats > 0) {
      messages.warn(
          "%s: feature ids are repeated %s (%s); all these features are kept, and a set takes all that have its id"
              .formatted(
                  file,
                  (partial ? "at least " : "") + ReaderMessages.count(repeats, "time"),
                  ReaderMessages.some(repeated)));
    }
    dates.report(file, messages);
  }
}
