package io.widestat.engine.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Set;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine.Model.OptionSpec;

class HelpLayoutTest {
  static Set<String> commands() {
    return Main.commandLine().getSubcommands().keySet();
  }

  @ParameterizedTest
  @MethodSource("commands")
  void everyOptionShowsOnceUnderAHeadingOfItsOwn(String name) {
    String help = Cli.run(name, "--help").succeeded().out();
    for (OptionSpec option :
        Main.commandLine().getSubcommands().get(name).getCommandSpec().options()) {
      String heading = HelpLayout.topicOf(option).heading();
      assertThat(help.split("\\R\\R"))
          .filteredOn(part -> part.lines().anyMatch(line -> introduces(line, option)))
          .singleElement()
          .asString()
          .startsWith(heading + ":");
    }
  }

  private static boolean introduces(String line, OptionSpec option) {
    return line.matches("  (-\\w, |    )" + option.longestName() + "([=\\[ ].*)?");
  }

  @ParameterizedTest
  @MethodSource("commands")
  void theExampleComesFirstAndRuns(String name, @TempDir Path folder) {
    String help = Cli.run(name, "--help").succeeded().out();
    assertThat(help).containsSubsequence("Example:", "  widestat " + name, "Usage:", "--help");
    String example =
        help.lines().filter(line -> line.startsWith("  widestat ")).findFirst().orElseThrow();
    String[] words =
        Arrays.stream(example.strip().split(" "))
            .skip(1)
            .map(word -> word.startsWith("demo") ? folder.resolve(word).toString() : word)
            .toArray(String[]::new);
    if (name.equals("devices")) {
      // The benchmark is slow, and has its own test.
      assertThat(Main.commandLine().parseArgs(words).hasSubcommand()).isTrue();
    } else {
      Cli.run("example", folder.resolve("demo")).succeeded();
      Cli.run(Arrays.asList(words)).succeeded();
    }
  }
}
