package io.widestat.engine.internal.input.source;

import io.widestat.host.internal.data.Refusal;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.apache.commons.compress.compressors.gzip.GzipParameters;
import org.apache.commons.io.input.ProxyInputStream;

/**
 * The content of a gzip file of any number of members, as bgzip and cat make them. The JDK's stream
 * would take a damaged header of a later member for the end of the file.
 */
final class Gunzip extends ProxyInputStream {
  private final String name;
  private final GzipCompressorInputStream members;

  private Gunzip(String name, GzipCompressorInputStream members) {
    super(members);
    this.name = name;
    this.members = members;
  }

  static InputStream of(ByteSource source) {
    try {
      return new Gunzip(
          source.name(),
          GzipCompressorInputStream.builder()
              .setDecompressConcatenated(true)
              .setInputStream(new BufferedInputStream(Bytes.stream(source, 0), 1 << 16))
              .get());
    } catch (IOException e) {
      throw damaged(source.name(), e);
    }
  }

  @Override
  protected void afterRead(int count) {
    InputLimits.checkExpansion(name, members.getCompressedCount(), members.getBytesRead());
    // bgzip ends a file with an empty block, and nothing else shows that whole blocks are gone.
    GzipParameters last = members.getMetaData();
    if (count < 0
        && last.getTrailerISize() != 0
        && last.getExtraField() != null
        && last.getExtraField().findFirstSubField("BC") != null) {
      throw new Refusal(
          name
              + " is cut short: it lacks the block with which bgzip ends a file; copy or download it again");
    }
  }

  @Override
  protected void handleIOException(IOException e) {
    throw damaged(name, e);
  }

  private static Refusal damaged(String name, IOException cause) {
    return cause instanceof EOFException
        ? Bytes.unreadable(name, cause)
        : new Refusal(
            name + " is damaged (" + cause.getMessage() + "); copy or download it again", cause);
  }
}
