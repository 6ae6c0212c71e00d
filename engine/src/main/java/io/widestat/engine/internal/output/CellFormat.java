package io.widestat.engine.internal.output;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.math.BigDecimal;
import java.math.MathContext;

/** How numbers and users' names are spelled in tables. Nothing here depends on the locale. */
public final class CellFormat {
  private static final String FORMULA_STARTS = "=+-@";

  private CellFormat() {}

  /** Returns the shortest text that reads back as the same double; a whole number has no point. */
  public static String full(double value) {
    if (value == Math.rint(value) && Math.abs(value) < 1e15) {
      return Long.toString((long) value);
    }
    return NumberOutput.toString(value, true).replace('E', 'e');
  }

  /** Returns a number for people: so many significant digits, and whole numbers in full. */
  public static String rounded(double value, int digits) {
    if (!Double.isFinite(value) || (value == Math.rint(value) && Math.abs(value) < 1e9)) {
      return full(value);
    }
    double size = Math.abs(value);
    if (size >= Math.pow(10, digits) && size < 1e9) {
      return full(Math.rint(value));
    }
    BigDecimal decimal = new BigDecimal(full(value)).round(new MathContext(digits));
    if (size >= 1e-3 && size < 1e9) {
      return decimal.setScale(decimal.scale() + digits - decimal.precision()).toPlainString();
    }
    int exponent = decimal.precision() - decimal.scale() - 1;
    return decimal.scaleByPowerOfTen(-exponent).setScale(digits - 1).toPlainString()
        + "e"
        + exponent;
  }

  /** Returns a number with so many decimals, unless it is huge. */
  public static String fixed(double value, int decimals) {
    return Math.abs(value) < 1e6
        ? BigDecimal.valueOf(Math.round(value * Math.pow(10, decimals)), decimals).toPlainString()
        : rounded(value, 3);
  }

  /** Returns a p-value for people, from its logarithm where it is below the range of a double. */
  public static String probability(double p, double log10) {
    if (p >= Double.MIN_NORMAL || Double.isNaN(p) || Double.isInfinite(log10)) {
      return rounded(p, 3);
    }
    double exponent = Math.floor(log10);
    return rounded(Math.pow(10, log10 - exponent), 3) + "e" + (long) exponent;
  }

  /** Returns text without the control characters that could break a line or drive a terminal. */
  public static String printable(String text) {
    char[] chars = text.toCharArray();
    for (int i = 0; i < chars.length; i++) {
      chars[i] = Character.isISOControl(chars[i]) ? ' ' : chars[i];
    }
    return new String(chars);
  }

  /**
   * Returns text as a cell of a delimited file. An apostrophe goes before whatever a spreadsheet
   * would run as a formula, and quotes go around whatever it might split into such a cell.
   */
  public static String delimited(String text, char separator) {
    String cell = printable(text);
    if (startsFormula(cell, 0) && !cell.matches("[-+]?\\d+(\\.\\d+)?|-")) {
      cell = "'" + cell;
    }
    // Where the list separator is a semicolon, quotes that do not follow one protect nothing.
    cell = cell.indexOf(';') < 0 ? cell : cell.replaceAll(";(?=[ \"]*[-=+@])", ";'");
    boolean quote = false;
    for (int i = 0; i < cell.length() && !quote; i++) {
      char c = cell.charAt(i);
      quote = c == separator || c == '"' || (c == ',' && startsFormula(cell, i + 1));
    }
    return quote ? '"' + cell.replace("\"", "\"\"") + '"' : cell;
  }

  private static boolean startsFormula(String text, int from) {
    int first = from;
    while (first < text.length() && text.charAt(first) == ' ') {
      first++;
    }
    return first < text.length() && FORMULA_STARTS.indexOf(text.charAt(first)) >= 0;
  }
}
