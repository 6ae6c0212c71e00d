package io.widestat.engine.internal.input.parquet;

import io.airlift.compress.Decompressor;
import io.airlift.compress.lz4.Lz4Decompressor;
import io.airlift.compress.snappy.SnappyDecompressor;
import io.airlift.compress.zstd.ZstdDecompressor;
import io.widestat.engine.internal.input.source.ByteSource;
import io.widestat.engine.internal.input.source.Bytes;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.zip.CRC32;
import java.util.zip.GZIPInputStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.DataPage;
import org.apache.parquet.column.page.DataPageV1;
import org.apache.parquet.column.page.DataPageV2;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.Util;
import org.jspecify.annotations.Nullable;

/** The pages of one column in one row group, inflated for Parquet's own decoders. */
final class ColumnPages implements PageReader {
  private final ColumnMetaData column;
  private final Deque<DataPage> pages = new ArrayDeque<>();
  private @Nullable DictionaryPage dictionary;

  ColumnPages(ByteSource source, ColumnMetaData column) throws IOException {
    this.column = column;
    long start = column.getDictionary_page_offset();
    byte[] stored = new byte[Math.toIntExact(column.getTotal_compressed_size())];
    Bytes.read(source, start > 0 ? start : column.getData_page_offset(), stored, stored.length);
    for (InputStream chunk = new ByteArrayInputStream(stored); chunk.available() > 0; ) {
      PageHeader header = Util.readPageHeader(chunk);
      add(header, chunk.readNBytes(header.getCompressed_page_size()));
    }
  }

  private void add(PageHeader header, byte[] page) throws IOException {
    CRC32 checksum = new CRC32();
    checksum.update(page);
    if (header.isSetCrc() && header.getCrc() != (int) checksum.getValue()) {
      throw new IOException("the checksum of a page differs");
    }
    int size = header.getUncompressed_page_size();
    switch (header.getType()) {
      case DICTIONARY_PAGE ->
          dictionary =
              new DictionaryPage(
                  inflate(page, 0, size),
                  header.getDictionary_page_header().getNum_values(),
                  Encoding.PLAIN);
      case DATA_PAGE -> {
        DataPageHeader data = header.getData_page_header();
        pages.add(
            new DataPageV1(
                inflate(page, 0, size),
                data.getNum_values(),
                size,
                null,
                Encoding.RLE,
                Encoding.valueOf(data.getDefinition_level_encoding().name()),
                Encoding.valueOf(data.getEncoding().name())));
      }
      case DATA_PAGE_V2 -> {
        // The marks of the nulls come first, and are never compressed.
        DataPageHeaderV2 data = header.getData_page_header_v2();
        int marks = data.getDefinition_levels_byte_length();
        pages.add(
            DataPageV2.uncompressed(
                data.getNum_rows(),
                data.getNum_nulls(),
                data.getNum_values(),
                BytesInput.empty(),
                BytesInput.from(page, 0, marks),
                Encoding.valueOf(data.getEncoding().name()),
                data.isIs_compressed() && size > marks
                    ? inflate(page, marks, size - marks)
                    : BytesInput.from(page, marks, size - marks),
                null));
      }
      case INDEX_PAGE -> {}
    }
  }

  private BytesInput inflate(byte[] page, int from, int size) throws IOException {
    int length = page.length - from;
    return switch (column.getCodec()) {
      case UNCOMPRESSED -> BytesInput.from(page, from, length);
      case SNAPPY -> inflate(new SnappyDecompressor(), page, from, size);
      case ZSTD -> inflate(new ZstdDecompressor(), page, from, size);
      case LZ4_RAW -> inflate(new Lz4Decompressor(), page, from, size);
      case GZIP -> {
        try (InputStream gzip = new GZIPInputStream(new ByteArrayInputStream(page, from, length))) {
          yield BytesInput.from(gzip.readNBytes(size + 1));
        }
      }
      default -> throw new IOException("the compression " + column.getCodec() + " is not read");
    };
  }

  private static BytesInput inflate(Decompressor codec, byte[] page, int from, int size) {
    byte[] bytes = new byte[size];
    return BytesInput.from(
        bytes, 0, codec.decompress(page, from, page.length - from, bytes, 0, size));
  }

  @Override
  public @Nullable DictionaryPage readDictionaryPage() {
    return dictionary;
  }

  @Override
  public long getTotalValueCount() {
    return column.getNum_values();
  }

  @Override
  public DataPage readPage() {
    return pages.remove();
  }
}
