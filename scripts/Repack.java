import java.io.BufferedOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;

/**
 * {@code java Repack.java FOLDER JAR...} copies jars for the portable archive. The copies lack
 * native code that it never loads, and are not compressed, so that xz can compress across classes.
 */
class Repack {
  private static final String NATIVE_NAME = ".*\\.(so|dll|dylib|jnilib|a)";

  /** How a 64-bit ELF file for Linux on x86-64 starts. */
  private static final String LINUX_X86_64 = "7f454c46020101(00|03).{20}3e00";

  public static void main(String[] arguments) throws IOException {
    for (String jar : List.of(arguments).subList(1, arguments.length)) {
      Path copy = Path.of(arguments[0]).resolve(Path.of(jar).getFileName());
      try (ZipFile in = new ZipFile(jar);
          ZipOutputStream out =
              new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(copy)))) {
        out.setLevel(Deflater.NO_COMPRESSION);
        for (ZipEntry entry : Collections.list(in.entries())) {
          byte[] content = in.getInputStream(entry).readAllBytes();
          if (isNeeded(entry.getName(), content)) {
            ZipEntry kept = new ZipEntry(entry.getName());
            kept.setTime(entry.getTime());
            out.putNextEntry(kept);
            out.write(content);
          }
        }
      }
    }
  }

  private static boolean isNeeded(String name, byte[] content) {
    // JCuda's largest library is a compiler of PTX, which widestat leaves to the driver.
    if (name.matches(NATIVE_NAME)) {
      return !name.contains("JNvPTXCompiler")
          && HexFormat.of().formatHex(content, 0, 20).matches(LINUX_X86_64);
    }
    // With a module's descriptor, jdeps would ask for its optional modules too.
    return !name.endsWith("module-info.class");
  }
}
