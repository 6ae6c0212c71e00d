package io.widestat.trial.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Runs one process at a time in a temporary folder, and logs what each said. */
final class Children implements AutoCloseable {
  private static final int LOGGED_CHARACTERS = 100_000;

  /** The launcher passes standard error through a filter, which ends a moment after Java. */
  private static final long FILTER_MILLIS = 200;

  /** The standard output of a process, and the time from its start to its end. */
  record Ended(String out, double seconds) {}

  private final Path home;
  private final Path log;
  private final Path folder = Files.createTempDirectory("widestat-trial").toAbsolutePath();
  private final Thread onSignal = new Thread(this::clean);

  /** Takes the folder of the unpacked archive. */
  Children(Path home, Path log) throws IOException {
    this.home = home;
    this.log = Files.writeString(log, "");
    Runtime.getRuntime().addShutdownHook(onSignal);
  }

  Path file(String name) {
    return folder.resolve(name);
  }

  Path inArchive(String name) {
    return home.resolve(name);
  }

  /** Runs the command line with these arguments, none of which has a space. */
  Ended widestat(Instant deadline, String arguments) throws IOException {
    return run(deadline, inArchive("bin/widestat").toString(), List.of(arguments.split(" ")));
  }

  Ended java(Instant deadline, Class<?> main, String... arguments) throws IOException {
    List<String> words = new ArrayList<>(List.of(main.getName()));
    words.addAll(List.of(arguments));
    return run(deadline, inArchive("trial/java").toString(), words);
  }

  /** Fails the step unless the process ends in time with status 0. */
  Ended run(Instant deadline, String program, List<String> arguments) throws IOException {
    List<String> command = Stream.concat(Stream.of(program), arguments.stream()).toList();
    log("\n$ " + String.join(" ", command) + "\n");
    // New files each time, because a process that hangs in a driver may outlive its killing.
    Path out = Files.createTempFile(folder, "out", "");
    Path err = Files.createTempFile(folder, "err", "");
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile());
    // So that `auto` measures this card, and leaves the user's measurements alone.
    builder.environment().put("XDG_CACHE_HOME", file("cache").toString());
    long start = System.nanoTime();
    Process process = builder.start();
    process.getOutputStream().close();
    boolean inTime = await(process, deadline);
    double seconds = (System.nanoTime() - start) / 1e9;
    log(read(out) + read(err) + crashReport(process));
    if (!inTime) {
      throw new Step.Failed(String.format(Locale.ROOT, "was stopped after %.0f s", seconds));
    }
    if (process.exitValue() != 0) {
      String last =
          read(err).lines().reduce("", (earlier, later) -> later.isBlank() ? earlier : later);
      int status = process.exitValue();
      throw new Step.Failed(
          status > 128
              ? "crashed with signal " + (status - 128)
              : "status " + status + ": " + last);
    }
    return new Ended(read(out), seconds);
  }

  private static boolean await(Process process, Instant deadline) throws InterruptedIOException {
    try {
      if (!process.waitFor(
          Duration.between(Instant.now(), deadline).toMillis(), TimeUnit.MILLISECONDS)) {
        kill(process.toHandle());
        return false;
      }
      Thread.sleep(process.exitValue() == 0 ? 0 : FILTER_MILLIS);
      return true;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException();
    }
  }

  private static void kill(ProcessHandle process) {
    List<ProcessHandle> descendants = process.descendants().toList();
    process.destroyForcibly();
    descendants.forEach(ProcessHandle::destroyForcibly);
  }

  private String crashReport(Process process) throws IOException {
    Path report = file("hs_err_pid" + process.pid() + ".log");
    return Files.exists(report) ? read(report) : "";
  }

  private static String read(Path file) throws IOException {
    return new String(Files.readAllBytes(file), UTF_8);
  }

  private void log(String text) throws IOException {
    String start = text.substring(0, Math.min(text.length(), LOGGED_CHARACTERS));
    Files.write(log, start.getBytes(UTF_8), StandardOpenOption.APPEND);
  }

  private void clean() {
    ProcessHandle.current().children().forEach(Children::kill);
    try (Stream<Path> files = Files.walk(folder)) {
      files.sorted(Comparator.reverseOrder()).map(Path::toFile).forEach(File::delete);
    } catch (IOException e) {
      System.err.println("card-trial: " + folder + " could not be removed: " + e);
    }
  }

  @Override
  public void close() {
    Runtime.getRuntime().removeShutdownHook(onSignal);
    clean();
  }
}
