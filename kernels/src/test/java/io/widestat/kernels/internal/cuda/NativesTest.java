package io.widestat.kernels.internal.cuda;

import static org.assertj.core.api.Assertions.assertThat;

import io.widestat.kernels.DeviceException;
import io.widestat.kernels.internal.Backend;
import io.widestat.kernels.internal.Conformance;
import io.widestat.kernels.internal.Precision;
import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.testing.Child;
import io.widestat.testing.StandIn;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Loading JCuda, which a JVM does only once: each case has a process of its own. */
class NativesTest {
  @TempDir Path temporary;

  /** Prints a product from the first card, with cuBLAS if it loads, or else the failure. */
  static final class Probe {
    private Probe() {}

    public static void main(String[] arguments) {
      try (Backend card = new CudaProvider(0).open(0, Precision.DOUBLE, Conformance.plain())) {
        Matrix row = Matrix.of(new double[] {3, 4});
        System.out.println(
            card.multiply(row, row.transposed()).get(0, 0)
                + " "
                + System.getProperty("java.io.tmpdir"));
      } catch (DeviceException e) {
        System.out.println(e.getMessage());
      }
    }
  }

  private static String probe(Path folder, Predicate<String> keepsJar) throws Exception {
    String classPath = Child.classPath(keepsJar);
    // The last class path of a command is the one that counts.
    Child child =
        Child.run(
            Child.java("-Djava.io.tmpdir=" + folder, "-cp", classPath, Probe.class.getName()),
            StandIn.environment("devices=1"));
    assertThat(child.status()).as(child.err()).isZero();
    assertThat(child.err()).doesNotContain("stand-in");
    return child.out().strip();
  }

  @Test
  void worksWithoutCublasAndIgnoresAFileOfJcudasName() throws Exception {
    Path foreign =
        Files.writeString(
            temporary.resolve("libJCudaDriver-" + jcuda.JCudaVersion.get() + "-linux-x86_64.so"),
            "not a library");
    assertThat(probe(temporary, jar -> true)).isEqualTo("25.0 " + temporary);
    assertThat(temporary.toFile().listFiles()).containsExactly(foreign.toFile());
  }

  @Test
  void worksWithoutTheJcublasJars() throws Exception {
    assertThat(probe(temporary, jar -> !jar.contains("jcublas"))).isEqualTo("25.0 " + temporary);
  }

  @ParameterizedTest
  @CsvSource({
    "/org/jcuda/,JCuda is not on the class path",
    "jcuda-natives,JCuda's natives are not on the class path"
  })
  void namesAMissingJar(String jar, String reason) throws Exception {
    assertThat(probe(temporary, entry -> !entry.contains(jar)))
        .hasLineCount(1)
        .startsWith("cuda:0 is unavailable: " + reason);
  }

  @Test
  void namesATemporaryFolderThatDoesNotExist() throws Exception {
    assertThat(probe(temporary.resolve("absent"), jar -> true))
        .hasLineCount(1)
        .contains("cannot unpack JCuda into", "absent");
  }
}
