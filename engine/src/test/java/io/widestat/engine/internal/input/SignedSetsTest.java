package io.widestat.engine.internal.input;

import static org.assertj.core.api.Assertions.assertThat;

import io.widestat.engine.internal.cli.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** A negative sign in a table of sets has set-mean subtract the member. */
class SignedSetsTest extends InputTestCase {
  private static final String SIGNED =
      "tf,target,mor\nmixed,Actb,1\nmixed,Tp53,-1\nplain,Actb,1\nplain,Tp53,1\n";

  private List<Object> screen(String table, String sets, String method) {
    return List.of(
        List.of("screen", write("a.csv", table), "--labels", write("sheet.csv", SHEET)),
        List.of("--sets", write("sets.csv", sets), "--min-size=1", "--method", method));
  }

  private Map<String, Double> statistics(String table, String sets) {
    Map<String, Double> bySet = new HashMap<>();
    Cli.json(screen(table, sets, "set-mean"))
        .get("results")
        .forEach(row -> bySet.put(row.get("set").asText(), row.get("statistic").asDouble()));
    return bySet;
  }

  @Test
  void aNegativeMemberCountsAsItsMirrorImage() {
    String unsigned = SIGNED.replace("-1", "1");
    String mirrored = TABLE.replace("9,10.5,11,0", "-9,-10.5,-11,0");
    assertThat(statistics(TABLE, SIGNED))
        .containsEntry("mixed", statistics(mirrored, unsigned).get("mixed"))
        .containsEntry("plain", statistics(TABLE, unsigned).get("plain"));
    assertThat(statistics(TABLE, SIGNED).values()).doesNotHaveDuplicates();
  }

  /** Earlier releases ignored the signs, and their checkpoints are those of unsigned sets. */
  @Test
  void aCheckpointHeedsSignsOnlyIfAMethodDoes() throws IOException {
    for (String method : List.of("energy", "set-mean")) {
      Path kept = Files.createDirectory(folder.resolve(method));
      Cli.run(screen(TABLE, SIGNED.replace("-1", "1"), method), "--checkpoint", kept).succeeded();
      Cli again = Cli.run(screen(TABLE, SIGNED, method), "--checkpoint", kept);
      assertThat(again.status()).as(again.err()).isEqualTo(method.equals("energy") ? 0 : 2);
    }
  }
}
