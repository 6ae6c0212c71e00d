package io.widestat.host.internal.data;

import java.util.List;

/**
 * How a front end names an option. A message refers to one with a tag that holds its name and
 * perhaps a value, and is spelled once, where it reaches the user.
 */
@FunctionalInterface
public interface OptionSpelling {
  /** The bare words. */
  OptionSpelling PLAIN = (option, value) -> (option + " " + value).strip();

  /** Noncharacters, which Unicode keeps for a program's own use, stand for a user's braces. */
  char OPENING_BRACE = 0xfdd0;

  char CLOSING_BRACE = 0xfdd1;

  /** Returns the words for an option, with a value that may be empty. */
  String spell(String option, String value);

  /** Returns a user's text as part of a message, where it can neither start nor end a tag. */
  static String literal(String text) {
    return text.replace('{', OPENING_BRACE).replace('}', CLOSING_BRACE);
  }

  /** Returns the tag of an option with a value from the user. */
  static String tag(String option, Object value) {
    return "{@option " + option + " " + literal(value.toString()) + "}";
  }

  /** Replaces each tag of a message. */
  default String apply(String message) {
    String tag = "{@option ";
    int start = message.indexOf(tag);
    int end = start < 0 ? -1 : message.indexOf('}', start);
    if (end < 0) {
      return withBraces(message);
    }
    String[] words = withBraces(message.substring(start + tag.length(), end)).split(" ", 2);
    return withBraces(message.substring(0, start))
        + spell(words[0], words.length > 1 ? words[1] : "")
        + apply(message.substring(end + 1));
  }

  /** Spells each of some messages. */
  default List<String> apply(List<String> messages) {
    return messages.stream().map(this::apply).toList();
  }

  private static String withBraces(String text) {
    return text.replace(OPENING_BRACE, '{').replace(CLOSING_BRACE, '}');
  }
}
