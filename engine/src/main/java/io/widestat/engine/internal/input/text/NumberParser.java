package io.widestat.engine.internal.input.text;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import io.widestat.engine.internal.input.source.InputLimits;
import io.widestat.engine.internal.input.source.ReaderMessages;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Reads the numbers of one file, correctly rounded and whatever the locale. A file has one decimal
 * mark. Until a cell has shown which, a cell such as 1,234 that could be read both ways is no
 * number.
 *
 * <p>Short numbers are converted while their end is sought, and long ones go to FastDoubleParser.
 * With that library for all, ten million counts would take 0.10 s in place of 0.07 s.
 */
public final class NumberParser {
  private static final double[] POWERS_OF_TEN = {
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18, 1e19, 1e20, 1e21, 1e22
  };
  private static final Set<String> MISSING =
      Set.of(
          "", "na", "nan", "-nan", "n/a", "#n/a", "#na", "<na>", "null", "none", ".", "?", "\\n");
  private static final double NO_NUMBER = Double.POSITIVE_INFINITY;

  /** Equals no byte. */
  private static final int UNKNOWN = 256;

  private final char separator;
  private final @Nullable Predicate<String> alsoMissing;
  private int mark = UNKNOWN;
  private boolean grouped;

  /** Whether 1.234 may be a thousand and more, as long as the mark is unknown. */
  private boolean pointInDoubt;

  /** Where the last {@link #scan} ended. */
  int stop;

  public NumberParser(char separator) {
    this(separator, null);
  }

  /** A reader that knows further words for a missing value. */
  public NumberParser(char separator, @Nullable Predicate<String> alsoMissing) {
    this.separator = separator;
    this.alsoMissing = alsoMissing;
    pointInDoubt = separator == ';';
  }

  /** Returns a reader that knows what this one has learnt. */
  public NumberParser copy() {
    NumberParser copy = new NumberParser(separator, alsoMissing);
    copy.mark = mark;
    copy.grouped = grouped;
    copy.pointInDoubt = pointInDoubt;
    return copy;
  }

  /** Learns the decimal mark from the first cells of a file that show it. */
  public void learn(List<List<String>> rows) {
    boolean whole = false;
    boolean hundreds = false;
    boolean point = false;
    boolean comma = false;
    pointInDoubt = separator != ',';
    for (List<String> row : rows) {
      for (String cell : row) {
        if (mark == '.' && cell.indexOf(',') < 0) {
          continue;
        }
        if (Double.isInfinite(parse(cell))) {
          point |= isGrouped(cell, '.');
          comma |= isGrouped(cell, ',');
        } else {
          whole |= isWhole(cell);
          hundreds |= cell.length() == 3 && isWhole(cell);
        }
      }
    }
    // Counts such as 896 beside 1.882 are how a European spreadsheet shows thousands.
    pointInDoubt = separator == ';' || (separator != ',' && hundreds);
    // Thousands separators would leave some small numbers without one, and programs that write
    // semicolons do so because the comma is their decimal mark.
    if (mark == UNKNOWN && comma && !point && separator == ';') {
      mark = ',';
    } else if (mark == UNKNOWN && point && !comma && !whole) {
      mark = '.';
    }
  }

  /**
   * Reads a plain number at the start of a range, or returns NaN. A mantissa below 2^53 and a power
   * of ten up to 10^22 are exact, so one operation rounds correctly (Clinger 1990).
   */
  double scan(byte[] bytes, int from, int to) {
    int i = from;
    boolean negative = i < to && bytes[i] == '-';
    if (negative || (i < to && bytes[i] == '+')) {
      i++;
    }
    int firstDigit = i;
    long mantissa = 0;
    for (int digit; i < to && (digit = (char) (bytes[i] - '0')) < 10; i++) {
      mantissa = 10 * mantissa + digit;
    }
    int digits = i - firstDigit;
    int exponent = 0;
    if (i < to && bytes[i] == mark && mark != separator) {
      int fraction = ++i;
      for (int digit; i < to && (digit = (char) (bytes[i] - '0')) < 10; i++) {
        mantissa = 10 * mantissa + digit;
      }
      exponent = fraction - i;
      digits -= exponent;
    }
    stop = i;
    if (digits == 0) {
      return Double.NaN;
    }
    if (i < to && (bytes[i] | 0x20) == 'e') {
      exponent += scanExponent(bytes, i + 1, to);
    }
    if (digits > 18 || mantissa > 1L << 53 || exponent < -22 || exponent > 22) {
      return scanLong(bytes, from);
    }
    double value =
        exponent < 0 ? mantissa / POWERS_OF_TEN[-exponent] : mantissa * POWERS_OF_TEN[exponent];
    return negative ? -value : value;
  }

  /** Reads a range that is a plain number and nothing else, or returns NaN. */
  public double plain(byte[] bytes, int from, int to) {
    double value = scan(bytes, from, to);
    return stop == to ? value : Double.NaN;
  }

  private int scanExponent(byte[] bytes, int from, int to) {
    int i = from < to && (bytes[from] == '-' || bytes[from] == '+') ? from + 1 : from;
    int exponent = 0;
    for (; i < to && bytes[i] >= '0' && bytes[i] <= '9'; i++) {
      exponent = Math.min(10 * exponent + bytes[i] - '0', 100_000);
      stop = i + 1;
    }
    return from < to && bytes[from] == '-' ? -exponent : exponent;
  }

  private double scanLong(byte[] bytes, int from) {
    if (stop - from > InputLimits.CELL) {
      return Double.NaN;
    }
    return mark == ','
        ? JavaDoubleParser.parseDouble(
            new String(bytes, from, stop - from, StandardCharsets.ISO_8859_1).replace(',', '.'))
        : JavaDoubleParser.parseDouble(bytes, from, stop - from);
  }

  /** Reads a cell: NaN if it is missing, and infinite if it is no finite number. */
  public double parse(String cell) {
    if (alsoMissing != null && alsoMissing.test(cell)) {
      return Double.NaN;
    }
    if (cell.isEmpty() || cell.charAt(cell.length() - 1) > '9' || cell.equals(".")) {
      return isMissing(cell) ? Double.NaN : NO_NUMBER;
    }
    String text = cell.replace((char) 0x2212, '-');
    double value = withMark(text, mark, grouped);
    if (Double.isFinite(value)) {
      return value;
    }
    double point = mark == ',' ? NO_NUMBER : withMark(text, '.', true);
    double comma = mark == '.' ? NO_NUMBER : withMark(text, ',', true);
    if (point == comma) {
      return point;
    }
    if (Double.isFinite(point) && Double.isFinite(comma)) {
      // 1.234 or 1,234.
      if (pointInDoubt || text.indexOf('.') < 0) {
        return NO_NUMBER;
      }
      comma = NO_NUMBER;
    }
    char found = Double.isFinite(point) ? '.' : ',';
    char other = found == '.' ? ',' : '.';
    boolean hasGroups = text.indexOf(other) >= 0;
    if (hasGroups && text.indexOf(found) < 0 && text.indexOf(other) == text.lastIndexOf(other)) {
      // It may be a slip of the decimal mark, as long as no other cell has grouped its digits.
      return NO_NUMBER;
    }
    mark = found;
    grouped |= hasGroups;
    return Math.min(point, comma);
  }

  private double withMark(String text, int decimalMark, boolean allowGroups) {
    String plain = text;
    if (allowGroups) {
      for (char group :
          new char[] {decimalMark == '.' ? ',' : '.', ' ', '\'', 0xa0, 0x202f, 0x2019}) {
        if (isGrouped(text, group)) {
          plain = text.replace(String.valueOf(group), "");
        }
      }
    }
    NumberParser reader = new NumberParser('\t');
    reader.mark = decimalMark;
    byte[] bytes = plain.getBytes(StandardCharsets.UTF_8);
    double value = reader.scan(bytes, 0, bytes.length);
    return reader.stop == bytes.length && Double.isFinite(value) ? value : NO_NUMBER;
  }

  /** Returns whether the whole part is in groups of three digits, with this character between. */
  private static boolean isGrouped(String text, char group) {
    int start = text.startsWith("-") || text.startsWith("+") ? 1 : 0;
    int i = text.indexOf(group);
    if (i <= start
        || i > start + 3
        || text.charAt(start) == '0'
        || digits(text, start) != i - start) {
      return false;
    }
    while (i < text.length() && text.charAt(i) == group && digits(text, i + 1) == 3) {
      i += 4;
    }
    return i == text.length()
        || (text.indexOf(group, i) < 0 && (text.charAt(i) == '.' || text.charAt(i) == ','));
  }

  private static int digits(String text, int from) {
    int i = from;
    while (i < text.length() && text.charAt(i) >= '0' && text.charAt(i) <= '9') {
      i++;
    }
    return i - from;
  }

  /** Returns whether a cell is nothing but digits, few enough for a long. */
  public static boolean isWhole(String cell) {
    return !cell.isEmpty() && cell.length() <= 18 && digits(cell, 0) == cell.length();
  }

  public static boolean isMissing(String cell) {
    return cell.length() <= 4 && MISSING.contains(cell.toLowerCase(Locale.ROOT));
  }

  /** Returns whether a cell is meant as a number, even one that will be refused, such as Inf. */
  public static boolean looksNumeric(String cell) {
    boolean digit = false;
    for (int i = 0; i < cell.length(); i++) {
      char c = cell.charAt(i);
      if (c >= '0' && c <= '9') {
        digit = true;
      } else if (c == '.'
          && cell.lastIndexOf('.', i - 1) >= 0
          && cell.lastIndexOf('.', i - 1) != i - 4) {
        // 2.7.1.1 names an enzyme, and 1.2.2024 a day.
        return false;
      } else if (c == '-' || c == '+' || c == 0x2212) {
        if (i > 0 && (cell.charAt(i - 1) | 0x20) != 'e') {
          return false;
        }
      } else if (c != '.'
          && !(digit && (c | 0x20) == 'e')
          && ", '%<>$\u00a0\u202f\u2019\u20ac".indexOf(c) < 0) {
        String word = cell.substring(i).toLowerCase(Locale.ROOT);
        return word.equals("inf")
            || word.equals("infinity")
            || word.equals("#div/0!")
            || word.equals("#value!")
            || word.equals("#num!")
            || word.equals("#ref!");
      }
    }
    return digit;
  }

  /** Says what is wrong with a cell that {@link #parse} did not accept, and what to do. */
  public String problem(String cell) {
    String quoted = ReaderMessages.quote(cell);
    if (isGrouped(cell, ',') || isGrouped(cell, '.')) {
      return quoted
          + " is ambiguous: its mark may be a decimal mark or a thousands separator;"
          + " save the file without thousands separators, or if it has none, add a 0 to this number";
    }
    if (Double.isFinite(withMark(cell, mark == ',' ? '.' : ',', false))) {
      return quoted + " has another decimal mark than the numbers before it; use one throughout";
    }
    return quoted
        + " is not a finite number; correct it, or give {@option na} if it stands for a missing value";
  }
}
