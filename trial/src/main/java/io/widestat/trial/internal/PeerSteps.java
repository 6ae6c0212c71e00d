package io.widestat.trial.internal;

import io.widestat.trial.internal.Sizes.Shape;
import io.widestat.trial.internal.Step.Row;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/**
 * Energy tests from host memory to host memory, in PyTorch and in the library. With few draws a
 * test is its distances. Each side prints a line for each job: seconds, statistic and p-value.
 */
final class PeerSteps {
  private static final int FEW_DRAWS = 19;

  /** The two sides make different draws, so their p-values agree only within sampling error. */
  private static final double STANDARD_ERRORS = 5;

  /** What trial/peer.py prints before its reason, where there is nothing to compare with. */
  private static final String ABSENT = "not compared: ";

  record Test(Shape shape, String metric, int draws) {
    /** Returns the argument that both sides take. */
    String word() {
      return shape.samples() + "," + shape.features() + "," + metric + "," + draws;
    }

    static Test parse(String word) {
      String[] fields = word.split(",", -1);
      Shape shape = new Shape(Integer.parseInt(fields[0]), Integer.parseInt(fields[1]));
      return new Test(shape, fields[2], Integer.parseInt(fields[3]));
    }

    String name() {
      return (draws == FEW_DRAWS ? metric : draws + " permutations") + ", " + shape;
    }
  }

  record Timed(double seconds, double statistic, double p) {}

  private final Children children;
  private final Sizes sizes;
  private final List<Test> tests = new ArrayList<>();
  private List<Timed> peer = List.of();

  PeerSteps(Children children, Sizes sizes) {
    this.children = children;
    this.sizes = sizes;
    for (Shape shape : sizes.matrices()) {
      Sizes.METRICS.forEach(metric -> tests.add(new Test(shape, metric, FEW_DRAWS)));
    }
    tests.add(new Test(sizes.permuted(), "euclidean", sizes.draws()));
  }

  List<Step> steps(String device) {
    return List.of(
        SimulatedInputs.step(children, "pytorch", "matrices", sizes),
        new Step("pytorch", "all jobs", "pytorch", 35, this::pytorch),
        new Step("pytorch", "all jobs", device, 35, deadline -> library(deadline, device)));
  }

  private List<Row> pytorch(Instant deadline) throws IOException {
    String python = children.inArchive("trial/python").toString();
    String out = children.run(deadline, python, words(sizes.rehearsal() ? "any" : "gpu")).out();
    if (out.startsWith(ABSENT)) {
      return Row.only(Double.NaN, out);
    }
    peer = timings(out);
    List<Row> rows = new ArrayList<>();
    for (int i = 0; i < tests.size(); i++) {
      String version = i == 0 ? out.lines().findFirst().orElseThrow() : "";
      rows.add(new Row(tests.get(i).name(), peer.get(i).seconds, Double.NaN, version));
    }
    return rows;
  }

  private List<Row> library(Instant deadline, String device) throws IOException {
    String[] arguments = words(device).toArray(String[]::new);
    List<Timed> own = timings(children.java(deadline, LibraryTimer.class, arguments).out());
    List<Row> rows = new ArrayList<>();
    for (int i = 0; i < tests.size(); i++) {
      rows.add(
          peer.isEmpty()
              ? new Row(tests.get(i).name(), own.get(i).seconds, Double.NaN, "")
              : compare(tests.get(i), own.get(i), peer.get(i)));
    }
    return rows;
  }

  static Row compare(Test test, Timed own, Timed peer) {
    double error = SameResults.relativeError(own.statistic, peer.statistic);
    double p = (own.p + peer.p) / 2;
    double standardError = Math.sqrt(2 * p * (1 - p) / test.draws);
    if (!(error <= SameResults.TOLERANCE
        && Math.abs(own.p - peer.p) <= STANDARD_ERRORS * standardError)) {
      throw new Step.Failed(test.name() + " gives " + own + ", and in PyTorch " + peer);
    }
    String note = String.format(Locale.ROOT, "over PyTorch; statistics differ by %.1e", error);
    return new Row(test.name(), own.seconds, peer.seconds / own.seconds, note);
  }

  private List<String> words(String device) {
    return Stream.concat(Stream.of(device), tests.stream().map(Test::word)).toList();
  }

  /** Leaves out whatever else a driver has printed. */
  private static List<Timed> timings(String out) {
    return out.lines()
        .filter(line -> line.startsWith("timed "))
        .map(line -> Stream.of(line.split(" ")).skip(1).map(Double::valueOf).toList())
        .map(values -> new Timed(values.get(0), values.get(1), values.get(2)))
        .toList();
  }
}
