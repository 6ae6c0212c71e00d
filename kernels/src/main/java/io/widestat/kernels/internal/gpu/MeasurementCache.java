package io.widestat.kernels.internal.gpu;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.Arrays;
import java.util.Properties;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/**
 * Measurements of this machine, kept from run to run. A file that is missing, damaged, old or
 * cannot be written only means measuring again.
 */
public record MeasurementCache(Path file) {
  /** Drivers and machines change. */
  private static final Duration LIFE = Duration.ofDays(30);

  /** Returns the cache in the user's folder for such files. */
  public static MeasurementCache ofUser() {
    String folder =
        System.getenv(
            System.getProperty("os.name").startsWith("Windows")
                ? "LOCALAPPDATA"
                : "XDG_CACHE_HOME");
    Path base =
        folder == null || folder.isBlank()
            ? Path.of(System.getProperty("user.home"), ".cache")
            : Path.of(folder);
    return new MeasurementCache(base.resolve("widestat").resolve("devices.properties"));
  }

  /** Returns so many positive numbers: those kept under a key, or else new ones. */
  public double[] get(String key, int count, Supplier<double[]> measure) {
    Properties all = new Properties();
    try (InputStream in = Files.newInputStream(file)) {
      all.load(in);
      double[] kept =
          Arrays.stream(all.getProperty(key, "").split(" ", -1))
              .mapToDouble(Double::parseDouble)
              .toArray();
      if (kept.length == count + 1
          && Arrays.stream(kept).allMatch(value -> value > 0)
          && Math.abs(System.currentTimeMillis() - kept[0]) < LIFE.toMillis()) {
        return Arrays.copyOfRange(kept, 1, kept.length);
      }
    } catch (IOException | IllegalArgumentException e) {
      all.remove(key);
    }
    double[] measured = measure.get();
    all.setProperty(
        key,
        System.currentTimeMillis()
            + Arrays.stream(measured).mapToObj(value -> " " + value).collect(Collectors.joining()));
    store(all);
    return measured;
  }

  /** Runs may do this at the same time, so the file is replaced whole. */
  private void store(Properties all) {
    try {
      Path partial =
          Files.createTempFile(
              Files.createDirectories(file.toAbsolutePath().getParent()), "devices", ".part");
      try {
        try (OutputStream out = Files.newOutputStream(partial)) {
          all.store(
              out,
              "What widestat's automatic choice of device has measured. Delete this file to measure again.");
        }
        Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(partial);
      }
    } catch (IOException e) {
      System.getLogger("io.widestat").log(System.Logger.Level.DEBUG, "cannot write " + file, e);
    }
  }
}
