package io.widestat.engine.internal.checks;

import io.widestat.engine.internal.input.source.ReaderMessages;
import io.widestat.engine.internal.request.Option;
import io.widestat.engine.internal.study.RawSamples;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Pseudoreplication: a column that names subjects shows that one gave a group several samples. */
final class SubjectCheck implements Check {
  private static final List<String> SUBJECTS =
      List.of("patient", "donor", "subject", "mouse", "animal", "individual", "participant");

  /** Other endings, as in patient_sex or mouse_strain, name a property of the subject. */
  private static final List<String> ENDINGS =
      List.of("", "s", "id", "no", "number", "name", "code");

  @Override
  public Optional<String> warning(Evidence evidence) {
    RawSamples raw = evidence.raw();
    if (raw == null) {
      return Optional.empty();
    }
    for (Map.Entry<String, List<String>> column : raw.unusedColumns().entrySet()) {
      String name = column.getKey();
      if (!namesSubjects(name)) {
        continue;
      }
      int[] groups = Grouping.of(evidence).labels();
      Set<String> subjects = new HashSet<>();
      Set<String> withinGroups = new HashSet<>();
      int samples = 0;
      for (int i = 0; i < groups.length; i++) {
        String subject = column.getValue().get(i);
        if (!subject.isEmpty()) {
          samples++;
          subjects.add(subject);
          withinGroups.add(groups[i] + " " + subject);
        }
      }
      // One value is a study of one subject, and two are more likely yes and no.
      if (withinGroups.size() < samples && subjects.size() > 2) {
        return Optional.of(
            "the column "
                + ReaderMessages.quote(name)
                + " has "
                + subjects.size()
                + " ids for "
                + samples
                + " samples, and repeats them within a group; samples of one subject are not independent, so p-values can be far too small; use "
                + Option.SUBJECTS.tag(name));
      }
    }
    return Optional.empty();
  }

  private static boolean namesSubjects(String column) {
    String letters = column.toLowerCase(Locale.ROOT).replaceAll("[^a-z]", "");
    return SUBJECTS.stream()
        .filter(letters::startsWith)
        .anyMatch(subject -> ENDINGS.contains(letters.substring(subject.length())));
  }
}
