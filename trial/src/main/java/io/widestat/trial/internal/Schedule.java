package io.widestat.trial.internal;

import io.widestat.trial.internal.Step.Row;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Runs steps in turn within one limit of time, and keeps the table of their results. */
final class Schedule {
  /**
   * A step may overrun its share of the time that is left by this factor, since guesses are off.
   */
  private static final int OVERRUN = 4;

  private static final List<String> COLUMNS =
      List.of("part", "job", "device", "result", "seconds", "speedup", "note");
  private static final int LONGEST_NOTE = 160;

  private final Instant start = Instant.now();
  private final Instant end;
  private final Path file;
  private final PrintStream progress;
  private final List<List<String>> table = new ArrayList<>(List.of(COLUMNS));
  private int failures;

  Schedule(int seconds, Path file, PrintStream progress) {
    end = start.plusSeconds(seconds);
    this.file = file;
    this.progress = progress;
  }

  void run(List<Step> steps) throws IOException {
    long remaining = steps.stream().mapToLong(Step::expected).sum();
    for (Step step : steps) {
      // Even a step that hangs leaves half of the time to those after it.
      double share = Math.min((double) OVERRUN * step.expected() / remaining, 0.5);
      long left = Duration.between(Instant.now(), end).toMillis();
      remaining -= step.expected();
      run(step, remaining == 0 ? end : Instant.now().plusMillis((long) (share * left)));
    }
  }

  /** Runs a step for at most a tenth of the whole time, and returns whether it passed. */
  boolean runFirst(Step step) throws IOException {
    return run(step, Instant.now().plus(Duration.between(start, end).dividedBy(10)));
  }

  private boolean run(Step step, Instant deadline) throws IOException {
    int before = failures;
    try {
      step.work().run(deadline).forEach(row -> add(step, "ok", row));
    } catch (IOException | RuntimeException e) {
      failures++;
      String reason = e instanceof Step.Failed ? String.valueOf(e.getMessage()) : e.toString();
      add(step, "FAILED", new Row("", Double.NaN, Double.NaN, reason));
    }
    // After every step, so that a trial that is killed leaves its results.
    Files.write(file, table.stream().map(cells -> String.join("\t", cells)).toList());
    return failures == before;
  }

  private void add(Step step, String result, Row row) {
    String job = row.item().isEmpty() ? step.job() : row.item();
    String note = row.note().strip().replaceAll("\\s+", " ");
    table.add(
        List.of(
            step.part(),
            job,
            step.device(),
            result,
            number(row.seconds()),
            number(row.speedup()),
            note));
    progress.printf(
        Locale.ROOT,
        "%3d s  %s: %s on %s: %s%n",
        elapsed(),
        step.part(),
        job,
        step.device(),
        result);
  }

  private static String number(double value) {
    return Double.isNaN(value) ? "NA" : String.format(Locale.ROOT, "%.3f", value);
  }

  private long elapsed() {
    return Duration.between(start, Instant.now()).toSeconds();
  }

  boolean passed() {
    return failures == 0;
  }

  /** Returns the table for people, and then the verdict. */
  String summary() {
    StringBuilder format = new StringBuilder();
    IntStream.range(0, COLUMNS.size() - 1)
        .map(column -> table.stream().mapToInt(row -> row.get(column).length()).max().orElseThrow())
        .forEach(width -> format.append("%-").append(width).append("s  "));
    format.append("%.").append(LONGEST_NOTE).append('s');
    StringBuilder text = new StringBuilder();
    table.forEach(
        row -> text.append(format.toString().formatted(row.toArray()).strip()).append('\n'));
    String verdict = passed() ? "PASSED" : "FAILED in " + failures + " of its steps (see log.txt)";
    return text + "\nThe trial " + verdict + ", and took " + elapsed() + " s.\n";
  }
}
