package io.widestat.engine.internal.power;

import io.widestat.engine.internal.output.CellFormat;
import io.widestat.host.internal.data.Refusal;
import io.widestat.host.internal.methods.Setting;
import java.util.Arrays;
import java.util.List;

/**
 * A choice with numbers, as users write it: {@code t:3} or {@code ar2:0.3:0.2}.
 *
 * @param numbers those that were given
 */
record ParameterisedName<E extends Enum<E>>(E kind, double[] numbers) {
  static <E extends Enum<E>> ParameterisedName<E> parse(Class<E> type, String text) {
    String[] parts = text.strip().split(":", -1);
    double[] numbers = new double[parts.length - 1];
    Arrays.setAll(numbers, i -> Grid.number(parts[i + 1]));
    return new ParameterisedName<>(Setting.parseChoice(type, parts[0]), numbers);
  }

  /** Returns this choice with defaults in place of the numbers that were left out. */
  ParameterisedName<E> withDefaults(double... defaults) {
    if (numbers.length > defaults.length) {
      throw new Refusal(
          Setting.word(kind)
              + " takes "
              + List.of("no number", "one number", "two numbers").get(defaults.length));
    }
    double[] all = defaults.clone();
    System.arraycopy(numbers, 0, all, 0, numbers.length);
    return new ParameterisedName<>(kind, all);
  }

  /** Returns the text with every number spelled out. */
  String label() {
    StringBuilder label = new StringBuilder(Setting.word(kind));
    for (double number : numbers) {
      label.append(':').append(CellFormat.full(number));
    }
    return label.toString();
  }
}
