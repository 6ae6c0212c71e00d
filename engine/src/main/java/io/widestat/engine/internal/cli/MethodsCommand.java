package io.widestat.engine.internal.cli;

import io.widestat.engine.internal.output.Table;
import io.widestat.engine.internal.request.Options;
import io.widestat.host.internal.analysis.MethodRegistry;
import io.widestat.host.internal.design.Design;
import io.widestat.host.internal.design.Hypothesis;
import io.widestat.host.internal.methods.Method;
import io.widestat.host.internal.methods.NullDistribution;
import io.widestat.host.internal.methods.Setting;
import io.widestat.host.internal.methods.Settings;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** {@code methods}: the table of the registry. */
final class MethodsCommand {
  private static final int GROUP_SIZE = 10;

  private MethodsCommand() {}

  static void run(Options given, Terminal terminal) {
    Table table = new Table("name", "groups", "null", "options", "summary");
    for (Method method : MethodRegistry.methods()) {
      StringJoiner groups = new StringJoiner(",");
      Set<NullDistribution> sources = EnumSet.noneOf(NullDistribution.class);
      for (int count = 1; count <= 3; count++) {
        if (method.tests(Design.ofGroups(count))) {
          groups.add(count == 3 ? "3+" : Integer.toString(count));
          sources.add(count == 1 ? NullDistribution.SIGN_FLIP : NullDistribution.PERMUTATION);
          sources.addAll(
              method.nullDistributions(
                  Hypothesis.of(
                      IntStream.range(0, count * GROUP_SIZE).map(i -> i / GROUP_SIZE).toArray()),
                  Settings.DEFAULTS));
        }
      }
      String options =
          method.settings().stream()
              .filter(setting -> setting.label() != null)
              .map(Setting::name)
              .collect(Collectors.joining(","));
      table.add(
          method.name(),
          groups.toString(),
          sources.stream().map(Setting::word).collect(Collectors.joining(",")),
          options.isEmpty() ? null : options,
          method.description().summary());
    }
    Delivery delivery = new Delivery(given, terminal, List.of());
    delivery.result().writeText(out -> table.write(delivery.format(), out));
  }
}
