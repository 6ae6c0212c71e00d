package io.widestat.engine.internal.input.sets;

import io.widestat.engine.internal.input.matrix.FileSamples;
import io.widestat.engine.internal.input.source.ReaderMessages;
import io.widestat.engine.internal.input.text.CellCursor;
import io.widestat.engine.internal.input.text.LineCursor;
import io.widestat.engine.internal.input.text.NumberParser;
import io.widestat.engine.internal.input.text.TextFile;
import io.widestat.engine.internal.input.text.TextRow;
import io.widestat.host.internal.data.Refusal;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** Sets as a long table: a set, a member and perhaps a sign on each line. */
final class SetTable {
  /** Names of columns, in lower case and without separators. An earlier one wins. */
  private static final List<String> SETS =
      names("set sets setname geneset gsname term pathway ont tf regulon source module goid");

  private static final List<String> MEMBERS =
      names(
          "genesymbol symbol gene genes geneid genename feature features featureid member target probe id");
  private static final List<String> SIGNS = names("mor sign direction weight");

  private static final Pattern NEGATIVE =
      Pattern.compile("(?i)[-\u2212][\\d.,e+-]*|(down|neg|repress|inhibit).*");
  private static final Pattern POSITIVE =
      Pattern.compile("(?i)\\+?([\\d.,]+(e[+-]?\\d+)?)?|(up|pos|activ|stimul).*|unknown");

  /** topGO's and InterProScan's lists have a gene, and then all its terms in one cell. */
  private static final Pattern GO_TERMS = Pattern.compile("GO:\\d{7}(\\s*[;,|]\\s*GO:\\d{7})*+");

  private SetTable() {}

  private static List<String> names(String words) {
    return List.of(words.split(" ", -1));
  }

  static boolean isHeader(TextRow row) {
    return column(row, SETS) >= 0
        && column(row, MEMBERS) >= 0
        && !row.cells().contains(FileSamples.GROUP);
  }

  static boolean isGeneWithTerms(TextRow row) {
    return row.used() == 2 && GO_TERMS.matcher(row.cell(1)).matches();
  }

  /** Returns whether rows are no GMT, where each line starts with a name of its own. */
  static boolean isLong(List<TextRow> head) {
    return column(head.get(0), MEMBERS) == 0
        || 2 * Set.copyOf(TextRow.column(head, 0)).size() <= head.size();
  }

  /** Without a header the set comes first, unless the second cell holds terms of the GO. */
  static SetFile read(TextFile file, char separator, TextRow top, SetBuilder sets) {
    if (top.used() > 2 && !isHeader(top)) {
      throw new Refusal(
          "%s is a long table, and its first line (%s) does not say which columns hold the sets and the members; give those the headers set and member, or give a GMT file the ending .gmt"
              .formatted(file.name(), ReaderMessages.some(top.cells())));
    }
    int named = column(top, SETS);
    int listed = column(top, MEMBERS);
    int signs = column(top, SIGNS);
    int qualifiers = column(top, List.of("qualifier"));
    int setColumn =
        named >= 0 ? named : listed == 0 || GO_TERMS.matcher(top.cell(1)).matches() ? 1 : 0;
    int memberColumn = listed >= 0 ? listed : setColumn == 0 ? 1 : 0;

    try (LineCursor lines = file.take()) {
      lines.skip(named >= 0 || listed >= 0 ? top.line() : top.line() - 1);
      for (CellCursor cells = new CellCursor(lines, separator); cells.nextRow(); ) {
        TextRow row = new TextRow(lines.number(), cells.rest());
        String set = row.cell(setColumn);
        // A list by gene also has the genes that are in no set.
        if (row.isComment() || (set.isEmpty() && memberColumn == 0)) {
          continue;
        }
        if (set.isEmpty() || row.used() > Math.max(2, top.used())) {
          throw lines.refusal(
              "a table of sets has a set and one member on each line; correct the line, or give a GMT file the ending .gmt");
        }
        if (qualifiers >= 0 && Gaf.denies(row.cell(qualifiers))) {
          continue;
        }
        boolean negative = signs >= 0 && isNegative(lines, row.cell(signs));
        boolean terms =
            set.length() > 10 && set.startsWith("GO:") && GO_TERMS.matcher(set).matches();
        for (String name : terms ? set.split("[;,|\\s]+", -1) : new String[] {set}) {
          sets.named(name).add(row.cell(memberColumn), negative);
        }
      }
    }
    return sets.build("table of sets and members", List.of());
  }

  private static boolean isNegative(LineCursor lines, String sign) {
    boolean negative = NEGATIVE.matcher(sign).matches();
    if (!negative && !NumberParser.isMissing(sign) && !POSITIVE.matcher(sign).matches()) {
      throw lines.refusal(
          ReaderMessages.quote(sign)
              + " is no sign; write a number, up or down, or rename the column if it holds no signs");
    }
    return negative;
  }

  private static int column(TextRow header, List<String> names) {
    List<String> cells =
        header.cells().stream()
            .map(cell -> cell.toLowerCase(Locale.ROOT).replaceAll("[_. ]", ""))
            .toList();
    return names.stream().mapToInt(cells::indexOf).filter(c -> c >= 0).findFirst().orElse(-1);
  }
}
