package io.widestat.engine.internal.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.widestat.engine.internal.cli.Flags;
import io.widestat.engine.internal.request.StudyOptions.SamplesIn;
import io.widestat.host.internal.data.Refusal;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.io.TempDir;

/** A small study, and ways to write files of each format. */
abstract class InputTestCase {
  static final String TABLE =
      """
      id,s1,s2,s3,s4
      Actb,1.5,2,-3.25,4
      Gapdh,0.125,6,7,8000
      Tp53,9,10.5,11,0
      """;
  static final double[][] VALUES = {{1.5, 2, -3.25, 4}, {0.125, 6, 7, 8000}, {9, 10.5, 11, 0}};
  static final String SHEET = "sample,group\ns1,a\ns2,a\ns3,b\ns4,b\n";
  static final String GCT =
      "#1.2\n3\t4\n"
          + TABLE
              .replace("id,", "Name,Description,")
              .replaceAll("(Actb|Gapdh|Tp53),", "$1,gene,")
              .replace(',', '\t');
  static final String GCT_13 =
      GCT.replace("#1.2\n3\t4", "#1.3\n3\t4\t1\t2")
          .replace("Actb", "dose\tna\t1\t2\t1\t2\ngroup\tna\ta\ta\tb\tb\nActb");
  static final String GEO =
      """
      !Series_title\t"A study"
      !Sample_geo_accession\t"s1"\t"s2"\t"s3"\t"s4"
      !Sample_characteristics_ch1\t"tissue: liver"\t"sex: f"\t"tissue: lung"\t"tissue: lung"
      !Sample_characteristics_ch1\t"sex: m"\t"tissue: liver"\t"sex: f"\t""
      !series_matrix_table_begin
      """
          + TABLE.replace(',', '\t')
          + "!series_matrix_table_end\n";

  @TempDir Path folder;

  /** Returns a folder of small files as users have them. */
  static Path cases(String name) {
    return Path.of(URI.create(InputTestCase.class.getResource("/cases/" + name).toString()));
  }

  Path write(String name, String text) {
    return write(name, text.getBytes(StandardCharsets.UTF_8));
  }

  Path write(String name, byte[] bytes) {
    try {
      return Files.write(folder.resolve(name), bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns a request for a table with its samples in columns. */
  InputRequest columns(String table) {
    InputRequest request = new InputRequest(write("data.txt", table));
    request.samplesIn = SamplesIn.COLUMNS;
    return request;
  }

  /** Returns a request for a table whose orientation is left to its labels. */
  InputRequest labelled(String table, String labels) {
    InputRequest request = new InputRequest(write("data.txt", table));
    request.labels = write("labels.txt", labels);
    return request;
  }

  static void assertClean(InputRequest.Result result) {
    assertThat(result.byFeature()).isDeepEqualTo(VALUES);
    assertThat(result.featureIds()).containsExactly("Actb", "Gapdh", "Tp53");
    assertThat(result.sampleIds()).containsExactly("s1", "s2", "s3", "s4");
  }

  static void assertRefused(ThrowingCallable call, String... parts) {
    assertThatThrownBy(call)
        .isInstanceOfSatisfying(Refusal.class, e -> assertSays(List.of(e.reason()), parts));
  }

  static void assertSays(List<String> messages, String... parts) {
    assertThat(messages)
        .anySatisfy(message -> assertThat(Flags.SPELLING.apply(message)).contains(parts));
  }

  static byte[] gzip(byte[] bytes) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(bytes);
    }
    return packed.toByteArray();
  }

  static byte[] npy(String type, boolean fortran, String shape, byte[] data) {
    String header =
        "{'descr': '"
            + type
            + "', 'fortran_order': "
            + (fortran ? "True" : "False")
            + ", 'shape': ("
            + shape
            + "), }\n";
    return ByteBuffer.allocate(10 + header.length() + data.length)
        .order(ByteOrder.LITTLE_ENDIAN)
        .put("\u0093NUMPY\1\0".getBytes(StandardCharsets.ISO_8859_1))
        .putShort((short) header.length())
        .put(header.getBytes(StandardCharsets.ISO_8859_1))
        .put(data)
        .array();
  }

  static byte[] doubles(double... values) {
    ByteBuffer bytes = ByteBuffer.allocate(8 * values.length).order(ByteOrder.LITTLE_ENDIAN);
    bytes.asDoubleBuffer().put(values);
    return bytes.array();
  }

  /** Returns the XML of a sheet for comma-separated text. A cell such as @45000 is a date. */
  static String sheetXml(String table) {
    StringBuilder xml = new StringBuilder("<worksheet><sheetData>");
    String[] lines = table.split("\n", -1);
    for (int r = 0; r < lines.length; r++) {
      xml.append("<row r=\"").append(r + 1).append("\">");
      String[] cells = lines[r].split(",", -1);
      for (int c = 0; c < cells.length; c++) {
        String start = "<c r=\"" + (char) ('A' + c) + (r + 1) + "\"";
        if (cells[c].matches("@?-?[\\d.]+")) {
          xml.append(
              start
                  + (cells[c].startsWith("@") ? " s=\"1\"" : "")
                  + "><v>"
                  + cells[c].replace("@", "")
                  + "</v></c>");
        } else if (!cells[c].isEmpty()) {
          xml.append(start + " t=\"inlineStr\"><is><t>" + cells[c] + "</t></is></c>");
        }
      }
      xml.append("</row>");
    }
    return xml + "</sheetData></worksheet>";
  }

  static byte[] xlsx(String sheetXml) throws IOException {
    String types = "application/vnd.openxmlformats-officedocument.spreadsheetml.";
    String relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    Map<String, String> parts =
        new TreeMap<>(
            Map.of(
                "[Content_Types].xml",
                "<Types><Override PartName=\"/xl/workbook.xml\" ContentType=\""
                    + types
                    + "sheet.main+xml\"/>"
                    + "<Override PartName=\"/xl/styles.xml\" ContentType=\""
                    + types
                    + "styles+xml\"/></Types>",
                "xl/workbook.xml",
                "<workbook xmlns:r=\""
                    + relations
                    + "\"><sheets><sheet name=\"Data\" sheetId=\"1\" r:id=\"r1\"/></sheets></workbook>",
                "xl/_rels/workbook.xml.rels",
                "<Relationships><Relationship Id=\"r1\" Target=\"worksheets/sheet1.xml\"/></Relationships>",
                "xl/styles.xml",
                "<styleSheet><cellXfs><xf numFmtId=\"0\"/><xf numFmtId=\"16\"/></cellXfs></styleSheet>",
                "xl/worksheets/sheet1.xml",
                sheetXml));
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, String> part : parts.entrySet()) {
        ZipEntry entry = new ZipEntry(part.getKey());
        entry.setTime(0);
        zip.putNextEntry(entry);
        zip.write(part.getValue().getBytes(StandardCharsets.UTF_8));
      }
    }
    return bytes.toByteArray();
  }
}
