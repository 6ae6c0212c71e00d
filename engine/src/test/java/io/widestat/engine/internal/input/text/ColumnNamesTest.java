package io.widestat.engine.internal.input.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class ColumnNamesTest {
  @Test
  void noRuleAppliesToAnOrdinaryName() {
    List<String> parts =
        List.of(
            ("_ # ... Actb 7 id ID Name symbol gene Sample index age Dose days RIN total Lib size"
                    + " Metadata Image_Metadata_ ambiguous ambiguous[ N_unmapped run Order mean entrez")
                .split(" ", -1));
    for (String first : parts) {
      for (String last : parts) {
        for (String name : List.of(first, first + last, first + "_" + last, first + " x " + last)) {
          boolean listed =
              ColumnNames.describesSamples(name)
                  || ColumnNames.mayDescribeSamples(name)
                  || ColumnNames.countsUnassignedReads(name);
          assertThat(listed && ColumnNames.isOrdinary(name)).as(name).isFalse();
        }
      }
    }
    assertThat(List.of("Actb", "TP53", "cg00000029", "Escherichia coli"))
        .allMatch(ColumnNames::isOrdinary);
  }
}
