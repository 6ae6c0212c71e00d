package io.widestat.engine.internal.request;

import io.widestat.host.internal.data.Refusal;
import java.io.Serializable;
import java.util.Map;

/** Which sets of features a screen tests. */
public sealed interface SetOptions extends Serializable {
  /** The sets of a file that have from {@code least} to {@code most} features present. */
  record InFile(String file, int least, int most) implements SetOptions {
    public InFile {
      if (most < least) {
        throw new Refusal(
            "no set has at least %s and at most %s features; change {@option min-size} or {@option max-size}"
                .formatted(least, most));
      }
    }

    public static InFile of(String file, Options options) {
      return new InFile(
          file,
          options.count(Option.MIN_SIZE, 10, Integer.MAX_VALUE),
          options.count(Option.MAX_SIZE, 500, Integer.MAX_VALUE));
    }
  }

  /** The positions of each set's features, from 0, by the set's name. */
  record ByPosition(Map<String, int[]> members) implements SetOptions {}
}
