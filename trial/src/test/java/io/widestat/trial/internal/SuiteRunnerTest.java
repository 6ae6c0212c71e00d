package io.widestat.trial.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.fail;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import org.junit.jupiter.api.Disabled;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The build leaves nested classes out, so only the runner runs these suites. */
class SuiteRunnerTest {
  static class Empty {}

  static class Passing {
    @Test
    void passes() {}
  }

  static class Failing extends Passing {
    @Test
    void fails() {
      fail();
    }
  }

  static class Aborting extends Passing {
    @Test
    void lacksItsDevice() {
      abort();
    }
  }

  static class Skipping extends Passing {
    @Test
    @Disabled
    void isDisabled() {}
  }

  @ParameterizedTest
  @CsvSource({
    "Passing, true, '1 passed, 0 failed, 0 skipped'",
    "Failing, false, '1 passed, 1 failed, 0 skipped'",
    "Aborting, false, '1 passed, 0 failed, 1 skipped'",
    "Skipping, false, '1 passed, 0 failed, 1 skipped'",
    "Empty, false, '0 passed, 0 failed, 0 skipped'"
  })
  void aSuitePassesOnlyIfEveryTestRanAndPassed(String suite, boolean passes, String tally) {
    ByteArrayOutputStream said = new ByteArrayOutputStream();
    PrintStream out = new PrintStream(said, true, UTF_8);
    assertThat(SuiteRunner.passes(getClass().getName() + "$" + suite, out, out)).isEqualTo(passes);
    assertThat(said.toString(UTF_8).strip()).endsWith(tally);
  }
}
