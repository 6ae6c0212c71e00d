package io.widestat.engine.internal.study.design;

import io.widestat.engine.internal.input.labels.Annotations;
import io.widestat.engine.internal.input.matrix.FileSamples;
import io.widestat.engine.internal.input.source.ReaderMessages;
import io.widestat.engine.internal.request.StudyOptions;
import io.widestat.host.internal.data.Refusal;
import io.widestat.host.internal.design.Covariate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Applies --subjects: the samples of a subject within a group, and within a value of --by, become
 * one.
 *
 * @param unitOf for each sample of the file, the new sample that it is part of, or −1
 * @param merged the new samples, which carry the columns that the options name
 */
public record Subjects(int[] unitOf, FileSamples merged) {

  public static Subjects of(StudyOptions options, DesignColumns columns, ReaderMessages messages) {
    StudyOptions.DesignOptions design = options.design();
    String name = Objects.requireNonNull(design.subjects());
    Map<String, List<String>> keys = new LinkedHashMap<>();
    keys.put(name, columns.column(name, "--subjects"));
    List<String> groups =
        design.trait() != null ? null : SampleSelector.groupColumn(options, columns, messages);
    if (groups != null) {
      keys.put(Objects.requireNonNullElse(options.group(), FileSamples.GROUP), groups);
    }
    if (design.by() != null) {
      keys.put(design.by(), columns.column(design.by(), "--by"));
    }
    Map<List<String>, List<Integer>> units = units(List.copyOf(keys.values()), columns, messages);
    int[] unitOf = new int[columns.samples().count()];
    Arrays.fill(unitOf, -1);
    List<List<Integer>> members = List.copyOf(units.values());
    for (int unit = 0; unit < members.size(); unit++) {
      for (int sample : members.get(unit)) {
        unitOf[sample] = unit;
      }
    }
    boolean distinct =
        units.keySet().stream().map(key -> key.get(0)).distinct().count() == units.size();
    List<String> ids =
        units.keySet().stream().map(key -> distinct ? key.get(0) : String.join(":", key)).toList();

    Map<String, List<String>> metadata = new LinkedHashMap<>();
    keys.forEach(
        (key, cells) ->
            metadata.put(key, members.stream().map(own -> cells.get(own.get(0))).toList()));
    for (String label :
        Stream.concat(Stream.ofNullable(options.pairs()), columns.names(options.strata()).stream())
            .toList()) {
      metadata.put(
          label,
          common(
              label,
              columns.column(label, label.equals(options.pairs()) ? "--pairs" : "--strata"),
              members,
              ids));
    }
    List<Covariate> terms =
        new ArrayList<>(design.covariates().stream().map(columns::covariate).toList());
    if (design.trait() != null) {
      terms.add(columns.trait(design.trait()));
    }
    for (Covariate term : terms) {
      metadata.putIfAbsent(
          term.name(),
          term.categorical()
              ? common(term.name(), columns.column(term.name(), "--covariates"), members, ids)
              : means(term, members, messages));
    }
    return new Subjects(unitOf, new FileSamples(ids, true, metadata));
  }

  private static Map<List<String>, List<Integer>> units(
      List<List<String>> keys, DesignColumns columns, ReaderMessages messages) {
    Map<List<String>, List<Integer>> units = new LinkedHashMap<>();
    List<String> unplaced = new ArrayList<>();
    for (int i = 0; i < columns.samples().count(); i++) {
      List<String> key = new ArrayList<>();
      for (List<String> cells : keys) {
        key.add(cells.get(i));
      }
      if (key.stream().noneMatch(Annotations::isMissing)) {
        units.computeIfAbsent(key, unused -> new ArrayList<>()).add(i);
      } else if (!columns.first().absent().get(i)) {
        unplaced.add(columns.samples().ids().get(i));
      }
    }
    if (units.isEmpty()) {
      throw new Refusal(
          "--subjects: no sample has both a subject and a group; fill in those columns");
    }
    if (!unplaced.isEmpty()) {
      messages.warn(
          "left out %s without a subject, a group or a value of --by: %s"
              .formatted(
                  ReaderMessages.count(unplaced.size(), "sample"), ReaderMessages.some(unplaced)));
    }
    return units;
  }

  private static List<String> common(
      String name, List<String> cells, List<List<Integer>> members, List<String> ids) {
    List<String> common = new ArrayList<>();
    for (List<Integer> own : members) {
      Set<String> labels = Annotations.sizes(own.stream().map(cells::get).toList()).keySet();
      if (labels.size() > 1) {
        throw new Refusal(
            "--subjects: the samples of %s become one, but differ in %s (%s); leave that column out of the design, or keep the samples of one of its values"
                .formatted(
                    ReaderMessages.quote(ids.get(common.size())),
                    ReaderMessages.quote(name),
                    ReaderMessages.some(labels)));
      }
      common.add(labels.isEmpty() ? "" : labels.iterator().next());
    }
    return common;
  }

  private static List<String> means(
      Covariate term, List<List<Integer>> members, ReaderMessages messages) {
    List<String> means = new ArrayList<>();
    for (List<Integer> own : members) {
      DoubleSummaryStatistics values =
          own.stream()
              .mapToDouble(i -> term.values()[i])
              .filter(Double::isFinite)
              .summaryStatistics();
      boolean varies = values.getMin() < values.getMax();
      if (varies) {
        messages.warn(
            "%s varies among the samples of a subject, so their mean is used"
                .formatted(ReaderMessages.quote(term.name())));
      }
      means.add(
          values.getCount() == 0
              ? ""
              : String.format(
                  Locale.ROOT, "%.17e", varies ? values.getAverage() : values.getMin()));
    }
    return means;
  }
}
