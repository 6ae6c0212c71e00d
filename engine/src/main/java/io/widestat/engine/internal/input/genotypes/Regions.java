package io.widestat.engine.internal.input.genotypes;

import io.widestat.engine.internal.input.sets.SetFile;
import io.widestat.engine.internal.input.text.LineCursor;
import io.widestat.engine.internal.input.text.NumberParser;
import io.widestat.engine.internal.input.text.TextFile;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Sets that are stretches of a genome: the regions of a BED file, or the genes of a GTF or GFF3.
 *
 * @param sets whose members are the intervals
 * @param intervals one for each member
 */
public record Regions(SetFile sets, List<Interval> intervals) {
  /** The bases from {@code first} to {@code last}, both included and counted from 1. */
  public record Interval(String chromosome, long first, long last) {
    @Override
    public String toString() {
      return chromosome + ":" + first + "-" + last;
    }
  }

  /** A format of regions. */
  enum Layout {
    BED,
    GTF,
    GFF3
  }

  /** So many lines of comments may come before the line that shows the format. */
  private static final int HEAD = 1000;

  /** Returns whether the name of a file, or else its first lines, say that it holds regions. */
  public static boolean recognises(TextFile file) {
    return layout(file) != null;
  }

  /** Returns whether the name of a file ends as that of regions does, before any .gz or .txt. */
  public static boolean isNamedSo(TextFile file) {
    return List.of("bed", "gtf", "gff", "gff3").contains(ending(file));
  }

  private static String ending(TextFile file) {
    String name = file.source().fileName().toLowerCase(Locale.ROOT);
    for (String outer : List.of(".gz", ".bgz", ".txt")) {
      name = name.endsWith(outer) ? name.substring(0, name.length() - outer.length()) : name;
    }
    return name.contains(".") ? name.substring(name.lastIndexOf('.') + 1) : "";
  }

  /** Reads and closes a file that this class {@link #recognises}. */
  public static Regions read(TextFile file) {
    try (file) {
      Layout layout = layout(file);
      return RegionReader.read(file, layout == null ? Layout.BED : layout);
    }
  }

  private static @Nullable Layout layout(TextFile file) {
    if (SetFile.recognises(file)) {
      return null;
    }
    LineCursor lines = file.peek();
    String line = "";
    while (RegionReader.isHeader(line) && lines.number() < HEAD && lines.next()) {
      line = lines.text();
    }
    String[] fields = line.split("\t", 10);
    if (fields.length == 9 && spans(fields, 3) && "+-.?".contains(fields[6])) {
      int assignment = fields[8].indexOf('=');
      int space = fields[8].indexOf(' ');
      return space >= 0 && (assignment < 0 || space < assignment) ? Layout.GTF : Layout.GFF3;
    }
    if (isNamedSo(file)) {
      String ending = ending(file);
      return ending.equals("bed") ? Layout.BED : ending.equals("gtf") ? Layout.GTF : Layout.GFF3;
    }
    return fields[0].matches("chr.*|\\d\\d?|[XY]|MT") && spans(fields, 1) ? Layout.BED : null;
  }

  private static boolean spans(String[] fields, int start) {
    return fields.length > start + 1
        && NumberParser.isWhole(fields[start])
        && NumberParser.isWhole(fields[start + 1]);
  }
}
