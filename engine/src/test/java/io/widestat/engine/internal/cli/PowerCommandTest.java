package io.widestat.engine.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PowerCommandTest {
  private static List<String> words(String line) {
    return List.of(line.split(" "));
  }

  private static JsonNode rows(String line) {
    return Cli.json("power", words(line)).get("results");
  }

  private static void assertRate(JsonNode row, String member, double expected) {
    double error = Math.sqrt(expected * (1 - expected) / row.get("repetitions").asInt());
    assertThat(row.get(member).asDouble())
        .as(row.toString())
        .isCloseTo(expected, within(3.5 * error));
  }

  /** R: 1 - pf(qf(0.95, d, df), d, df, ncp), with ncp = τ|δ|². */
  @ParameterizedTest
  @CsvSource({
    "--groups 1 --n 15 --d 4 --effect 0.4, 0.497013",
    "--n 10:20 --d 5 --alternative sparse-shift:2 --effect 0.9, 0.603341",
    "--n 10:20 --d 5 --scenario ar2 --effect 0, 0.05"
  })
  void hotellingHasThePowerOfTheNoncentralFDistribution(String line, double expected) {
    assertRate(
        rows(line + " --method hotelling --null asymptotic --repetitions 3000").get(0),
        "power",
        expected);
  }

  /** For 8 signs, P(runs ≤ 2) = 8/128 is past 5%, so the plain test rejects only at one run. */
  @Test
  void aDiscreteDistributionMeetsTheLevelOnlyWhenRandomised() {
    JsonNode row =
        rows("--groups 1 --n 8 --d 3 --effect 0 --scenario cauchy --method path-runs --repetitions 3000")
            .get(0);
    assertRate(row, "power", 1.0 / 128);
    assertRate(row, "randomised_power", 0.05);
  }

  @ParameterizedTest
  @ValueSource(strings = {"--n 3", "--n 6 --permutations 39 --sequential off"})
  void soDoDrawsThatTie(String line) {
    JsonNode row =
        rows(line + " --d 3 --effect 0 --method path-runs --null permutation --repetitions 3000")
            .get(0);
    assertThat(row.get("power").asDouble()).isLessThan(0.035);
    assertRate(row, "randomised_power", 0.05);
  }

  @ParameterizedTest
  @ValueSource(strings = {"199", "38", "9"})
  void stoppingEarlyChangesNoDecision(String draws) {
    String line =
        "--n 10 --d 10 --effect 0.4 --method energy,chen-qin --repetitions 300 --permutations "
            + draws;
    assertThat(rows(line).findValuesAsText("rejections"))
        .isEqualTo(rows(line + " --sequential off").findValuesAsText("rejections"));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void aCellDependsOnTheSeedAndNotOnThreadsOrOtherCells(int groups) {
    String line =
        "--groups "
            + groups
            + " --n 10 --d 4 --method all --permutations 19 --repetitions 12 --effect ";
    JsonNode alone = rows(line + "0.5 --threads 1");
    assertThat(rows(line + "0,0.5 --threads 3")).containsSequence(alone);
    assertThat(rows(line + "0.5 --seed 2")).isNotEqualTo(alone);
  }

  /** For no rejection in 50, the upper end solves (1 − p)^50 = 0.025. */
  @Test
  void writesEveryCellWithItsInterval() {
    List<String> lines =
        Cli.run(
                "power",
                words("--n 3 --d 2,5 --effect 0,9 --method energy --repetitions 50 --format tsv"))
            .succeeded()
            .out()
            .lines()
            .toList();
    assertThat(lines).hasSize(5);
    assertThat(lines.get(0))
        .startsWith("scenario\talternative\tn\tsamples\td\teffect\tmethod\tnull\t");
    String[] cells = lines.get(4).split("\t", -1);
    assertThat(cells)
        .startsWith(
            "normal",
            "shift",
            "3",
            "6",
            "5",
            "9",
            "energy",
            "enumerated",
            "50",
            "0",
            "0",
            "0",
            "0");
    assertThat(Double.parseDouble(cells[13])).isCloseTo(1 - Math.pow(0.025, 0.02), within(1e-8));
    assertThat(Double.parseDouble(cells[14])).isCloseTo(0.5, within(1e-9));
  }

  @Test
  void aMethodIsLeftOutOfTheCellsThatItCannotTest() {
    JsonNode json =
        Cli.json(
            "power", words("--n 6 --d 3,30 --effect 1 --method hotelling,energy --repetitions 5"));
    assertThat(json.get("results").findValuesAsText("method"))
        .containsExactly("hotelling", "energy", "energy");
    assertThat(json.get("warnings").toString()).contains("n = 6, d = 30: left out hotelling");
  }

  @Test
  void subsetsOfAFileShowLevelAndPower(@TempDir Path folder) throws IOException {
    StringBuilder text = new StringBuilder("sample,group,x,y\n");
    for (int i = 0; i < 40; i++) {
      text.append(
          "s"
              + i
              + (i < 20 ? ",a," : ",b,")
              + (Math.sin(i) + (i < 20 ? 0 : 9))
              + ","
              + Math.cos(3 * i)
              + "\n");
    }
    Path file = Files.writeString(folder.resolve("data.csv"), text);
    List<String> line =
        words(
            "--group group --samples-in rows --method energy --permutations 99 --repetitions 1000");
    JsonNode rows =
        Cli.json("power", file, line, words("--n 8 --alternative relabelled,within,observed"))
            .get("results");
    assertRate(rows.get(0), "power", 0.05);
    assertRate(rows.get(1), "power", 0.05);
    assertThat(rows.get(2).get("power").asDouble()).isEqualTo(1);
    assertThat(Cli.run("power", file, line, "--repetitions", 2).succeeded().err())
        .contains("more than half of a group");
    Cli.run("power", file, line, "--n", 21).refused("--n 21", "42 samples from 40");
    Cli.run("power", file, line, "--d", 3).refused("only 2 features");
    Cli.run("power", file, line, "--effect", 1).refused("simulated data");
  }

  @ParameterizedTest
  @CsvSource({
    "--scenario gauss, use one of normal",
    "--scenario t:x, no usable number",
    "--scenario normal:1, takes no number",
    "--scenario ar2:0.6:0.5, not stationary",
    "--alternative scale --groups 1, stays symmetric",
    "--alternative correlation --effect 2, from 0 to 1",
    "--alternative sparse-shift:200, only 100 features",
    "--effect NaN, no usable number",
    "--n 5:6:7 --groups 2, one per group",
    "--n 0, whole number",
    "--n 30000, past the limits",
    "--d 50000000, heap",
    "--group sex, name the DATA",
    "--method hotelling, cannot be inverted",
    "--method park-ayyala, one-sample test"
  })
  void refusesWhatMakesNoSense(String line, String words) {
    Cli.run("power", words(line)).refused(words);
  }
}
