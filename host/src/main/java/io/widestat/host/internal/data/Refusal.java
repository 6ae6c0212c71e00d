package io.widestat.host.internal.data;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The user's input or options cannot be used. The reason names the place and the remedy, starts in
 * lower case and has no full stop.
 */
public final class Refusal extends IllegalArgumentException {
  private final String reason;
  private final boolean endsRun;

  public Refusal(String reason) {
    this(reason, null);
  }

  public Refusal(String reason, @Nullable Throwable cause) {
    this(reason, cause, false);
  }

  private Refusal(String reason, @Nullable Throwable cause, boolean endsRun) {
    super(OptionSpelling.PLAIN.apply(reason), cause);
    this.reason = reason;
    this.endsRun = endsRun;
  }

  /** Returns a refusal that is no matter of one hypothesis, so a run of many does not go on. */
  public static Refusal ofRun(String reason) {
    return new Refusal(reason, null, true);
  }

  /** Refuses for this reason, unless a condition holds. */
  public static void unless(boolean holds, String reason) {
    if (!holds) {
      throw new Refusal(reason);
    }
  }

  /** Refuses for this reason, if there is one. */
  public static void throwIfPresent(Optional<String> reason) {
    if (reason.isPresent()) {
      throw new Refusal(reason.get());
    }
  }

  public boolean endsRun() {
    return endsRun;
  }

  /** Returns the message with its options still to be {@linkplain OptionSpelling spelled}. */
  public String reason() {
    return reason;
  }
}
