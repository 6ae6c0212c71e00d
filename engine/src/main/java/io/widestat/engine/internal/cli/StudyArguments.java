package io.widestat.engine.internal.cli;

import io.widestat.engine.internal.request.StudyOptions;
import io.widestat.host.internal.data.Refusal;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;

/** Reads the options of a study for the library, so that it has each one that the commands have. */
public final class StudyArguments {
  @Mixin final InputOptions input = new InputOptions();
  @Mixin final DesignArguments design = new DesignArguments();

  private StudyArguments() {}

  /** Returns the options' names, without dashes. */
  public static List<String> names() {
    return CommandSpec.forAnnotatedObject(new StudyArguments()).options().stream()
        .map(option -> option.longestName().substring(2))
        .toList();
  }

  /** Takes the text of each option by its name. */
  public static StudyOptions parse(Path data, Map<String, String> options, long seed) {
    StudyArguments parsed = new StudyArguments();
    String[] arguments =
        options.entrySet().stream()
            .map(option -> "--" + option.getKey() + "=" + option.getValue())
            .toArray(String[]::new);
    try {
      new CommandLine(parsed).setExpandAtFiles(false).parseArgs(arguments);
    } catch (CommandLine.ParameterException e) {
      throw new Refusal(String.valueOf(e.getMessage()), e);
    }
    return parsed.input.study(data, seed).with(parsed.design.options());
  }
}
