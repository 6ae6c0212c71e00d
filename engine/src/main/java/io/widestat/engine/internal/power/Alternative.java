package io.widestat.engine.internal.power;

import io.widestat.engine.internal.request.Option;
import io.widestat.host.internal.data.Refusal;

/** How the last group departs from a scenario. At an effect of 0 the null hypothesis holds. */
public record Alternative(ParameterisedName<Kind> named) {
  enum Kind {
    SHIFT,
    SPARSE_SHIFT,
    SCALE,
    CORRELATION
  }

  /** Reads a value of {@code --alternative}. */
  public static Alternative parse(String text) {
    ParameterisedName<Kind> given = ParameterisedName.parse(Kind.class, text);
    if (given.kind() != Kind.SPARSE_SHIFT) {
      return new Alternative(given.withDefaults());
    }
    ParameterisedName<Kind> sparse = given.withDefaults(1);
    double count = sparse.numbers()[0];
    Refusal.unless(
        count >= 1 && count == Math.rint(count),
        "use a whole number of shifted features, such as sparse-shift:5");
    return new Alternative(sparse);
  }

  public String label() {
    return named.label();
  }

  /** Returns the distribution of the last group, or refuses what makes no sense. */
  public Population apply(Scenario scenario, double effect, int groups, int features) {
    Kind kind = named.kind();
    String place = Option.ALTERNATIVE.tag(label()) + ": ";
    Refusal.unless(
        groups > 1 || kind == Kind.SHIFT || kind == Kind.SPARSE_SHIFT,
        place + "one sample stays symmetric about 0 under it; use shift, or {@option groups 2}");
    return switch (kind) {
      case SHIFT -> scenario.population().shifted(effect);
      case SPARSE_SHIFT -> {
        double count = named.numbers()[0];
        Refusal.unless(
            count <= features,
            place + "there are only " + features + " features; shift fewer, or raise {@option d}");
        yield scenario.population().shifted(k -> k < count ? effect : 0);
      }
      case SCALE -> {
        Refusal.unless(
            effect > -1, place + "samples are multiplied by 1 + effect; use effects above -1");
        yield scenario.population().scaled(1 + effect);
      }
      case CORRELATION -> {
        Refusal.unless(
            effect >= 0 && effect <= 1,
            place + "the effect is a correlation; use effects from 0 to 1");
        yield scenario.shape().apply(scenario.core().correlated(effect));
      }
    };
  }
}
