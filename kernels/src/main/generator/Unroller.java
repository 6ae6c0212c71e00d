import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Turns each {@code X.java.template} into {@code X.java}, for the build. The JVM keeps a vector in
 * a register only if it is a local variable that is handed to no method of ours, so a kernel can
 * have neither an array of sums nor a helper. A template is Java with three additions:
 *
 * <ul>
 *   <li>{@code $for (r < 4) { text }} repeats the text, with {@code $r} from 0 to 3.
 *   <li>{@code $define name(x, y) { text }} names a text; the parameters are optional. The
 *       definition holds until the next of that name, or until the text around it ends.
 *   <li>{@code $name(a, b)} stands for the text, in which other names mean what they do here.
 * </ul>
 */
final class Unroller {
  private static final String SUFFIX = ".template";
  private static final Pattern NAME =
      Pattern.compile("\\$(?:for \\((\\w+) < (\\S+)\\) |define (\\w+)(?:\\((.*?)\\))? |(\\w+))");

  private record Definition(List<String> parameters, String text) {
    static Definition of(String text) {
      return new Definition(List.of(), text);
    }
  }

  private Unroller() {}

  /** Takes the root of the templates and that of the sources to write. */
  public static void main(String[] arguments) throws IOException {
    Path from = Path.of(arguments[0]);
    Path to = Files.createDirectories(Path.of(arguments[1]));
    List<Path> outdated = new ArrayList<>(files(to, ".java"));
    for (Path template : files(from, SUFFIX)) {
      Path source = to.resolve(from.relativize(template).toString().replace(SUFFIX, ""));
      String text =
          "// Generated from %s. Edit that file.\n%s"
              .formatted(
                  template.getFileName(), tidy(expand(Files.readString(template), Map.of())));
      // An unchanged file keeps its time, so that Maven compiles nothing anew.
      if (!outdated.remove(source) || !Files.readString(source).equals(text)) {
        Files.createDirectories(source.getParent());
        Files.writeString(source, text);
      }
    }
    for (Path source : outdated) {
      Files.delete(source);
    }
  }

  private static List<Path> files(Path root, String suffix) throws IOException {
    try (Stream<Path> files = Files.walk(root)) {
      return files.filter(file -> file.toString().endsWith(suffix)).toList();
    }
  }

  private static String expand(String text, Map<String, Definition> outer) {
    Map<String, Definition> names = new HashMap<>(outer);
    StringBuilder out = new StringBuilder();
    int at = 0;
    for (Matcher use = NAME.matcher(text); use.find(at); ) {
      out.append(text, at, use.start());
      at = use.end();
      if (use.group(5) == null) {
        String body = text.substring(at + 1, end(text, at + 1, "}"));
        at += body.length() + 2;
        if (use.group(3) != null) {
          List<String> parameters =
              use.group(4) == null ? List.of() : List.of(use.group(4).split(", "));
          names.put(use.group(3), new Definition(parameters, body.strip()));
          continue;
        }
        Map<String, Definition> inner = new HashMap<>(names);
        for (int i = 0; i < Integer.parseInt(expand(use.group(2), names)); i++) {
          inner.put(use.group(1), Definition.of(Integer.toString(i)));
          out.append(i == 0 ? "" : "\n").append(expand(body.strip(), inner));
        }
        continue;
      }
      Definition definition = names.get(use.group(5));
      if (definition == null) {
        throw new IllegalArgumentException(use.group() + " is not defined");
      }
      Map<String, Definition> inner = new HashMap<>(names);
      for (String parameter : definition.parameters()) {
        int end = end(text, at + 1, ",)");
        inner.put(parameter, Definition.of(expand(text.substring(at + 1, end).strip(), names)));
        at = end;
      }
      at += definition.parameters().isEmpty() ? 0 : 1;
      out.append(expand(definition.text(), inner));
    }
    return out.append(text, at, text.length()).toString();
  }

  /** Returns where the first of some marks is that stands in no brackets of its own. */
  private static int end(String text, int from, String marks) {
    for (int at = from, depth = 0; at < text.length(); at++) {
      char c = text.charAt(at);
      if (depth == 0 && marks.indexOf(c) >= 0) {
        return at;
      }
      depth += "({".indexOf(c) >= 0 ? 1 : ")}".indexOf(c) >= 0 ? -1 : 0;
    }
    throw new IllegalArgumentException("a bracket is not closed in " + text.substring(from - 1));
  }

  /** Indents, and drops the terms 0 and factors 1 of indices: the JVM inlines by size. */
  private static String tidy(String source) {
    StringBuilder out = new StringBuilder();
    int depth = 0;
    String plain =
        source.replaceAll(" \\+ 0( \\* [\\w.]+)?(?=[,;)\\]]| \\+)", "").replace("+ 1 * ", "+ ");
    for (String line : plain.lines().map(String::strip).filter(text -> !text.isEmpty()).toList()) {
      depth -= line.startsWith("}") ? 1 : 0;
      out.append("  ".repeat(depth)).append(line).append('\n');
      depth += line.endsWith("{") ? 1 : 0;
    }
    return out.toString();
  }
}
