package io.widestat.engine.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.widestat.engine.internal.request.Option;
import io.widestat.engine.internal.request.Options;
import io.widestat.host.internal.device.Devices;
import io.widestat.kernels.DeviceException;
import io.widestat.kernels.internal.gpu.DeviceInfo;
import io.widestat.testing.Child;
import io.widestat.testing.StandIn;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DevicesCommandTest {
  @Test
  void listsEveryBackendWithAReasonWhereItIsUnusable() {
    JsonNode devices = Cli.json("devices");
    assertThat(
            devices.findValuesAsText("id").stream().map(id -> id.replaceAll(":.*", "")).distinct())
        .containsExactly("cpu", "cuda", "opencl");
    assertThat(devices.get(0).get("available").asBoolean()).isTrue();
    for (JsonNode device : devices) {
      assertThat(device.fieldNames())
          .toIterable()
          .containsExactly("id", "name", "available", "reason");
      assertThat(device.get("reason").isNull()).isEqualTo(device.get("available").asBoolean());
    }
  }

  @Test
  void benchmarksTheOtherDevicesWhenOneFails() throws IOException {
    DevicesCommand command =
        new DevicesCommand(
            Options.NONE.with(Option.BENCHMARK, true).with(Option.FORMAT, "json"), 0);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    PrintStream err = new PrintStream(new ByteArrayOutputStream(), true, StandardCharsets.UTF_8);
    List<DeviceInfo> devices =
        List.of(
            new DeviceInfo("opencl:999", "gone", true, "", false, 1),
            new DeviceInfo("cpu", "cores", true, "", false, 0));
    assertThatThrownBy(() -> command.report(devices, new Terminal(out, err, false, List.of())))
        .isInstanceOf(DeviceException.class);
    JsonNode report = new ObjectMapper().readTree(out.toByteArray());
    assertThat(report.get(0).get("name").asText()).isEqualTo("gone (not a GPU)");
    assertThat(report.get(0).get("reason").asText()).startsWith("opencl:999 ");
    JsonNode measured = report.get(1).get("benchmark");
    assertThat(measured.findValuesAsText("correct")).hasSize(18).containsOnly("true");
    assertThat(measured.findValuesAsText("kernel").subList(15, 18))
        .map(name -> name.replaceAll(",.*", ""))
        .containsExactly("default screen", "energy screen", "genotype distances");
    assertThat(measured.findValuesAsText("precision")).containsOnly("double", "single");
  }

  /** Benchmarks the first card as briefly as can be. */
  static final class FirstCard {
    public static void main(String[] arguments) {
      DevicesCommand command = new DevicesCommand(Options.NONE.with(Option.BENCHMARK, true), 0);
      command.report(
          Devices.list().stream().filter(device -> device.id().equals("cuda:0")).toList(),
          new Terminal(System.out, System.err, false, List.of()));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "'',cuda:0 uses cuBLAS",
    "failCublas=1,cuda:0 runs without cuBLAS: version 12 is needed"
  })
  void aCardsBenchmarkHasWholeJobsAndSaysWhetherCublasWorks(String settings, String line) {
    Child run =
        Child.run(
            Child.java("--add-modules=jdk.incubator.vector", FirstCard.class.getName()),
            StandIn.environmentWithCublas("devices=1 " + settings));
    assertThat(run.status()).as(run.err()).isZero();
    assertThat(run.out())
        .containsSubsequence(line, "default screen", "energy screen", "genotype distances");
  }
}
