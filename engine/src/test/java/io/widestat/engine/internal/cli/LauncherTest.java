package io.widestat.engine.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.widestat.testing.Child;
import io.widestat.testing.TestFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The packaged launcher, with this build's classes or with a script in the place of Java. */
class LauncherTest {
  /** Notes each training, which lasts until the file "go" exists. */
  private static final String STAND_IN =
      """
      #!/bin/bash
      for word; do
        case $word in
          *.Training) echo training >>"$JAVA_HOME/log"; until [[ -e $JAVA_HOME/go ]]; do sleep 0.02; done ;;
          -XX:SharedArchiveFile=*.training/*) echo archive >"${word#*=}" ;;
          *.Main) echo ran ;;
        esac
      done
      """;

  @TempDir Path home;
  private Path lib;

  @BeforeEach
  void install() throws IOException {
    Child.assumeInstalled("bash");
    lib = Files.createDirectory(home.resolve("lib"));
    Path bin = Files.createDirectory(home.resolve("bin"));
    for (String name : List.of("widestat", "environment.sh")) {
      Files.copy(TestFiles.root().resolve("engine/src/dist/bin").resolve(name), bin.resolve(name));
    }
    assertThat(Files.writeString(bin.resolve("java"), STAND_IN).toFile().setExecutable(true))
        .isTrue();
  }

  private List<String> launcher() {
    return List.of("bash", home.resolve("bin/widestat").toString());
  }

  private Child.Running startTraining() throws Exception {
    Child.Running trainer =
        Child.start(launcher(), builder -> builder.environment().put("JAVA_HOME", home.toString()));
    while (trainer.process().isAlive() && !Files.exists(home.resolve("log"))) {
      Thread.sleep(10);
    }
    return trainer;
  }

  private Child runBeside() {
    return Child.run(launcher(), Map.of("JAVA_HOME", home.toString()));
  }

  @Test
  void oneFirstRunTrainsAndTheOthersGoOn() throws Exception {
    try (Child.Running trainer = startTraining()) {
      assertThat(runBeside().out()).isEqualTo("ran\n");
      Files.createFile(home.resolve("go"));
      assertThat(trainer.process().waitFor()).isZero();
    }
    assertThat(runBeside().status()).isZero();
    assertThat(home.resolve("log")).hasContent("training");
    assertThat(lib.toFile().list()).singleElement().asString().endsWith(".jsa");
  }

  @Test
  void aSignalLeavesNothingBehind() throws Exception {
    try (Child.Running trainer = startTraining()) {
      trainer.process().destroy();
      assertThat(trainer.process().waitFor()).isEqualTo(143);
    }
    assertThat(lib).isEmptyDirectory();
  }

  @Test
  void aTrainerThatWasKilledIsReplaced() throws Exception {
    try (Child.Running trainer = startTraining()) {
      List<ProcessHandle> children = trainer.process().children().toList();
      trainer.process().destroyForcibly().waitFor();
      children.forEach(ProcessHandle::destroyForcibly);
    }
    Files.createFile(home.resolve("go"));
    assertThat(runBeside().out()).isEqualTo("ran\n");
    assertThat(lib.toFile().list()).singleElement().asString().endsWith(".jsa");
  }

  /** The agent stops a JVM without libjsig, and makes the call at which libjsig warns. */
  @Test
  @EnabledOnOs(OS.LINUX)
  void preloadsLibjsigWhoseWarningStaysOutOfTheResult() throws IOException {
    Child.assumeInstalled("gcc");
    String source =
        """
        #include <dlfcn.h>
        #include <signal.h>
        int Agent_OnLoad(void) {
          signal(SIGUSR1, SIG_IGN);
          return !dlsym(dlopen(0, RTLD_LAZY), "JVM_begin_signal_setting");
        }
        """;
    Path agent = home.resolve("agent.so");
    Path file = Files.writeString(home.resolve("agent.c"), source);
    assertThat(Child.run(Child.words("gcc", "-shared", "-fPIC", "-o", agent, file)).err())
        .isEmpty();
    Child run =
        Child.run(
            Child.words(launcher(), "--version"),
            Map.of(
                "JAVA_HOME",
                System.getProperty("java.home"),
                "JAVA_OPTS",
                "-agentpath:" + agent + " -cp " + System.getProperty("java.class.path")));
    assertThat(run.status()).as(run.err()).isZero();
    assertThat(run.out()).startsWith("widestat").hasLineCount(1);
  }

  private Child onACluster(int kilobytes) {
    String script =
        """
        cd "$1"; e=$'\\xc3\\xa9'; mkdir -p "$e"; printf 'group,x\\n%s,1\\n%s,2\\nb,4\\nb,7\\n' $e $e >"$e/$e.csv"
        ulimit -v "$2"; bash bin/widestat inspect "$e/$e.csv" --samples-in rows --compare "b,$e"; status=$?
        rm -r "$e"; exit $status
        """;
    return Child.run(
        List.of("bash", "-c", script, "bash", home.toString(), Integer.toString(kilobytes)),
        Map.of(
            "LC_ALL",
            "C",
            "JAVA_HOME",
            System.getProperty("java.home"),
            "JAVA_OPTS",
            "-cp " + System.getProperty("java.class.path")));
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void startsUnderTheLocaleAndTheLimitsOfACluster() {
    Child run = onACluster(2_000_000);
    assertThat(run.out()).as(run.err()).contains("b (2), \u00e9 (2)");
    run = onACluster(500_000);
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).contains("ulimit -v", "800 MB");
  }
}
