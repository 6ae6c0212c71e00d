package io.widestat.engine.internal.input.sets;

import io.widestat.engine.internal.input.text.CellCursor;
import io.widestat.engine.internal.input.text.LineCursor;
import io.widestat.engine.internal.input.text.TextFile;
import io.widestat.engine.internal.input.text.TextRow;
import java.util.List;

/** The Gene Ontology's annotation file, GAF 1 and 2: a gene and a term on each line. */
final class Gaf {
  private static final int ACCESSION = 1;
  private static final int SYMBOL = 2;
  private static final int QUALIFIER = 3;
  private static final int TERM = 4;

  private Gaf() {}

  static boolean recognises(TextFile file) {
    LineCursor lines = file.peek();
    return file.hasEnding("gaf")
        || (lines.next() && lines.first() == '!' && lines.text().contains("gaf-version"));
  }

  /** NOT says that the gene was shown not to belong to the term. */
  static boolean denies(String qualifier) {
    return qualifier.regionMatches(true, 0, "NOT", 0, 3);
  }

  static SetFile read(TextFile file, char separator, SetBuilder sets) {

    try (LineCursor lines = file.take()) {
      for (CellCursor cells = new CellCursor(lines, separator); cells.nextRow(); ) {
        TextRow row = new TextRow(lines.number(), cells.rest());
        if (row.cell(0).startsWith("!") || row.isComment()) {
          continue;
        }
        if (row.cell(TERM).indexOf(':') < 0) {
          throw lines.refusal(
              "a GAF line has a term such as GO:0005515 in its fifth column; the file may be cut short");
        }
        if (!denies(row.cell(QUALIFIER))) {
          String gene = row.cell(row.cell(SYMBOL).isEmpty() ? ACCESSION : SYMBOL);
          sets.named(row.cell(TERM)).add(gene);
          sets.alias(gene, row.cell(ACCESSION));
        }
      }
    }
    file.note(
        "each term has the genes that are annotated to it directly, not those of the terms below it");
    return sets.build("GAF", List.of());
  }
}
