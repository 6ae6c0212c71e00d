package io.widestat.engine.internal.power;

import io.widestat.host.internal.data.Refusal;
import java.util.Arrays;
import java.util.function.UnaryOperator;

/**
 * A named distribution of the data under the null hypothesis. Each is symmetric about 0.
 *
 * @param core normal features of variance 1
 * @param shape what makes the distribution from the core
 */
public record Scenario(String label, Population core, UnaryOperator<Population> shape) {
  private enum Kind {
    NORMAL,
    T,
    CAUCHY,
    MIXTURE,
    CONTAMINATED,
    AR1,
    AR2,
    EQUICORRELATED
  }

  /** Reads a value of {@code --scenario}. */
  public static Scenario parse(String text) {
    ParameterisedName<Kind> given = ParameterisedName.parse(Kind.class, text);
    ParameterisedName<Kind> named =
        switch (given.kind()) {
          case NORMAL, CAUCHY -> given.withDefaults();
          case T -> given.withDefaults(3);
          case MIXTURE -> given.withDefaults(1);
          case CONTAMINATED -> given.withDefaults(0.1, 5);
          case AR1 -> given.withDefaults(0.5);
          case AR2 -> given.withDefaults(0.3, 0.2);
          case EQUICORRELATED -> given.withDefaults(0.25);
        };
    double[] numbers = Arrays.copyOf(named.numbers(), 2);
    return new Scenario(
        named.label(),
        core(named.kind(), numbers[0], numbers[1]),
        shape(named.kind(), numbers[0], numbers[1]));
  }

  private static Population core(Kind kind, double a, double b) {
    return switch (kind) {
      case AR1, AR2 -> {
        Refusal.unless(
            Math.abs(b) < 1 && Math.abs(a) < 1 - b,
            kind == Kind.AR1
                ? "use a coefficient between -1 and 1"
                : "the process is not stationary; use A:B with |B| < 1 and |A| < 1 - B");
        yield Population.autoregressive(a, b);
      }
      case EQUICORRELATED -> {
        Refusal.unless(a >= 0 && a <= 1, "use a correlation from 0 to 1");
        yield Population.NORMAL.correlated(a);
      }
      default -> Population.NORMAL;
    };
  }

  private static UnaryOperator<Population> shape(Kind kind, double a, double b) {
    return switch (kind) {
      case T -> {
        // With fewer, the divisor can underflow.
        Refusal.unless(a >= 0.5, "use at least 0.5 degrees of freedom");
        yield core -> core.student(a);
      }
      case CAUCHY -> core -> core.student(1);
      case MIXTURE -> core -> Population.mixture(core.shifted(a), core.shifted(-a));
      case CONTAMINATED -> {
        Refusal.unless(
            a >= 0 && a <= 1 && b > 0,
            "use SHARE:FACTOR, with a share from 0 to 1 and a positive factor");
        yield core -> core.contaminated(a, b);
      }
      default -> core -> core;
    };
  }

  /** Returns the distribution without an effect. */
  public Population population() {
    return shape.apply(core);
  }
}
