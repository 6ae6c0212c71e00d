package io.widestat.engine.internal.output;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CellsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "=1+1|'=1+1",
        "+A1|'+A1",
        "-2+3|'-2+3",
        "@SUM(A1)|'@SUM(A1)",
        "` =A1`|' =A1",
        "-1|-1",
        "a;=1+1|a;'=1+1",
        "a; @b;c|a;' @b;c",
        "a, b|a, b",
        "a,=1+1|\"a,=1+1\"",
        "\"=1+1\"|\"\"\"=1+1\"\"\"",
        "<script>|<script>"
      })
  void namesStayTextInASpreadsheet(String name, String cell) {
    assertThat(CellFormat.delimited(name, '\t')).isEqualTo(cell);
  }

  @Test
  void aNameCannotStartAnotherCellOrLine() {
    assertThat(CellFormat.delimited("a\t=1\n=2", '\t')).isEqualTo("a =1 =2");
    assertThat(CellFormat.delimited("a,b", ',')).isEqualTo("\"a,b\"");
  }

  @Test
  void fullNumbersReadBackExactly() {
    new SplittableRandom(1)
        .longs(2000)
        .mapToDouble(Double::longBitsToDouble)
        .filter(Double::isFinite)
        .forEach(value -> assertThat(Double.parseDouble(CellFormat.full(value))).isEqualTo(value));
  }

  @ParameterizedTest
  @CsvSource({
    "15,15",
    "0.05,0.0500",
    "4.9408e-5,4.94e-5",
    "1e-4,1.00e-4",
    "63426.32,63426",
    "-2.3456,-2.35",
    "9.996,10.0",
    "1e200,1.00e200"
  })
  void roundedNumbersKeepThreeDigits(double value, String text) {
    assertThat(CellFormat.rounded(value, 3)).isEqualTo(text);
  }

  @Test
  void aTinyPValueIsShownFromItsLogarithm() {
    assertThat(CellFormat.probability(Double.MIN_VALUE, -1500 + Math.log10(2.5)))
        .isEqualTo("2.50e-1500");
  }
}
