package io.widestat.engine.internal.input;

import io.widestat.engine.internal.input.genotypes.Plink;
import io.widestat.engine.internal.input.genotypes.Regions;
import io.widestat.engine.internal.input.genotypes.Vcf;
import io.widestat.engine.internal.input.sets.SetFile;
import io.widestat.engine.internal.input.source.ByteSource;
import io.widestat.engine.internal.input.source.Bytes;
import io.widestat.engine.internal.input.source.ReaderMessages;
import io.widestat.engine.internal.input.text.NumberParser;
import io.widestat.engine.internal.input.text.TextFile;
import io.widestat.host.internal.data.Refusal;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import org.jspecify.annotations.Nullable;

/** A file of sets that is read on a thread of its own, while the data file is opened and read. */
public final class PendingSets {
  private record Contents(SetFile file, @Nullable Regions regions) {}

  private final FutureTask<Contents> reading;
  private @Nullable Set<String> keys;

  public PendingSets(ByteSource source) {
    reading = new FutureTask<>(() -> read(source));
    Thread thread = new Thread(reading, "widestat-sets");
    thread.setDaemon(true);
    thread.start();
  }

  private static Contents read(ByteSource source) {
    if (Bytes.start(source).startsWith(Plink.MAGIC)) {
      source.close();
      throw new Refusal(
          source.name()
              + " holds PLINK genotypes, not regions; name it first, and a BED file of text after {@option sets}");
    }
    TextFile file = TextFile.of(source, new ReaderMessages());
    if (Vcf.recognises(file)) {
      file.close();
      throw new Refusal(
          source.name() + " holds genotypes, not sets; name it before {@option sets}");
    }
    Regions regions = Regions.recognises(file) ? Regions.read(file) : null;
    return new Contents(regions == null ? SetFile.read(file) : regions.sets(), regions);
  }

  public SetFile file() {
    return contents().file();
  }

  /** Returns the regions that the sets are, or null if they list ids. */
  public @Nullable Regions regions() {
    return contents().regions();
  }

  private Contents contents() {
    try {
      return reading.get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("the reading was interrupted");
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
    }
  }

  /** Returns whether some set has this id or a part of it, perhaps in another spelling. */
  public boolean mentions(String id) {
    if (keys == null) {
      keys = new HashSet<>();
      for (String member : file().members()) {
        keys.add(key(member));
      }
      for (String alias : file().aliases().values()) {
        keys.add(key(alias));
      }
    }
    if (keys.contains(key(id))) {
      return true;
    }
    for (String part : CompoundIds.parts(id)) {
      if (keys.contains(key(part))) {
        return true;
      }
    }
    return false;
  }

  /** Returns an id in upper case, without the version that may follow an Ensembl id. */
  public static String key(String id) {
    int dot = id.startsWith("ENS") ? id.indexOf('.') : -1;
    boolean versioned = dot > 10 && NumberParser.isWhole(id.substring(dot + 1));
    return (versioned ? id.substring(0, dot) : id).toUpperCase(Locale.ROOT);
  }
}
