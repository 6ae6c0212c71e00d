package io.widestat.engine.internal.input.source;

import io.widestat.host.internal.data.Refusal;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.ZipException;
import org.apache.commons.compress.compressors.gzip.ExtraField;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.apache.commons.compress.compressors.gzip.GzipParameters;
import org.jspecify.annotations.Nullable;

/**
 * The content of a gzip file of any number of members, as bgzip and cat make them. The JDK's stream
 * would take a damaged header of a later member for the end of the file.
 */
final class Gunzip extends InputStream {
  private final ByteSource source;
  private @Nullable GzipCompressorInputStream members;

  Gunzip(ByteSource source) {
    this.source = source;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    try {
      if (members == null) {
        members =
            GzipCompressorInputStream.builder()
                .setDecompressConcatenated(true)
                .setInputStream(new BufferedInputStream(Bytes.stream(source, 0), 1 << 16))
                .get();
      }
      int count = members.read(into, offset, length);
      InputLimits.checkExpansion(
          source.name(), members.getCompressedCount(), members.getBytesRead());
      if (count < 0) {
        checkLast(members.getMetaData());
      }
      return count;
    } catch (EOFException e) {
      throw e;
    } catch (IOException e) {
      throw new ZipException(e.getMessage());
    }
  }

  /** bgzip ends a file with an empty block, and nothing else shows that whole blocks are gone. */
  private void checkLast(GzipParameters member) {
    ExtraField extra = member.getExtraField();
    if (extra != null && extra.findFirstSubField("BC") != null && member.getTrailerISize() != 0) {
      throw new Refusal(
          source.name()
              + " is cut short: it lacks the block with which bgzip ends a file; copy or download it again");
    }
  }

  @Override
  public void close() throws IOException {
    if (members != null) {
      members.close();
    }
  }
}
