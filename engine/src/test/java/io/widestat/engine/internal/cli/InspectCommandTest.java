package io.widestat.engine.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.widestat.testing.TestFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InspectCommandTest {
  @TempDir Path folder;

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  @Test
  void describesAMatrixBeforeAnyDropping() throws IOException {
    Path data = write("data.csv", "id,01,02,03\ng1,1e16,NA,0.25\ng2,1,2,-1e16\n");
    Path sheet = write("sheet.csv", "id,group\n03,b\n01,a\n02,a\n");
    JsonNode json = Cli.json("inspect", data, "--labels", sheet);
    assertThat(json.get("samples").asInt()).isEqualTo(3);
    assertThat(json.get("features").asInt()).isEqualTo(2);
    assertThat(json.get("sample_ids")).hasToString("[\"01\",\"02\",\"03\"]");
    assertThat(json.get("missing").asInt()).isEqualTo(1);
    assertThat(json.get("sum").asDouble()).isEqualTo(3.25);
    assertThat(json.get("groups")).hasToString("{\"a\":2,\"b\":1}");
    assertThat(Cli.run("inspect", data, "--labels", sheet).succeeded().out())
        .contains("samples in columns", "a (2), b (1)");
    assertThat(Cli.json("inspect", data).get("warnings").toString()).contains("--samples-in rows");
    Cli.run("test", data).refused("--samples-in rows");
  }

  @Test
  void describesLabelsAndSets() throws IOException {
    for (Path labels :
        List.of(
            write("a", "3 2 1\n# x y\n0 1 1\n"),
            write("b", "id,group,age\ns1,x,50\ns2,y,61\ns3,y,47\n"))) {
      assertThat(Cli.json("inspect", labels).get("groups")).hasToString("{\"x\":1,\"y\":2}");
    }
    Path sets = write("a.gmt", "=1+1\t\tA\tB\tA\nother\t\tC\n");
    assertThat(Cli.json("inspect", sets).get("sets")).hasToString("{\"=1+1\":2,\"other\":1}");
    assertThat(Cli.run("inspect", sets, "--format", "tsv").succeeded().out())
        .contains("sets\t'=1+1\t2\n");
  }

  @Test
  void theHdfLibraryPrintsNothing() {
    Path file = TestFiles.find("data/formats/made_h5ad_csr_ALL.h5ad");
    assertThat(Cli.child(List.of(), Map.of(), "inspect", file).succeeded().err()).isEmpty();
  }
}
