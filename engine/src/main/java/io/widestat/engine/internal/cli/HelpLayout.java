package io.widestat.engine.internal.cli;

import io.widestat.engine.internal.request.Option;
import io.widestat.host.internal.methods.Setting;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Help;
import picocli.CommandLine.Model.OptionSpec;

/** A command's help: an example, and then its options under the headings of their topics. */
final class HelpLayout {
  private HelpLayout() {}

  static String of(CommandLine command) {
    if (command.getParent() == null) {
      return command.getUsageMessage(Help.Ansi.OFF);
    }
    Help help = new Help(command.getCommandSpec(), Help.defaultColorScheme(Help.Ansi.OFF));
    String name = command.getCommandName();
    StringBuilder text = new StringBuilder(help.description());
    text.append(
            "%nExample:%n  widestat %s %s%n%n"
                .formatted(name, Setting.parseChoice(Subcommand.class, name).example()))
        .append(help.synopsisHeading())
        .append(help.synopsis(help.synopsisHeadingLength()))
        .append(help.parameterList());
    for (Option.Topic topic : Option.Topic.values()) {
      List<OptionSpec> options = new ArrayList<>(command.getCommandSpec().options());
      options.removeIf(option -> topicOf(option) != topic);
      if (!options.isEmpty()) {
        text.append("%n%s:%n".formatted(topic.heading()))
            .append(
                help.optionListExcludingGroups(
                    options, help.createDefaultLayout(), null, help.parameterLabelRenderer()));
      }
    }
    return text.append(help.footer()).toString();
  }

  static Option.Topic topicOf(OptionSpec flag) {
    String name = flag.longestName().substring("--".length());
    Option option = Option.named(name);
    if (option != null) {
      return option.topic();
    }
    if (name.equals(Setting.METRIC.name())) {
      return Option.Topic.METHOD;
    }
    return flag.usageHelp() ? Option.Topic.RUNNING : Option.Topic.SETTINGS;
  }
}
