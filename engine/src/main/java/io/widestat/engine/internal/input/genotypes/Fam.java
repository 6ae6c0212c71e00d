package io.widestat.engine.internal.input.genotypes;

import io.widestat.engine.internal.input.matrix.FileSamples;
import io.widestat.engine.internal.input.text.NumberParser;
import io.widestat.engine.internal.input.text.TextFile;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** What PLINK makes of the fields of a .fam file, which its .raw text repeats. */
public final class Fam {
  private static final Set<String> SEXES = Set.of("1", "2", "M", "F", "m", "f");
  private static final Map<String, String> STATUS = Map.of("1", "control", "2", "case");
  private static final Pattern CODE = Pattern.compile("(-9|[012])\\.0*");

  private Fam() {}

  /** Returns the individuals' ids, each after its family's if they are not unique alone. */
  public static List<String> ids(List<String> families, List<String> ids) {
    return new HashSet<>(ids).size() == ids.size()
        ? ids
        : IntStream.range(0, ids.size()).mapToObj(i -> families.get(i) + "_" + ids.get(i)).toList();
  }

  /** Empties the missing codes in the columns of these names, and adds the groups, if any. */
  public static void decode(
      TextFile file, Map<String, List<String>> columns, String sex, String phenotype) {
    columns
        .getOrDefault(sex, new ArrayList<>())
        .replaceAll(code -> SEXES.contains(code) ? code : "");
    List<String> values = columns.getOrDefault(phenotype, new ArrayList<>());
    values.replaceAll(Fam::phenotype);
    if (Set.of("", "0", "1", "2").containsAll(values) && values.containsAll(STATUS.keySet())) {
      if (values.contains("0")) {
        file.note(
            "beside 1 and 2, the phenotype 0 is PLINK's code for missing; give a score from 0 in a sample sheet");
      }
      values.replaceAll(code -> code.equals("0") ? "" : code);
      columns.put(
          FileSamples.GROUP, values.stream().map(code -> STATUS.getOrDefault(code, "")).toList());
    }
  }

  /** pandas writes the codes as 1.0 and 2.0 once one is missing, and PLINK 2 reads them so too. */
  private static String phenotype(String cell) {
    Matcher code = CODE.matcher(cell);
    String plain = code.matches() ? code.group(1) : cell;
    return plain.equals("-9") || NumberParser.isMissing(plain) ? "" : plain;
  }
}
