package io.widestat.engine.internal.study.design;

import static io.widestat.engine.internal.input.source.ReaderMessages.quote;
import static io.widestat.engine.internal.input.source.ReaderMessages.some;

import io.widestat.engine.internal.input.labels.Annotations;
import io.widestat.engine.internal.input.source.ReaderMessages;
import io.widestat.engine.internal.input.text.NumberParser;
import io.widestat.engine.internal.request.StudyOptions;
import io.widestat.engine.internal.request.StudyOptions.DesignOptions;
import io.widestat.host.internal.data.OptionSpelling;
import io.widestat.host.internal.data.Refusal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The groups of a run.
 *
 * @param labels each sample's, or null if there are no groups
 * @param names those to use, in the order of the design
 */
record Groups(@Nullable List<String> labels, List<String> names) {
  /** Unknown, control and case. */
  static final Set<String> PLINK_STATUS = Set.of("0", "1", "2");

  /** Fewer groups than this are taken as groups, whatever their names and sizes. */
  private static final int MANY = 5;

  static Groups of(StudyOptions options, DesignColumns columns, ReaderMessages messages) {
    String column = column(options, columns.first(), messages);
    if (column == null) {
      return new Groups(null, List.of());
    }
    List<String> labels = columns.cells(column, "group");
    Map<String, Integer> sizes = Annotations.sizes(labels);
    String file = columns.first().file();
    List<String> named = named(options, labels, sizes.keySet(), file);
    checkSpelling(sizes.keySet(), named, options.design().reference(), file);
    if (named.isEmpty()) {
      checkAll(sizes, options.design(), columns.first());
    }
    return new Groups(labels, named.isEmpty() ? List.copyOf(sizes.keySet()) : named);
  }

  /** Returns the name of the column that holds the groups, or null if there are none. */
  static @Nullable String column(StudyOptions options, Annotations first, ReaderMessages messages) {
    String name = options.group() != null ? options.group() : first.groupColumn();
    if (name != null || options.design().trait() != null) {
      return options.design().trait() != null ? null : name;
    }
    String known = some(first.columns().keySet(), DesignColumns.LISTED);
    if (SampleSelector.asksForGroups(options)) {
      throw new Refusal(
          first.file()
              + (known.isEmpty()
                  ? " has no groups; give them with {@option labels FILE}"
                  : " has no column named group; choose one with {@option group} from " + known));
    }
    if (!known.isEmpty()) {
      messages.note(
          "no groups are given, so all the samples form one; {@option group} can take them from "
              + known);
    }
    return null;
  }

  /** Returns the groups that the options name. */
  private static List<String> named(
      StudyOptions options, List<String> labels, Set<String> present, String file) {
    String only = options.only();
    List<String> names = new ArrayList<>();
    for (String name : only != null ? List.of(only) : options.compare()) {
      // A group such as NA counts once it is named.
      String found =
          labels.contains(name) && !name.isEmpty() ? name : Annotations.find(present, name.strip());
      if (found == null) {
        throw unknown(only != null ? "only" : "compare", file, name, present);
      }
      if (names.contains(found)) {
        throw new Refusal(
            "{@option compare} names the group " + quote(found) + " twice; name different groups");
      }
      names.add(found);
    }
    return names;
  }

  static Refusal unknown(String option, String file, String name, Collection<String> known) {
    return new Refusal(
        "{@option %s}: %s has no group %s; choose from %s"
            .formatted(option, file, quote(name), some(known, DesignColumns.LISTED)));
  }

  /** Against a reference each group has a row of its own, so only the reference has to be whole. */
  private static void checkSpelling(
      Set<String> present, List<String> named, @Nullable String reference, String file) {
    for (List<String> alike : DesignColumns.lookalikes(present)) {
      // Whoever names two of them, such as AA and aa, knows that they differ.
      boolean doubtful = named.isEmpty() || alike.stream().filter(named::contains).count() == 1;
      if (doubtful && (reference == null || alike.stream().anyMatch(reference::equalsIgnoreCase))) {
        String all = present.size() > DesignColumns.LISTED ? "" : String.join(",", present);
        throw new Refusal(
            "%s: the groups %s differ only in spelling; spell them alike or, if they do differ, name each with %s"
                .formatted(file, some(alike), OptionSpelling.tag("compare", all)));
      }
    }
  }

  /** Refuses to take every label for a group where some are unlikely to be one. */
  private static void checkAll(
      Map<String, Integer> sizes, DesignOptions design, Annotations sheet) {
    Set<String> present = sizes.keySet();
    String code = present.stream().filter(name -> name.matches("-9+")).findFirst().orElse("");
    long rare = sizes.values().stream().filter(size -> size <= 2).count();
    String problem = null;
    if (present.isEmpty()) {
      problem = " gives no sample a group; fill in the grouping column";
    } else if (present.size() == 1) {
      problem =
          " puts every sample in the group %s; check the labels, or test that group alone with {@option only}"
              .formatted(some(present));
    } else if (present.size() >= MANY
        && 2 * rare > present.size()
        && design.reference() == null
        && !design.pairwise()
        && present.stream().allMatch(NumberParser::looksNumeric)) {
      problem =
          ": the groups are %s different numbers, most of which occur once or twice, so they look like a measurement; test it with {@option trait COLUMN}, or name the groups with {@option compare}"
              .formatted(present.size());
    } else if (!code.isEmpty()) {
      problem =
          " has the group %s; add {@option na %1$s} if that means missing, or name the groups with {@option compare}"
              .formatted(code);
    } else if (sheet.plink() && present.equals(PLINK_STATUS)) {
      problem =
          " has the groups 0, 1 and 2, and PLINK writes 0 for an unknown status; add {@option compare 2,1}, or {@option compare 0,1,2} if 0 is a group";
    }
    if (problem != null) {
      throw new Refusal(sheet.file() + problem);
    }
  }
}
