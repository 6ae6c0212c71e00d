package io.widestat.engine.internal.input.binary;

import io.jhdf.HdfFile;
import io.jhdf.api.Group;
import io.widestat.engine.internal.input.matrix.MatrixFile;
import io.widestat.engine.internal.input.matrix.ReadingHints;
import io.widestat.engine.internal.input.source.ByteSource;
import io.widestat.engine.internal.input.source.Bytes;
import io.widestat.engine.internal.input.source.ReaderMessages;
import io.widestat.engine.internal.input.source.SourceChannel;
import io.widestat.engine.internal.input.text.UnreadFormats;
import io.widestat.host.internal.data.Refusal;
import java.net.URI;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Opens an HDF5 file, and tells by its groups which format it holds. */
public final class Hdf5 {
  /** How every HDF5 file starts. */
  public static final String MAGIC = "\u0089HDF";

  private static final URI UNNAMED = URI.create("data");

  private Hdf5() {}

  /** Opens a matrix, which then owns the source. */
  public static MatrixFile read(ByteSource source, ReadingHints hints, ReaderMessages messages) {
    ReaderMessages.quietLibraries();
    String name = source.name();
    ByteSource content = Bytes.seekableContent(source);
    try {
      SourceChannel channel = new SourceChannel(content);
      return reading(name, () -> read(name, new HdfFile(channel, UNNAMED), hints, messages))
          .closing(content::close);
    } catch (RuntimeException e) {
      content.close();
      throw e;
    }
  }

  /** Runs a step of the library, and turns its failures into refusals. */
  static <T> T reading(String name, Supplier<T> step) {
    try {
      return step.get();
    } catch (RuntimeException | StackOverflowError | OutOfMemoryError e) {
      Throwable cause = e;
      while (!(cause instanceof Refusal) && cause.getCause() != null) {
        cause = cause.getCause();
      }
      if (cause instanceof Refusal refusal) {
        throw refusal;
      }
      // Sizes are checked before each array is read, so the two errors mean damaged structures.
      throw new Refusal(
          name
              + " cannot be read as h5ad or 10x HDF5 ("
              + ReaderMessages.quote(String.valueOf(cause.getMessage()))
              + "); it is damaged or uses a rare part of HDF5, so copy it again, or save it with compression=\"gzip\"",
          e);
    }
  }

  private static RangeMatrix read(
      String name, HdfFile file, ReadingHints hints, ReaderMessages messages) {
    Set<String> parts = file.getChildren().keySet();
    String unread = unreadFormat(parts);
    if (unread != null) {
      throw new Refusal(name + " " + unread);
    }
    if (file.getChild("obs") instanceof Group obs && file.getChild("var") instanceof Group var) {
      return new H5ad(name, file, messages).read(obs, var, hints);
    }
    List<Group> matrices = TenxHdf5.matrices(file);
    if (matrices.isEmpty()) {
      throw new Refusal(
          name
              + " is HDF5 without the X, obs and var of AnnData 0.7 or later, or the matrix of 10x; load it with anndata or scanpy, put the values in X, and save it with write_h5ad");
    }
    return TenxHdf5.read(name, matrices, hints, messages);
  }

  private static @Nullable String unreadFormat(Set<String> parts) {
    if (parts.containsAll(Set.of("observation", "sample"))) {
      return UnreadFormats.BIOM;
    }
    if (parts.containsAll(Set.of("row_attrs", "col_attrs"))) {
      return "is a loom file; convert it with scanpy.read_loom(FILE).write_h5ad(\"data.h5ad\")";
    }
    if (parts.equals(Set.of("0"))) {
      return "is a GCTX file; convert it to GCT with cmapPy's gctx2gct -f FILE";
    }
    if (parts.contains("mod")) {
      return "is a MuData file; save one modality with mudata.read(FILE)[\"rna\"].write_h5ad(\"data.h5ad\")";
    }
    return parts.contains("assays")
        ? "is an h5Seurat file; convert it with SeuratDisk's Convert(FILE, dest = \"h5ad\")"
        : null;
  }
}
