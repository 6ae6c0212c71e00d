package io.widestat.bench.internal.simulation;

import io.widestat.host.internal.data.Refusal;
import io.widestat.kernels.internal.Backend;
import io.widestat.kernels.internal.Precision;
import io.widestat.kernels.internal.cpu.CpuBackends;
import io.widestat.kernels.internal.threads.Workers;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.BiConsumer;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Runs the chosen parts, and writes Markdown to standard output and times to standard error. */
public abstract class PartsCommand implements Callable<Integer> {
  /** One table or figure. */
  public record Part(String name, String title, BiConsumer<SimulationContext, MarkdownPage> run) {}

  @Parameters(
      paramLabel = "PART",
      description = "Names from --list, or their beginnings (default: all).")
  List<String> names = new ArrayList<>();

  @Option(names = "--list", description = "Name the parts.")
  boolean list;

  @Option(names = "--effort", description = "Multiplies the numbers of repetitions (default 1).")
  double effort = 1;

  @Option(names = "--seed", description = "Default 1.")
  long seed = 1;

  @Option(
      names = "--data",
      paramLabel = "DIR",
      description = "The folder of the benchmark data sets.")
  Path data = Path.of(System.getProperty("widestat.shared", "../shared"), "data", "benchmarks");

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  protected abstract List<Part> parts();

  @Override
  public Integer call() {
    try {
      List<Part> chosen = chosen();
      if (list) {
        chosen.forEach(part -> System.out.println(part.name()));
        return 0;
      }
      return run(chosen) ? 0 : 1;
    } catch (Refusal refusal) {
      System.err.println(refusal.reason());
      return 2;
    }
  }

  private List<Part> chosen() {
    if (!(effort > 0 && effort <= 100)) {
      throw new Refusal("--effort " + effort + ": use a factor above 0, up to 100");
    }
    for (String name : names) {
      if (parts().stream().noneMatch(part -> part.name().startsWith(name))) {
        throw new Refusal("no part starts with '" + name + "'; see --list");
      }
    }
    return parts().stream()
        .filter(part -> names.isEmpty() || names.stream().anyMatch(part.name()::startsWith))
        .toList();
  }

  /** Returns whether every part ran, and every cell that must agree does. */
  private boolean run(List<Part> chosen) {
    PrintStream out = new PrintStream(System.out, true, StandardCharsets.UTF_8);
    boolean passed = true;
    try (Workers workers = new Workers(Runtime.getRuntime().availableProcessors());
        Backend backend = CpuBackends.best(workers, Precision.DOUBLE)) {
      SimulationContext lab = new SimulationContext(seed, effort, data, backend, workers);
      for (Part part : chosen) {
        Duration before = processorTime();
        MarkdownPage page = new MarkdownPage();
        page.paragraph("### %s", part.title());
        try {
          part.run().accept(lab, page);
        } catch (Refusal refusal) {
          page.paragraph("Not run: %s.", refusal.reason());
          page.fail();
        }
        out.print(page.finish());
        passed &= !page.failed();
        System.err.println(
            part.name() + ": " + processorTime().minus(before).toSeconds() + " s of CPU");
      }
    }
    return passed;
  }

  private static Duration processorTime() {
    return ProcessHandle.current().info().totalCpuDuration().orElse(Duration.ZERO);
  }
}
