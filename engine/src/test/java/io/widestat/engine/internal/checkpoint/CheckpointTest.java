package io.widestat.engine.internal.checkpoint;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.widestat.engine.internal.cli.Cli;
import io.widestat.engine.internal.cli.Simulated;
import io.widestat.engine.internal.result.BlockResults;
import io.widestat.host.internal.analysis.PValue;
import io.widestat.host.internal.analysis.Result;
import io.widestat.host.internal.methods.Diagnostics;
import io.widestat.host.internal.methods.NullDistribution;
import io.widestat.host.internal.resampling.DrawRanks;
import io.widestat.testing.Child;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CheckpointTest {
  @TempDir Path folder;
  private Simulated study;
  private Path saved;
  private Path log;

  @BeforeEach
  void writeStudy() throws IOException {
    study = Simulated.write(folder, 24, 300, 10, 3, Simulated.shifted(0.8));
    saved = folder.resolve("saved");
    log = saved.resolve("checkpoint.log");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "screen --method dwd-md,path-runs --permutations 999",
        "screen --fwer --combine --permutations 99",
        "test --combine",
        "test --sequential 20"
      })
  void aRunCutOffAtAnyByteGivesTheSameBytes(String line) throws IOException {
    List<String> words = List.of(line.split(" ", -1));
    List<Object> command =
        List.of(
            words.get(0).equals("test") ? study.test() : study.screen(),
            words.subList(1, words.size()),
            "--format",
            "json");
    String expected = Cli.run(command).succeeded().out();
    assertThat(Cli.run(command, "--checkpoint", saved).succeeded().out()).isEqualTo(expected);
    byte[] whole = Files.readAllBytes(log);
    for (int length : new int[] {0, 3, whole.length / 3, whole.length - 1, whole.length}) {
      Files.write(log, Arrays.copyOf(whole, length));
      assertThat(Cli.run(command, "--checkpoint", saved).succeeded().out()).isEqualTo(expected);
      // Nothing that was saved is computed and appended again.
      assertThat(log).hasSize(whole.length);
    }
    whole[whole.length / 2] ^= 1;
    Files.write(log, whole);
    assertThat(Cli.run(command, "--checkpoint", saved).succeeded().out()).isEqualTo(expected);
  }

  @Test
  void aStateThatLacksSomeSetsIsNotBelieved() throws IOException {
    List<Object> command =
        List.of(
            study.screen(),
            "--method",
            "energy",
            "--fwer",
            "--permutations",
            199,
            "--format",
            "json");
    String expected = Cli.run(command, "--checkpoint", saved).succeeded().out();
    Path state = saved.resolve("checkpoint.state");
    byte[] whole = Files.readAllBytes(log);
    BlockResults all =
        BlockCodec.decode(RecordLog.unframed(ByteBuffer.wrap(Files.readAllBytes(state))));
    // The minimum over no sets at all gives the smallest p-values.
    Map<String, DrawRanks> stale =
        Map.of(
            "energy",
            new DrawRanks(200, IntStream.generate(() -> 200).limit(199).toArray(), false));
    byte[] own = RecordLog.unframed(ByteBuffer.wrap(Files.readAllBytes(state)));
    byte[] identity = Arrays.copyOfRange(own, BlockCodec.encode(all).length, own.length);
    record State(Map<Integer, int[]> sets, byte[] identity) {}
    for (State other :
        List.of(
            new State(Map.of(0, all.ranks().get(0)), identity),
            new State(Map.of(), new byte[0]),
            new State(all.ranks(), new byte[identity.length]))) {
      byte[] record = BlockCodec.encode(new BlockResults(Map.of(), other.sets, stale));
      Files.write(
          state,
          RecordLog.framed(
                  ByteBuffer.allocate(record.length + other.identity.length)
                      .put(record)
                      .put(other.identity)
                      .array())
              .array());
      Files.write(log, whole);
      assertThat(Cli.run(command, "--checkpoint", saved).succeeded().out()).isEqualTo(expected);
    }
  }

  @Test
  void aKilledProcessGoesOn() throws Exception {
    List<Object> command =
        List.of(study.screen(), "--method", "energy", "--fwer", "--threads", 1, "--format", "json");
    try (Child.Running child =
        Child.start(Cli.command(List.of(), command, "--checkpoint", saved), builder -> {})) {
      while (child.process().isAlive() && (!Files.exists(log) || Files.size(log) == 0)) {
        Thread.sleep(2);
      }
      assertThat(child.process().destroyForcibly().waitFor()).isNotZero();
    }
    long partial = Files.size(log);
    assertThat(Cli.run(command, "--checkpoint", saved).succeeded().out())
        .isEqualTo(Cli.run(command).out());
    assertThat(partial).isPositive().isLessThan(Files.size(log));
  }

  @Test
  void oneHypothesisAndManyDoNotShareAFolder() throws IOException {
    StringBuilder sheet = new StringBuilder("sample,group,site\n");
    for (int i = 0; i < 24; i++) {
      sheet.append("s%s,%s,%s\n".formatted(i, i < 12 ? "a" : "b", i % 2 == 0 ? "gut" : "skin"));
    }
    Files.writeString(study.labels(), sheet);
    Path many = folder.resolve("many");
    Cli.run(study.test(), "--checkpoint", saved).succeeded();
    Cli.run(study.test(), "--by", "site", "--checkpoint", many).succeeded();

    Cli.run(study.test(), "--by", "site", "--checkpoint", saved).refused("made without --by");
    Cli.run(study.test(), "--checkpoint", many).refused("made with --by");
    assertThat(saved.toFile().list()).containsExactlyInAnyOrder("checkpoint.txt", "checkpoint.log");
    assertThat(many.toFile().list()).containsExactlyInAnyOrder("hypothesis-1", "hypothesis-2");
  }

  /** Stands for a later version of {@code Model.Groups}. */
  record Groups(byte[] labels, int[] sizes, int[] subjects, boolean nested) {}

  @Test
  void aNewMemberOfAModelChangesTheHeaderUnlessItIsEmpty() {
    byte[] labels = {0, 1};
    int[] sizes = {1, 1};
    assertThat(FurtherMembers.of(new Groups(labels, sizes, new int[0], false))).isEmpty();
    assertThat(FurtherMembers.of(List.of(new Groups(labels, sizes, null, true))))
        .containsExactly("Groups.nested true");
    assertThat(FurtherMembers.of(new Groups(labels, sizes, new int[] {0, 1}, false)))
        .hasSize(1)
        .isEqualTo(FurtherMembers.of(new Groups(labels, sizes, new int[] {0, 1}, false)))
        .isNotEqualTo(FurtherMembers.of(new Groups(labels, sizes, new int[] {0, 0}, false)));
  }

  @Test
  void aStoredResultKeepsItsTagsAndCannotBeChanged() {
    Diagnostics diagnostics = new Diagnostics(Diagnostics.Depth.ROW, NullDistribution.EXACT, 0);
    diagnostics.warn("use {@option tail}");
    PValue p = new PValue(1, 0, NullDistribution.EXACT, null);
    BlockResults block =
        new BlockResults(
            Map.of(0, List.of(new Result("energy", 0, 0, p, diagnostics))), Map.of(), Map.of());
    Result stored = BlockCodec.decode(BlockCodec.encode(block)).results().get(0).get(0);
    assertThat(stored.diagnostics().warnings()).containsExactly("use {@option tail}");
    assertThatThrownBy(() -> stored.diagnostics().warn("more"))
        .isInstanceOf(IllegalStateException.class);
  }

  @Test
  void anotherRunsCheckpointIsRefusedAndLeftAsItIs() throws IOException {
    List<Object> options =
        List.of("--method", "energy", "--permutations", 99, "--checkpoint", saved);
    Cli.run(study.screen(), options).succeeded();
    byte[] before = Files.readAllBytes(log);
    Path header = saved.resolve("checkpoint.txt");
    String text = Files.readString(header);
    Cli.run(study.screen(), options, "--seed", 2).refused("there: seed 1; here: seed 2");
    Cli.run(study.screen(), options, "--transform", "standardize").refused("other data");
    Cli.run(study.screen(), options, "--compare", "b,a").refused("other data");
    Cli.run(study.test(), options).refused("does not match");
    assertThat(header).hasContent(text);
    Files.writeString(header, text.replace("checkpoint 1", "checkpoint 2"));
    Cli.run(study.screen(), options).refused("format version 2");
    assertThat(log).hasBinaryContent(before);
  }
}
