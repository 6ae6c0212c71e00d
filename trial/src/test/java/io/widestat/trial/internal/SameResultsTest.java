package io.widestat.trial.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.widestat.trial.internal.PeerSteps.Timed;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SameResultsTest {
  @TempDir Path folder;

  private Path npy(double... values) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(128 + 8 * values.length).order(ByteOrder.LITTLE_ENDIAN);
    bytes.putShort(8, (short) 118).position(128).asDoubleBuffer().put(values);
    return Files.write(Files.createTempFile(folder, "", ".npy"), bytes.array());
  }

  private Path screen(String rows) throws IOException {
    String text = ("set method draws exceedances\n" + rows).replace(' ', '\t');
    return Files.writeString(Files.createTempFile(folder, "", ".tsv"), text);
  }

  @Test
  void everyDistanceMustAgree() throws IOException {
    Path cpu = npy(0, 1e6, 1);
    assertThat(SameResults.matrices(npy(0, 1e6, 1 + 1e-12), cpu)).endsWith("1.0e-12");
    for (Path wrong :
        List.of(npy(0, 1e6, 1 + 1e-8), npy(Double.NaN, 1e6, 1), npy(1e-9, 1e6, 1), npy(0, 1e6))) {
      assertThatThrownBy(() -> SameResults.matrices(wrong, cpu)).isInstanceOf(Step.Failed.class);
    }
  }

  @Test
  void screensMustHaveTheSameSetsAndSomeDraws() throws IOException {
    Path cpu = screen("a m 99 3\nb m 60 50\n");
    assertThat(SameResults.counts(screen("b m 60 50\na m 99 3\n"), cpu)).contains("2 sets");
    assertThatThrownBy(() -> SameResults.counts(screen("a m 99 3\n"), cpu))
        .isInstanceOf(Step.Failed.class);
    Path formula = screen("a m NA NA\n");
    assertThatThrownBy(() -> SameResults.counts(formula, formula)).hasMessageContaining("no draws");
  }

  @Test
  void pytorchMustGiveTheStatisticAndANearbyPValue() {
    PeerSteps.Test test = PeerSteps.Test.parse("20,10,euclidean,10000");
    Timed peer = new Timed(6, 40, 0.5);
    assertThat(PeerSteps.compare(test, new Timed(2, 40, 0.52), peer).speedup()).isEqualTo(3);
    for (Timed wrong : List.of(new Timed(2, 40.001, 0.5), new Timed(2, 40, 0.55))) {
      assertThatThrownBy(() -> PeerSteps.compare(test, wrong, peer))
          .isInstanceOf(Step.Failed.class);
    }
  }
}
