package io.widestat.engine.internal.output;

import io.widestat.engine.internal.request.Option;
import io.widestat.host.internal.data.Refusal;
import java.io.BufferedOutputStream;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.zip.GZIPOutputStream;

/** Where a result goes. A file appears whole or not at all, so a failed run damages nothing. */
@FunctionalInterface
public interface Destination {
  /** Writes bytes. */
  @FunctionalInterface
  interface Binary {
    void writeTo(OutputStream out) throws IOException;
  }

  /** Writes text. */
  @FunctionalInterface
  interface Text {
    void writeTo(Writer out) throws IOException;
  }

  void write(Binary content);

  /** Writes UTF-8 text, whatever the locale. */
  default void writeText(Text content) {
    write(
        out -> {
          Writer writer =
              new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.UTF_8), 1 << 16);
          content.writeTo(writer);
          writer.flush();
        });
  }

  /** Returns standard output, which is flushed and left open. */
  static Destination stream(OutputStream stream) {
    return content -> {
      try {
        content.writeTo(stream);
        stream.flush();
      } catch (IOException e) {
        throw new UncheckedIOException("cannot write to standard output: " + cause(e), e);
      }
    };
  }

  /** Returns a file, compressed if its name ends in .gz. */
  static Destination file(Path path) {
    return content -> {
      Binary packed =
          !path.toString().toLowerCase(Locale.ROOT).endsWith(".gz")
              ? content
              : out -> {
                GZIPOutputStream gzip = new GZIPOutputStream(out, 1 << 16);
                content.writeTo(gzip);
                gzip.finish();
              };
      try {
        if (Files.exists(path) && !Files.isRegularFile(path)) {
          // A pipe or a device cannot be replaced.
          try (OutputStream out = Files.newOutputStream(path)) {
            packed.writeTo(out);
          }
        } else {
          replace(Files.exists(path) ? path.toRealPath() : path, packed);
        }
      } catch (IOException e) {
        throw new UncheckedIOException("cannot write " + path + ": " + cause(e), e);
      }
    };
  }

  /** Returns the file that an option names, after checking that a long run will not end in vain. */
  static Destination checkedFile(Option option, Path path, List<Path> inputs) {
    Path folder = path.toAbsolutePath().getParent();
    String place = option.tag(path) + ": ";
    if (folder == null || Files.isDirectory(path)) {
      throw new Refusal(place + "this is a folder; name a file");
    }
    if (!Files.isDirectory(folder)) {
      throw new Refusal(place + "there is no folder " + folder + "; create it first");
    }
    boolean special = Files.exists(path) && !Files.isRegularFile(path);
    if ((Files.exists(path) && !Files.isWritable(path))
        || (!special && !Files.isWritable(folder))) {
      throw new Refusal(place + "no permission to write there; name another place");
    }
    for (Path input : inputs) {
      if (!special && same(path, input)) {
        throw new Refusal(
            place + "this run also uses that file, which would be lost; name another one");
      }
    }
    if (!special) {
      probe(place, path);
    }
    return file(path);
  }

  /**
   * Permissions say nothing of a full disk, of /proc or of a name that is too long; a trial does.
   */
  private static void probe(String place, Path path) {
    try {
      Path trial = temporary(Files.exists(path) ? path.toRealPath() : path);
      try {
        Files.write(trial, new byte[1], StandardOpenOption.CREATE_NEW);
      } finally {
        Files.deleteIfExists(trial);
      }
      Files.readAttributes(path, BasicFileAttributes.class);
    } catch (IOException e) {
      if (!(e instanceof NoSuchFileException missing
          && path.toString().equals(missing.getFile()))) {
        throw new Refusal(place + "cannot write there (" + cause(e) + "); name another place", e);
      }
    }
  }

  /** Returns whether two names lead to one file, or would once it exists. */
  static boolean same(Path a, Path b) {
    try {
      return Files.isSameFile(a, b);
    } catch (IOException e) {
      Path one = a.toAbsolutePath().getParent();
      Path other = b.toAbsolutePath().getParent();
      return one != null
          && other != null
          && Objects.equals(a.getFileName(), b.getFileName())
          && same(one, other);
    }
  }

  private static void replace(Path path, Binary content) throws IOException {
    Path temporary = temporary(path);
    try {
      try (FileChannel channel =
          FileChannel.open(temporary, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
        if (Files.exists(path)
            && Files.getFileAttributeView(path, PosixFileAttributeView.class) != null) {
          Files.setPosixFilePermissions(temporary, Files.getPosixFilePermissions(path));
        }
        OutputStream out = new BufferedOutputStream(Channels.newOutputStream(channel), 1 << 16);
        content.writeTo(out);
        out.flush();
        channel.force(false);
      }
      Files.move(
          temporary, path, StandardCopyOption.ATOMIC_MOVE, StandardCopyOption.REPLACE_EXISTING);
    } finally {
      Files.deleteIfExists(temporary);
    }
  }

  /** Returns a name beside a file, which a signal that ends the run does not leave behind. */
  private static Path temporary(Path beside) {
    Path name = beside.resolveSibling(".widestat-" + Long.toHexString(System.nanoTime()) + ".tmp");
    name.toFile().deleteOnExit();
    return name;
  }

  /** Returns whether a name has this ending, in any case and before any .gz. */
  static boolean endsWith(String name, String ending) {
    String lower = name.toLowerCase(Locale.ROOT);
    return lower.endsWith("." + ending) || lower.endsWith("." + ending + ".gz");
  }

  /** Returns the cause of a failure in words; most file exceptions give only the path. */
  static String cause(IOException e) {
    if (e instanceof AccessDeniedException) {
      return "permission denied";
    }
    if (e instanceof NoSuchFileException) {
      return "no such file or folder";
    }
    if (e instanceof FileAlreadyExistsException) {
      return "a file is in the way";
    }
    return String.valueOf(
        e instanceof FileSystemException failure && failure.getReason() != null
            ? failure.getReason()
            : e.getMessage());
  }
}
