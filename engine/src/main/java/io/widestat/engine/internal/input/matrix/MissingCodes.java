package io.widestat.engine.internal.input.matrix;

import io.widestat.engine.internal.input.text.NumberParser;
import java.util.ArrayList;
import java.util.List;

/** A matrix in which some numbers, such as -999 or MaxQuant's 0, stand for a missing value. */
public record MissingCodes(MatrixFile file, List<Double> codes) implements ForwardingMatrix {
  /** Returns a matrix without the numbers among these words. */
  public static MatrixFile apply(MatrixFile file, List<String> words) {
    List<Double> codes = new ArrayList<>();
    for (String word : words) {
      double code = new NumberParser(',').parse(word);
      if (word.matches("(?i)[-+]?inf(inity)?")) {
        codes.add(word.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY);
      } else if (Double.isFinite(code)) {
        codes.add(code);
        // A file of floats holds -999.9 only as the nearest float.
        codes.add((double) (float) code);
      }
    }
    return codes.isEmpty() ? file : new MissingCodes(file, codes);
  }

  @Override
  public Cursor open(FilePart part) {
    return file.open(part).then(this::blank);
  }

  private void blank(FeatureBuffer buffer) {
    double[] values = buffer.values();
    for (double code : codes) {
      for (int i = 0; i < buffer.count() * buffer.samples(); i++) {
        values[i] = values[i] == code ? Double.NaN : values[i];
      }
    }
  }

  @Override
  public MatrixFile parsingOnly(int[] samples) {
    return new MissingCodes(file.parsingOnly(samples), codes);
  }
}
