package io.widestat.engine.internal.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import io.widestat.engine.internal.input.text.RowNumbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Columns that are no data, and the order of the sheet, never change what is tested. */
class ColumnInvarianceTest extends InputTestCase {
  private static final List<String> ROW_NUMBERS = List.of("", "X", "Unnamed: 0", "index", "...1");
  private static final List<String> OF_FEATURES =
      List.of(
          "Gene start (bp)",
          "chromEnd",
          "gene_length",
          "entrezgene_id",
          "MAPINFO",
          "padj",
          "trt_vs_ctl.log2FoldChange",
          "GC content",
          "Total",
          "AveExpr");
  private static final List<String> OF_SAMPLES =
      List.of("age", "Batch", "SEX", "Metadata_dose", "patient_id", "lib.size", "RIN");

  private final Random random = new Random(15);

  /** A table as columns, each with its name first. */
  private final class Columns {
    final List<List<String>> columns = new ArrayList<>();
    final int rows;

    Columns(String corner, List<String> ids) {
      rows = ids.size();
      add(0, corner, ids::get);
    }

    void add(int place, String name, IntFunction<Object> cell) {
      List<String> column = new ArrayList<>(List.of(name));
      IntStream.range(0, rows).forEach(row -> column.add(cell.apply(row).toString()));
      columns.add(place, column);
    }

    /** Adds up to three of some columns, anywhere after the ids. */
    void scatter(List<String> names, IntFunction<Object> cell) {
      for (String name :
          shuffled(names).subList(0, random.nextInt(Math.min(4, names.size() + 1)))) {
        add(1 + random.nextInt(columns.size()), name, cell);
      }
    }

    /** Half the time, numbers the rows as R or pandas would, perhaps after a filter or a sort. */
    void numberRows() {
      int first = random.nextInt(2);
      int step = 1 + random.nextInt(2);
      List<Integer> numbers = IntStream.range(0, rows).mapToObj(i -> first + step * i).toList();
      if (random.nextBoolean()) {
        add(
            0,
            shuffled(ROW_NUMBERS).get(0),
            (random.nextInt(4) == 0 ? shuffled(numbers) : numbers)::get);
      }
    }

    String text(String separator) {
      StringBuilder text = new StringBuilder();
      for (int row = 0; row <= rows; row++) {
        StringJoiner line = new StringJoiner(separator, "", "\n");
        for (List<String> column : columns) {
          line.add(column.get(row));
        }
        text.append(line);
      }
      return text.toString();
    }
  }

  private <T> List<T> shuffled(List<T> items) {
    List<T> copy = new ArrayList<>(items);
    Collections.shuffle(copy, random);
    return copy;
  }

  private List<String> ids(String stem, int count) {
    return shuffled(IntStream.range(0, count).mapToObj(i -> stem + (1001 + 3 * i)).toList());
  }

  @Test
  void holdsForRandomStudies() {
    for (int round = 0; round < 400; round++) {
      List<String> samples = ids(random.nextInt(4) == 0 ? "" : "P", 6 + random.nextInt(20));
      List<String> features = ids("GN", 12 + random.nextInt(30));
      boolean counts = random.nextBoolean();
      double[][] values = new double[features.size()][samples.size()];
      for (double[] feature : values) {
        Arrays.setAll(feature, i -> counts ? random.nextInt(90) : random.nextInt(900) / 16.0);
      }
      BiFunction<Integer, Integer, Object> cell =
          (k, i) -> counts ? Long.toString((long) values[k][i]) : Double.toString(values[k][i]);
      String separator = random.nextBoolean() ? "," : "\t";
      String data =
          (random.nextBoolean()
                  ? samplesInRows(samples, features, cell)
                  : samplesInColumns(samples, features, cell))
              .text(separator);
      String sheet = sheet(samples).text(separator);

      InputRequest request = labelled(data, sheet);
      String place = "round " + round + "\n" + data + sheet;
      assertThatCode(request::read).as(place).doesNotThrowAnyException();
      InputRequest.Result result = request.read();
      assertThat(result.sampleIds()).as(place).isEqualTo(samples);
      assertThat(result.featureIds()).as(place).isEqualTo(features);
      assertThat(result.byFeature()).as(place).isDeepEqualTo(values);
      assertThat(result.labels())
          .as(place)
          .isEqualTo(IntStream.range(0, samples.size()).map(i -> i % 2).toArray());
    }
  }

  private Columns samplesInRows(
      List<String> samples, List<String> features, BiFunction<Integer, Integer, Object> cell) {
    Columns table = new Columns("sample", samples);
    for (int k = 0; k < features.size(); k++) {
      int feature = k;
      table.add(k + 1, features.get(k), i -> cell.apply(feature, i));
    }
    table.scatter(OF_SAMPLES, i -> random.nextInt(80));
    table.scatter(List.of("site", "remark"), i -> "text" + random.nextInt(1000));
    table.numberRows();
    return table;
  }

  private Columns samplesInColumns(
      List<String> samples, List<String> features, BiFunction<Integer, Integer, Object> cell) {
    Columns table = new Columns("gene_id", features);
    for (int i = 0; i < samples.size(); i++) {
      int sample = i;
      table.add(i + 1, samples.get(i), k -> cell.apply(k, sample));
    }
    table.scatter(OF_FEATURES, k -> random.nextInt(100_000));
    table.scatter(List.of("gene_name", "remark"), k -> "text" + random.nextInt(1000));
    // Columns that only the sheet rules out, with gaps and cells that are no numbers.
    table.scatter(
        List.of("QC1", "blank", "Peptide tally"),
        k -> List.of("1", "2.5", "", "3;4", "Inf", "ND").get(random.nextInt(6)).replace(';', '/'));
    table.numberRows();
    return table;
  }

  private Columns sheet(List<String> samples) {
    List<String> order = shuffled(samples);
    Columns sheet = new Columns("sample", order);
    sheet.add(1, "group", row -> samples.indexOf(order.get(row)) % 2 == 0 ? "ctl" : "trt");
    sheet.scatter(List.of("run_order"), shuffled(RowNumbers.from(1, order.size()))::get);
    sheet.scatter(List.of("age", "batch"), row -> random.nextInt(80));
    sheet.numberRows();
    return sheet;
  }
}
