package io.widestat.engine.internal;

import com.tngtech.archunit.library.cycle_detection.CycleDetector;
import com.tngtech.archunit.library.cycle_detection.Edge;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Which of our packages names which. It reads source, because the modules that come after this one
 * have no classes yet when its tests run.
 */
record PackageGraph(Set<String> packages, Set<Edge<String>> uses) {
  private static final Pattern STRINGS_AND_COMMENTS =
      Pattern.compile("\"\"\"(?s:.*?)\"\"\"|\"(?:\\\\.|[^\"\\\\\n])*+\"|//.*|/\\*(?s:.*?)\\*/");

  /** The package of the file comes first, and then those of imports and qualified names. */
  private static final Pattern PACKAGE = Pattern.compile("io\\.widestat(?:\\s*\\.[a-z]\\w*)*");

  static PackageGraph of(List<Path> roots) throws IOException {
    PackageGraph graph = new PackageGraph(new HashSet<>(), new HashSet<>());
    for (Path root : roots) {
      try (Stream<Path> files = Files.walk(root)) {
        for (Path file : files.filter(Files::isRegularFile).toList()) {
          graph.add(STRINGS_AND_COMMENTS.matcher(Files.readString(file)).replaceAll(""));
        }
      }
    }
    return graph;
  }

  private void add(String code) {
    List<String> named =
        PACKAGE
            .matcher(code)
            .results()
            .map(MatchResult::group)
            .map(name -> name.replaceAll("\\s", ""))
            .toList();
    packages.addAll(named);
    named.stream()
        .filter(other -> !other.equals(named.get(0)))
        .forEach(other -> uses.add(Edge.create(named.get(0), other)));
  }

  /** Returns the packages of each cycle. */
  List<Set<String>> cycles() {
    return CycleDetector.detectCycles(packages, uses).stream()
        .map(cycle -> cycle.getEdges().stream().map(Edge::getOrigin).collect(Collectors.toSet()))
        .toList();
  }
}
