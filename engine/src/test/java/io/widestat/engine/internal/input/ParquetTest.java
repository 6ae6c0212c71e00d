package io.widestat.engine.internal.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.widestat.engine.internal.cli.Cli;
import io.widestat.engine.internal.request.StudyOptions.Missing;
import io.widestat.engine.internal.request.StudyOptions.SamplesIn;
import io.widestat.testing.TestFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The files were written by pandas and pyarrow, with the script make.py beside them. */
class ParquetTest extends InputTestCase {
  private static InputRequest request(String name) {
    InputRequest request = new InputRequest(cases("parquet").resolve(name));
    request.missing = Missing.MEAN;
    return request;
  }

  private static JsonNode inspect(Path file) {
    return ((ObjectNode) Cli.json("inspect", file)).without("format");
  }

  @ParameterizedTest
  @ValueSource(strings = {"none", "snappy", "gzip", "zstd", "lz4", "pages"})
  void aTableIsReadAsItsCsvIs(String name) {
    InputRequest parquet = request(name + ".parquet");
    InputRequest csv = request("wells.csv");
    assertThat(parquet.read().featureIds()).containsExactly("f1", "f2", "f3");
    assertThat(parquet.read().byFeature()).isDeepEqualTo(csv.read().byFeature());
    assertThat(parquet.read().labels()).isEqualTo(csv.read().labels());
    assertThat(inspect(parquet.data)).isEqualTo(inspect(csv.data));
  }

  @Test
  void featuresMayBeInRowsAndASheetMayBeParquet() throws IOException {
    InputRequest genes =
        new InputRequest(write("a", gzip(Files.readAllBytes(request("genes.parquet").data))));
    genes.labels = request("sheet.parquet").data;
    assertClean(genes.read());
    assertThat(genes.read().labels()).containsExactly(0, 0, 1, 1);
  }

  @Test
  void namesThatAreNumbersAreNeverData() {
    InputRequest numbered = request("numbered.parquet");
    numbered.samplesIn = SamplesIn.ROWS;
    assertThat(numbered.read().bySample()).isDeepEqualTo(new double[][] {{7, 8, 9}, {4, 5, 6.5}});
  }

  @Test
  void numbersOfEveryTypeAreExactAndTimesAreNoFeatures() {
    InputRequest types = request("types.parquet");
    types.samplesIn = SamplesIn.ROWS;
    assertThat(types.read().byFeature())
        .isDeepEqualTo(new double[][] {{0.1f, -2}, {0x1p32 - 1, 1}, {0x1p63, 1}, {12.34, -0.05}});
  }

  @Test
  void refusesWhatItCannotRead() throws IOException {
    assertRefused(request("lists.parquet")::read, "'vector'", "lists");
    assertRefused(request("brotli.parquet")::read, "BROTLI", "snappy");
    byte[] whole = Files.readAllBytes(request("pages.parquet").data);
    assertRefused(new InputRequest(write("a", Arrays.copyOf(whole, 3000)))::read, "cut short");
    // This byte is in the first page, after its header.
    whole[30] ^= 1;
    assertRefused(new InputRequest(write("a", whole))::read, "checksum");
  }

  @Test
  void readsPublishedProfiles() {
    JsonNode profiles = inspect(TestFiles.find("data/perturbation/nelisa_profiles.parquet"));
    assertThat(profiles.get("samples").asInt()).isEqualTo(1525);
    assertThat(profiles.get("features").asInt()).isEqualTo(191);
    assertThat(profiles.get("sum").asDouble()).isCloseTo(1194.70216, within(5e-6));
  }
}
