package io.widestat.engine.internal.output;

import io.widestat.kernels.Metric;
import io.widestat.kernels.internal.arrays.Matrix;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Writes a sample-by-sample matrix. */
public record MatrixWriter(Matrix matrix, List<String> sampleIds) {
  /** NumPy aligns the data to this many bytes. */
  private static final int NPY_ALIGNMENT = 64;

  /** Writes TSV or CSV with the ids along both sides, or JSON. */
  public void write(Format format, Metric metric, List<String> warnings, Writer out)
      throws IOException {
    if (format == Format.JSON) {
      Map<String, Object> json = new LinkedHashMap<>();
      json.put("schema", 1);
      json.put("metric", metric.toString());
      json.put("sample_ids", sampleIds);
      json.put(
          "distances", Json.each(IntStream.range(0, matrix.rows()).boxed().toList(), matrix::row));
      json.put("warnings", warnings);
      Json.write(json, out);
      return;
    }
    List<Object> cells = new ArrayList<>(List.of("sample"));
    cells.addAll(sampleIds);
    Table.writeLine(cells, format, out);
    for (int i = 0; i < matrix.rows(); i++) {
      cells.set(0, sampleIds.get(i));
      for (int j = 0; j < matrix.columns(); j++) {
        cells.set(j + 1, matrix.get(i, j));
      }
      Table.writeLine(cells, format, out);
    }
  }

  /** Writes an npy file of version 1.0: little-endian doubles in C order. */
  public void writeNpy(OutputStream out) throws IOException {
    byte[] magic = {(byte) 0x93, 'N', 'U', 'M', 'P', 'Y', 1, 0};
    String header =
        "{'descr': '<f8', 'fortran_order': False, 'shape': (%s, %s), }"
            .formatted(matrix.rows(), matrix.columns());
    int length = magic.length + Short.BYTES + header.length() + 1;
    header += " ".repeat(Math.floorMod(-length, NPY_ALIGNMENT)) + "\n";
    out.write(magic);
    new DataOutputStream(out).writeShort(Short.reverseBytes((short) header.length()));
    out.write(header.getBytes(StandardCharsets.US_ASCII));
    ByteBuffer row =
        ByteBuffer.allocate(matrix.columns() * Double.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    for (int i = 0; i < matrix.rows(); i++) {
      row.asDoubleBuffer().put(matrix.values(), i * matrix.columns(), matrix.columns());
      out.write(row.array());
    }
  }
}
