package io.widestat.engine.internal.input.text;

import io.widestat.engine.internal.input.source.ByteSource;
import io.widestat.engine.internal.input.source.Bytes;
import io.widestat.engine.internal.input.source.InputLimits;
import io.widestat.engine.internal.input.source.Pipe;
import io.widestat.engine.internal.input.source.ReaderMessages;
import io.widestat.engine.internal.input.source.SourceChannel;
import io.widestat.host.internal.data.Memory;
import io.widestat.host.internal.data.Refusal;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipException;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/** Turns the first sheet of an xlsx file into tab-separated text with the same row numbers. */
final class Workbook {
  /** Stands for a line break in a cell, so that a row stays one line. XML cannot hold it. */
  static final char LINE_BREAK = 0x0b;

  private static final int EXCEL_ROWS = 1 << 20;

  private static final Pattern DATE =
      Pattern.compile(
          "(\"[^\"]*\"|\\[[^]]*]|[\\\\_*].|[^\"\\[\\\\_*dmy])*+[dmy]", Pattern.CASE_INSENSITIVE);

  private Workbook() {}

  static ByteSource asText(ByteSource stored, ReaderMessages messages) {
    String name = stored.name();
    try (ByteSource zip = Bytes.seekableContent(stored)) {
      checkArchive(name, new SourceChannel(zip));
      try (ReadableWorkbook book =
          new ReadableWorkbook(Bytes.stream(zip, 0), new ReadingOptions(true, true))) {
        return new Pipe(name, new ByteArrayInputStream(firstSheet(name, book, messages)));
      }
    } catch (Refusal | UncheckedIOException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      throw new Refusal(
          name
              + " cannot be read as an xlsx workbook ("
              + ReaderMessages.quote(String.valueOf(e.getMessage()))
              + "); save it again, or save the sheet as CSV",
          e);
    }
  }

  /**
   * Inflates the parts, since the sizes that an archive declares may be false, and the library
   * verifies no checksum.
   */
  private static void checkArchive(String name, SourceChannel archive) throws IOException {
    try (ZipFile zip = ZipFile.builder().setSeekableByteChannel(archive).get()) {
      if (name.endsWith(".qza")) {
        throw new Refusal(
            name
                + " is a QIIME 2 artifact; unpack it with qiime tools export, and convert the BIOM table with biom convert --to-tsv");
      }
      if (zip.getEntry("[Content_Types].xml") == null) {
        throw new Refusal(
            name + " is a zip archive but no xlsx workbook; unpack it, or save it as xlsx or CSV");
      }
      long stored = archive.size();
      Memory.require(2.0 * stored, "reading " + name);
      long expanded = 0;
      byte[] chunk = new byte[1 << 16];
      for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
        long before = expanded;
        try (CheckedInputStream part =
            new CheckedInputStream(zip.getInputStream(entry), new CRC32())) {
          for (int count; (count = part.read(chunk)) >= 0; ) {
            expanded += count;
            InputLimits.checkExpansion(name, stored, expanded);
          }
          if (part.getChecksum().getValue() != entry.getCrc()) {
            throw new ZipException("it is damaged: a checksum differs");
          }
        }
        if (!entry.getName().contains("worksheets/")) {
          Memory.require(3.0 * (expanded - before), "reading " + name);
        }
      }
    }
  }

  private static byte[] firstSheet(String name, ReadableWorkbook book, ReaderMessages messages)
      throws IOException {
    List<Sheet> sheets =
        book.getSheets()
            .filter(
                sheet ->
                    sheet.getVisibility() != SheetVisibility.HIDDEN
                        && sheet.getVisibility() != SheetVisibility.VERY_HIDDEN)
            .toList();
    // A cover sheet may come before the table.
    List<Sheet> filled = new ArrayList<>();
    Sheet chosen = null;
    for (Sheet sheet : sheets) {
      if (hasRows(sheet, 1, 1)) {
        filled.add(sheet);
        chosen = chosen == null && hasRows(sheet, 2, 2) ? sheet : chosen;
      }
    }
    if (filled.isEmpty()) {
      throw new Refusal(
          name + " has no visible sheet with anything in it; check that it is the right file");
    }
    chosen = chosen == null ? filled.get(0) : chosen;
    filled.remove(chosen);
    if (!filled.isEmpty()) {
      messages.warn(
          name
              + ": only the sheet "
              + ReaderMessages.quote(chosen.getName())
              + " is read, not "
              + ReaderMessages.some(filled.stream().map(Sheet::getName).toList())
              + "; move another to the front to read that");
    }
    return text(name, chosen);
  }

  /** Returns whether a sheet has so many rows with at least so many cells in use. */
  private static boolean hasRows(Sheet sheet, int count, int cells) throws IOException {
    try (var rows = sheet.openStream()) {
      return rows.filter(
                  row ->
                      row.stream().filter(cell -> cell != null && !cell.getText().isEmpty()).count()
                          >= cells)
              .limit(count)
              .count()
          == count;
    }
  }

  private static byte[] text(String name, Sheet sheet) throws IOException {
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    int line = 1;
    try (var rows = sheet.openStream()) {
      for (var iterator = rows.iterator(); iterator.hasNext(); ) {
        var row = iterator.next();
        StringJoiner cells = new StringJoiner("\t");
        for (Cell cell : row) {
          cells.add(cell == null ? "" : text(name, cell));
        }
        if (!cells.toString().isBlank()) {
          for (int number = Math.min(row.getRowNum(), EXCEL_ROWS); line < number; line++) {
            text.write('\n');
          }
          text.write((cells + "\n").getBytes(StandardCharsets.UTF_8));
          line++;
          Memory.require(4.0 * text.size(), "reading " + name);
        }
      }
    }
    return text.toByteArray();
  }

  private static String text(String name, Cell cell) {
    Object value = cell.getValue();
    String raw = cell.getRawValue();
    if (cell.getType() == CellType.FORMULA
        && (raw == null || (raw.isEmpty() && !(value instanceof String)))) {
      throw new Refusal(
          name
              + ", cell "
              + cell.getAddress()
              + ": the formula has no stored result; open the workbook in a spreadsheet and save it");
    }
    if (value instanceof BigDecimal number) {
      if (isDate(cell.getDataFormatString())) {
        return LocalDate.of(1899, 12, 30).plusDays((long) number.doubleValue()).toString();
      }
      String digits = number.toString();
      return digits.endsWith(".0") ? digits.substring(0, digits.length() - 2) : digits;
    }
    String text = value != null ? value.toString() : raw == null ? "" : raw;
    text =
        text.replace('\t', ' ').replace("\r\n", "\n").replace('\r', '\n').replace('\n', LINE_BREAK);
    return text.indexOf('"') < 0 ? text : '"' + text.replace("\"", "\"\"") + '"';
  }

  /** Returns whether a number format has a day, month or year outside its literal parts. */
  private static boolean isDate(@Nullable String format) {
    return format != null && DATE.matcher(format).lookingAt();
  }
}
