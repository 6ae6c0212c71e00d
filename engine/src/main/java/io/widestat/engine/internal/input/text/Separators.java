package io.widestat.engine.internal.input.text;

import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;

/** Finds the character that separates the cells of a text file. */
final class Separators {
  private static final String CANDIDATES = "\t;,| ";
  private static final int LINES = 40;
  private static final int BYTES = 1 << 15;

  private Separators() {}

  /**
   * Returns the tab if most lines have one; else the candidate that gives the most lines one width,
   * and among equals the one that yields the most numbers.
   */
  static char of(TextFile file) {
    if (file.json()) {
      // Every reader of a table starts here, and the commas of JSON would pass for separators.
      throw UnreadFormats.json(file);
    }
    if (file.workbook()) {
      return '\t';
    }
    int[] linesWith = new int[CANDIDATES.length()];
    int count = 0;
    int bytes = 0;
    LineCursor lines = file.peek();
    while (count < LINES && (count < 5 || bytes < BYTES) && lines.next()) {
      String text =
          new String(
              lines.buffer, lines.start, lines.end - lines.start, StandardCharsets.ISO_8859_1);
      if (count == 0 && declared(text) != 0) {
        return declared(text);
      }
      if (!text.isBlank() && lines.first() != '#') {
        count++;
        bytes += text.length();
        for (int c = 0; c < linesWith.length; c++) {
          linesWith[c] += text.indexOf(CANDIDATES.charAt(c)) >= 0 ? 1 : 0;
        }
      }
    }
    StringBuilder common = new StringBuilder();
    for (int c = 0; c < linesWith.length; c++) {
      if (count > 0 && 2 * linesWith[c] >= count) {
        common.append(CANDIDATES.charAt(c));
      }
    }
    if (common.isEmpty()) {
      return '\t';
    }
    char best = common.charAt(0);
    if (best != '\t' && common.length() > 1 && count > 1) {
      long bestScore = -1;
      for (int c = 0; c < common.length(); c++) {
        long score = score(file.peek(), common.charAt(c), count);
        if (score > bestScore) {
          best = common.charAt(c);
          bestScore = score;
        }
      }
    }
    return best;
  }

  /** Returns the separator of Excel's line {@code sep=;}, or 0. */
  private static char declared(String line) {
    return line.length() == 5 && line.regionMatches(true, 0, "sep=", 0, 4) ? line.charAt(4) : 0;
  }

  private static long score(LineCursor lines, char separator, int count) {
    Map<Integer, Integer> widths = new HashMap<>();
    int agreeing = 0;
    long numbers = 0;
    CellCursor cells = new CellCursor(lines, separator);
    for (int row = 0; row < count && cells.nextRow(); ) {
      if (lines.first() == '#') {
        continue;
      }
      row++;
      int width = 0;
      boolean torn = false;
      for (; cells.more(); width++) {
        cells.skip();
        if (width < 20) {
          String cell = cells.last();
          torn |= separator == CellCursor.SPACE && (cell.endsWith(",") || cell.endsWith(";"));
          numbers += NumberParser.looksNumeric(cell) && cell.indexOf(' ') < 0 ? 1 : 0;
        }
      }
      if (width > 1 && !torn) {
        widths.put(width, widths.getOrDefault(width, 0) + 1);
        agreeing = Math.max(agreeing, widths.getOrDefault(width, 0));
      }
    }
    return ((long) agreeing << 32) + numbers;
  }
}
