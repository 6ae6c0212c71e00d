package io.widestat.engine.internal.input.source;

import io.widestat.host.internal.data.OptionSpelling;
import io.widestat.host.internal.data.Refusal;
import java.util.Collection;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;

/** What the readers have to tell the user. A message that a later pass repeats is kept once. */
public final class ReaderMessages {
  private static final int EXAMPLES = 4;
  private static final int LONGEST = 60;

  private final Set<String> warnings = new LinkedHashSet<>();
  private final Set<String> notes = new LinkedHashSet<>();
  private boolean showsDoubts;

  /** Makes a doubt a warning from here on, for a look at a file that tests nothing. */
  public synchronized void showDoubts() {
    showsDoubts = true;
  }

  /** Refuses a file that can be read in two ways. The text names the option that settles it. */
  public synchronized void doubt(String text) {
    if (!showsDoubts) {
      throw Refusal.ofRun(text);
    }
    warn("a run would be refused: " + text);
  }

  /** Records that something was left out, or may have been misunderstood. */
  public synchronized void warn(String text) {
    warnings.add(text);
  }

  /** Records a guess that loses nothing. */
  public synchronized void note(String text) {
    notes.add(text);
  }

  public synchronized List<String> warnings() {
    return List.copyOf(warnings);
  }

  public synchronized List<String> notes() {
    return List.copyOf(notes);
  }

  /** The libraries log through SLF4J, which would print three lines to say that none listens. */
  public static void quietLibraries() {
    System.getProperties().putIfAbsent("slf4j.internal.verbosity", "ERROR");
  }

  /** Lists the first few names. */
  public static String some(Collection<String> names) {
    return some(names, EXAMPLES);
  }

  /** Lists at most so many names. */
  public static String some(Collection<String> names, int most) {
    StringJoiner list = new StringJoiner(", ");
    Iterator<String> name = names.iterator();
    for (int i = 0; i < most && name.hasNext(); i++) {
      list.add(quote(name.next()));
    }
    return name.hasNext() ? list.add("...").toString() : list.toString();
  }

  /** Quotes text from a file: shortened, and without characters that would steer a terminal. */
  public static String quote(String text) {
    StringBuilder quoted = new StringBuilder("'");
    for (int i = 0; i < Math.min(text.length(), LONGEST); i++) {
      quoted.append(Character.isISOControl(text.charAt(i)) ? '?' : text.charAt(i));
    }
    return OptionSpelling.literal(quoted.append(text.length() > LONGEST ? "...'" : "'").toString());
  }

  /** Returns "1 sample" or "2 samples". */
  public static String count(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }
}
