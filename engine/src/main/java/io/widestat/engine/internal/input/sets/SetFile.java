package io.widestat.engine.internal.input.sets;

import io.widestat.engine.internal.input.source.ReaderMessages;
import io.widestat.engine.internal.input.text.LineCursor;
import io.widestat.engine.internal.input.text.RowReader;
import io.widestat.engine.internal.input.text.TextFile;
import io.widestat.engine.internal.input.text.TextRow;
import io.widestat.host.internal.data.Refusal;
import java.util.BitSet;
import java.util.List;
import java.util.Map;

/**
 * The sets of a file. None is empty, and none has a member twice.
 *
 * @param members every id that some set has, once
 * @param aliases another id of some members, such as the accession beside a symbol
 * @param sets by name, in the order of the file, each as positions among the members
 * @param opposed for a set with signs, the positions of the members whose sign is negative
 */
public record SetFile(
    String name,
    String format,
    List<String> members,
    Map<String, String> aliases,
    Map<String, int[]> sets,
    Map<String, BitSet> opposed,
    ReaderMessages messages) {
  /** Returns whether the name or the first line of a file says that it holds sets. */
  public static boolean recognises(TextFile file) {
    return file.hasEnding("gmt")
        || file.hasEnding("gmx")
        || file.hasEnding("grp")
        || Gaf.recognises(file);
  }

  /** Returns whether a row is the header of sets and members, or a gene with terms of the GO. */
  public static boolean showsPairs(TextRow row) {
    return SetTable.isHeader(row) || SetTable.isGeneWithTerms(row);
  }

  /** Reads and closes a file. Its ending tells the format, or else the shape of its first rows. */
  public static SetFile read(TextFile file) {
    try (file) {
      SetBuilder sets = new SetBuilder(file);
      if (file.json()) {
        return JsonSets.read(file, sets);
      }
      char separator = file.hasEnding("grp") ? '\t' : file.separator();
      if (Gaf.recognises(file)) {
        return Gaf.read(file, separator, sets);
      }
      if (file.hasEnding("gmt")) {
        return Gmt.read(file, separator, sets);
      }
      if (file.hasEnding("gmx")) {
        return gmx(file, separator, sets);
      }
      List<TextRow> head = RowReader.belowTitles(file, RowReader.head(file, separator, 0));
      int width = 0;
      for (TextRow row : head) {
        width = row.isComment() ? width : Math.max(width, row.used());
      }
      if (width <= 1) {
        return grp(file, sets);
      }
      int header = RowReader.find(head, SetTable::isHeader);
      if (header < 0
          && head.get(0).line() == 1
          && head.get(0).used() == width
          && hasRowOfDescriptions(file, head)) {
        return gmx(file, separator, sets);
      }
      return width == 2 || header >= 0 || SetTable.isLong(head)
          ? SetTable.read(file, separator, head.get(Math.max(header, 0)), sets)
          : Gmt.read(file, separator, sets);
    }
  }

  /** Tells GMX where no ending does, as in a pipe: its second line describes every column. */
  private static boolean hasRowOfDescriptions(TextFile file, List<TextRow> head) {
    LineCursor lines = file.peek();
    lines.skip(2);
    return (lines.first() == '\t' && lines.text().isEmpty())
        || (head.size() > 2
            && head.get(1).cells().stream().allMatch(cell -> Gmt.isDescription(cell, "")));
  }

  /** A set in each column: its name, a description, and the members. */
  private static SetFile gmx(TextFile file, char separator, SetBuilder sets) {
    List<TextRow> rows = RowReader.all(file, separator);
    if (rows.size() < 2) {
      return sets.build("GMX", List.of());
    }
    TextRow names = rows.get(0);
    // A row of empty descriptions is blank, and so is not among the rows.
    boolean described =
        rows.get(1).line() == names.line() + 1
            || (rows.size() > 2 && rows.get(2).line() > rows.get(1).line() + 1);
    List<TextRow> body = rows.subList(described ? 2 : 1, rows.size());
    for (TextRow row : body) {
      for (int c = 0; c < row.used(); c++) {
        if (names.cell(c).isEmpty() && !row.cell(c).isEmpty()) {
          throw new Refusal(
              "%s, column %s: the member has no set name above it; name the column"
                  .formatted(file.place(row.line()), c + 1));
        }
      }
    }
    for (int c = 0; c < names.used(); c++) {
      SetBuilder.Members set = sets.start(names.cell(c));
      for (TextRow row : body) {
        set.add(row.cell(c));
      }
    }
    return sets.build("GMX", described ? rows.get(1).cells() : List.of());
  }

  /** One set, named after the file, with a member on each line. */
  private static SetFile grp(TextFile file, SetBuilder sets) {
    String name = file.source().fileName();
    SetBuilder.Members set =
        sets.start(name.indexOf('.') > 0 ? name.substring(0, name.indexOf('.')) : name);
    for (TextRow row : RowReader.all(file, '\t')) {
      if (!row.isComment()) {
        set.add(row.cell(0));
      }
    }
    return sets.build("GRP", List.of());
  }
}
