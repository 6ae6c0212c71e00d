package io.widestat.engine.internal.study.design;

import io.widestat.engine.internal.input.labels.Annotations;
import io.widestat.engine.internal.input.matrix.FileSamples;
import io.widestat.engine.internal.input.source.ReaderMessages;
import io.widestat.engine.internal.input.text.NumberParser;
import io.widestat.engine.internal.request.StudyOptions;
import io.widestat.host.internal.data.Refusal;
import io.widestat.host.internal.design.Covariate;
import io.widestat.host.internal.design.Hypothesis;
import io.widestat.host.internal.design.LinearHypotheses;
import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Applies the options of the design. Samples keep the order of the data. */
public final class SampleSelector {
  /** Fewer groups than this are taken as groups, whatever their names and sizes. */
  private static final int MANY_GROUPS = 5;

  private static final int MOST_HYPOTHESES = 10_000;

  private final StudyOptions options;
  private final FileSamples samples;
  private final DesignColumns columns;
  private final Annotations first;
  private final ReaderMessages messages;
  private final StudyOptions.DesignOptions design;

  public SampleSelector(StudyOptions options, DesignColumns columns, ReaderMessages messages) {
    this.options = options;
    this.columns = columns;
    this.messages = messages;
    samples = columns.samples();
    first = columns.first();
    design = options.design();
  }

  /** Refuses options that contradict each other, before any file is read. */
  public static void check(StudyOptions options) {
    if (options.only() != null && (!options.compare().isEmpty() || options.pairs() != null)) {
      throw new Refusal(
          "--only tests one group, so it cannot go with --compare or --pairs; leave one out");
    }
    if (options.compare().size() == 1) {
      throw new Refusal(
          "--compare needs two or more groups, such as A,B; use --only to test one group");
    }
    if (options.pairs() != null && options.strata() != null) {
      throw new Refusal("--pairs already compares within pairs; leave out --strata");
    }
    options.design().check(options);
  }

  /** Returns the hypotheses of --pairwise, --reference and --by; none without those options. */
  public List<Comparison> comparisons() {
    if (!design.many()) {
      return List.of();
    }
    List<String> labels = labels();
    List<String> names = labels == null ? List.of() : chosen(labels);
    List<List<String>> contrasts = contrasts(names);
    String by = design.by();
    List<String> cells = by == null ? List.of() : columns.column(by, "--by");
    List<Comparison> comparisons = new ArrayList<>();
    for (String value :
        by == null
            ? Collections.<@Nullable String>singleton(null)
            : Annotations.sizes(cells).keySet()) {
      for (List<String> contrast : contrasts) {
        List<String> groups = contrast;
        // Of many groups that nobody has named, a value is tested on those that it has.
        if (labels != null && contrast.size() > 2 && options.compare().isEmpty()) {
          Set<String> present = new HashSet<>();
          for (int i = 0; i < labels.size(); i++) {
            if (cells.get(i).equals(value)) {
              present.add(labels.get(i));
            }
          }
          List<String> own = contrast.stream().filter(present::contains).toList();
          groups = own.size() > 1 ? own : contrast;
        }
        String name =
            groups.isEmpty()
                ? Objects.requireNonNullElse(design.trait(), "all")
                : String.join(" vs ", groups);
        comparisons.add(new Comparison(name, groups, value));
      }
    }
    if (comparisons.isEmpty() || comparisons.size() > MOST_HYPOTHESES) {
      throw new Refusal(
          "--by and the contrasts make %s hypotheses, and a run takes from 1 to %s; check that the columns name cell types or groups, and not samples"
              .formatted(comparisons.size(), MOST_HYPOTHESES));
    }
    return comparisons;
  }

  private List<List<String>> contrasts(List<String> names) {
    String given = design.reference();
    if (given == null && !design.pairwise()) {
      return List.of(names);
    }
    if (names.size() > MOST_HYPOTHESES / (design.pairwise() ? 100 : 1)) {
      throw new Refusal(
          "there are %s groups, too many to compare in pairs; choose some with --compare"
              .formatted(names.size()));
    }
    String reference = given == null ? null : Annotations.find(names, given.strip());
    if (given != null && reference == null) {
      throw new Refusal(
          "--reference: there is no group %s; choose from %s"
              .formatted(
                  ReaderMessages.quote(given), ReaderMessages.some(names, DesignColumns.LISTED)));
    }
    List<List<String>> contrasts = new ArrayList<>();
    for (int a = 0; a < names.size(); a++) {
      for (String other :
          reference == null ? names.subList(a + 1, names.size()) : List.of(reference)) {
        if (!other.equals(names.get(a))) {
          contrasts.add(List.of(names.get(a), other));
        }
      }
    }
    return contrasts;
  }

  /**
   * Returns the samples of a run. If it has many hypotheses they are all theirs, only to be
   * described.
   */
  public SampleSelection select() {
    List<String> labels = labels();
    return select(labels, labels == null ? List.of() : chosen(labels), null, design.many());
  }

  /** Returns the samples of one hypothesis of many. */
  public SampleSelection select(Comparison comparison) {
    return select(labels(), comparison.groups(), comparison.by(), false);
  }

  private SampleSelection select(
      @Nullable List<String> labels, List<String> names, @Nullable String by, boolean described) {
    List<Covariate> terms =
        new ArrayList<>(design.covariates().stream().map(columns::covariate).toList());
    if (design.trait() != null) {
      terms.add(columns.trait(design.trait()));
    }
    int[] used = used(labels, names, by, terms);
    List<String> ids = Arrays.stream(used).mapToObj(samples.ids()::get).toList();
    Map<String, Integer> numbers = new HashMap<>();
    Map<String, Integer> groups = new LinkedHashMap<>();
    for (String name : names) {
      numbers.put(name, numbers.size());
      groups.put(name, 0);
    }
    int[] groupOf = new int[used.length];
    for (int i = 0; labels != null && i < used.length; i++) {
      groupOf[i] = numbers.getOrDefault(labels.get(used[i]), 0);
      groups.merge(labels.get(used[i]), 1, Integer::sum);
    }
    if (described) {
      return new SampleSelection(used, false, ids, groups, Hypothesis.oneSample(used.length));
    }
    checkSizes(groups, used.length, design.many() || !terms.isEmpty());
    String pairs = options.pairs();
    if (pairs != null) {
      return Pairs.select(
          names, used, groupOf, columns.column(pairs, "--pairs"), samples, messages);
    }
    checkSubjects(used, terms);
    return new SampleSelection(
        used,
        false,
        ids,
        Collections.unmodifiableMap(groups),
        hypothesis(Hypothesis.of(groupOf), used, terms));
  }

  /**
   * Returns the samples that are in the groups and have every value, and warns of those that lack
   * one.
   */
  private int[] used(
      @Nullable List<String> labels,
      List<String> names,
      @Nullable String by,
      List<Covariate> terms) {
    List<String> values = design.by() == null ? null : columns.column(design.by(), "--by");
    Set<String> wanted = Set.copyOf(names);
    Map<String, List<String>> lacking = new LinkedHashMap<>();
    IntStream.Builder used = IntStream.builder();
    for (int i = 0; i < samples.count(); i++) {
      boolean elsewhere =
          (by != null && values != null && !by.equals(values.get(i)))
              || (labels != null
                  && !wanted.contains(labels.get(i))
                  && !Annotations.isMissing(labels.get(i)));
      if (elsewhere) {
        continue;
      }
      String lacks = labels != null && !wanted.contains(labels.get(i)) ? "a group" : null;
      lacks =
          lacks == null && values != null && Annotations.isMissing(values.get(i))
              ? "a value of --by"
              : lacks;
      for (Covariate term : terms) {
        lacks =
            lacks == null && Double.isNaN(term.values()[i])
                ? "a value of " + ReaderMessages.quote(term.name())
                : lacks;
      }
      if (lacks == null) {
        used.add(i);
      } else if (!first.absent().get(i)) {
        lacking.computeIfAbsent(lacks, key -> new ArrayList<>()).add(samples.ids().get(i));
      }
    }
    lacking.forEach(
        (what, ids) ->
            messages.warn(
                "left out %s without %s: %s"
                    .formatted(
                        ReaderMessages.count(ids.size(), "sample"),
                        what,
                        ReaderMessages.some(ids))));
    return used.build().toArray();
  }

  private void checkSizes(Map<String, Integer> groups, int total, boolean warn) {
    groups.forEach(
        (name, size) -> {
          if (size == 0) {
            throw new Refusal(
                "the group %s has no sample here with all the values of the design; choose other groups with --compare"
                    .formatted(ReaderMessages.quote(name)));
          }
          if (size == 1 && warn) {
            messages.warn(
                "the group %s has one sample, so its result describes that sample and not a population"
                    .formatted(ReaderMessages.quote(name)));
          }
        });
    if (total == 0) {
      throw new Refusal(
          "no sample has all the values of the design; fill in the sheet, or use fewer covariates");
    }
  }

  /**
   * Samples of one subject are not independent, unless the design compares them with each other.
   */
  private void checkSubjects(int[] used, List<Covariate> terms) {
    String name = design.subjects();
    Stream<String> blocks =
        Stream.concat(
            columns.names(options.strata()).stream(),
            terms.stream().filter(Covariate::categorical).map(Covariate::name));
    if (name == null || blocks.anyMatch(name::equalsIgnoreCase)) {
      return;
    }
    List<String> cells = columns.column(name, "--subjects");
    Set<String> seen = new HashSet<>();
    for (int sample : used) {
      if (!seen.add(cells.get(sample))) {
        throw new Refusal(
            "the subject %s has samples in two groups, which are not independent; add --pairs %s to compare two groups within subjects, or --covariates %s:factor for more"
                .formatted(ReaderMessages.quote(cells.get(sample)), name, name));
      }
    }
  }

  private Hypothesis hypothesis(Hypothesis groups, int[] used, List<Covariate> terms) {
    int[] strata = null;
    for (String name : columns.names(options.strata())) {
      int[] own = strata(used, columns.column(name, "--strata"));
      strata = strata == null ? own : Covariate.crossed(strata, own);
    }
    if (terms.isEmpty()) {
      return strata == null ? groups : groups.withStrata(strata);
    }
    List<Covariate> own = new ArrayList<>(terms.stream().map(term -> term.of(used)).toList());
    Covariate trait = design.trait() == null ? null : own.remove(own.size() - 1);
    return LinearHypotheses.of(groups, trait, own, strata, messages::warn);
  }

  private @Nullable List<String> labels() {
    return design.trait() != null ? null : groupColumn(options, columns, messages);
  }

  static @Nullable List<String> groupColumn(
      StudyOptions options, DesignColumns design, ReaderMessages messages) {
    Annotations first = design.first();
    String name = options.group();
    if (name != null) {
      return design.column(name, "--group");
    }
    List<String> labels = first.groups();
    if (labels != null) {
      return labels;
    }
    String columns = ReaderMessages.some(first.columns().keySet(), DesignColumns.LISTED);
    if (options.labels() != null
        || options.only() != null
        || options.pairs() != null
        || options.strata() != null
        || options.design().pairwise()
        || options.design().reference() != null
        || !options.compare().isEmpty()) {
      throw new Refusal(
          first.columns().isEmpty()
              ? first.file() + " has no groups; give them with --labels FILE"
              : first.file()
                  + " has no column named group; choose one with --group from "
                  + columns);
    }
    if (!first.columns().isEmpty()) {
      messages.note(
          "no groups are given, so all the samples form one; --group can take them from "
              + columns);
    }
    return null;
  }

  /** Returns the groups to use, in the order of the design. */
  private List<String> chosen(List<String> labels) {
    Set<String> present = Annotations.sizes(labels).keySet();
    String only = options.only();
    List<String> wanted = only != null ? List.of(only) : options.compare();
    Set<String> folded = new HashSet<>();
    for (String name : present) {
      if (!folded.add(lookalike(name))) {
        messages.warn(
            first.file()
                + ": the group "
                + ReaderMessages.quote(name)
                + " differs from another only in case or form, and is kept apart from it");
        break;
      }
    }
    if (wanted.isEmpty()) {
      if (present.size() < 2) {
        throw new Refusal(
            first.file()
                + (present.isEmpty()
                    ? " gives no sample a group; fill in the grouping column"
                    : " puts every sample in the group "
                        + ReaderMessages.some(present)
                        + "; check the labels, or test that group alone with --only"));
      }
      long rare = Annotations.sizes(labels).values().stream().filter(size -> size <= 2).count();
      if (present.size() >= MANY_GROUPS
          && 2 * rare > present.size()
          && design.reference() == null
          && !design.pairwise()
          && present.stream().allMatch(NumberParser::looksNumeric)) {
        throw new Refusal(
            "%s: the groups are %s different numbers, most of which occur once or twice, so they look like a measurement; test it with --trait COLUMN, or name the groups with --compare"
                .formatted(first.file(), present.size()));
      }
      return List.copyOf(present);
    }
    List<String> names = new ArrayList<>();
    for (String name : wanted) {
      String found =
          labels.contains(name) && !name.isEmpty() ? name : Annotations.find(present, name.strip());
      if (found == null) {
        throw new Refusal(
            (only != null ? "--only" : "--compare")
                + ": "
                + first.file()
                + " has no group "
                + ReaderMessages.quote(name)
                + "; choose from "
                + ReaderMessages.some(present, DesignColumns.LISTED));
      }
      if (names.contains(found)) {
        throw new Refusal(
            "--compare names the group "
                + ReaderMessages.quote(found)
                + " twice; name different groups");
      }
      names.add(found);
    }
    return names;
  }

  /** Returns what is left of a label without its case, the width of its letters and a last stop. */
  private static String lookalike(String label) {
    boolean ascii = label.length() == label.getBytes(StandardCharsets.UTF_8).length;
    String plain = ascii ? label : Normalizer.normalize(label, Normalizer.Form.NFKC);
    return plain
        .substring(0, plain.length() - (plain.endsWith(".") ? 1 : 0))
        .toLowerCase(Locale.ROOT);
  }

  private int[] strata(int[] columns, List<String> cells) {
    Map<String, Integer> numbers = new HashMap<>();
    int[] strata = new int[columns.length];
    for (int i = 0; i < columns.length; i++) {
      String stratum = cells.get(columns[i]);
      if (Annotations.isMissing(stratum)) {
        throw new Refusal(
            "--strata: the sample "
                + ReaderMessages.quote(samples.ids().get(columns[i]))
                + " has no stratum; give it one, or remove it from the sheet");
      }
      numbers.putIfAbsent(stratum, numbers.size());
      strata[i] = numbers.getOrDefault(stratum, 0);
    }
    return strata;
  }
}
