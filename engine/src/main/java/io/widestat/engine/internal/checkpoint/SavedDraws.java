package io.widestat.engine.internal.checkpoint;

import io.widestat.kernels.internal.BatchSource;
import io.widestat.kernels.internal.DrawStore;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;

/** Keeps the values of a test's batches in a checkpoint, and gives them back on the next run. */
public final class SavedDraws implements BatchSource, AutoCloseable {
  private record Key(String method, long first, int count) {}

  private final Checkpoint checkpoint;
  private final BatchSource source;
  private PartialDraws partial;
  private final Map<Key, Integer> saved = new HashMap<>();

  public SavedDraws(Checkpoint checkpoint, BatchSource source) {
    this.checkpoint = checkpoint;
    this.source = source;
    partial = checkpoint.partial();
    for (int i = 0; i < checkpoint.log().records(); i++) {
      saved.put(key(new RecordReader(checkpoint.log().record(i))), i);
    }
  }

  private static Key key(RecordReader in) {
    return new Key(in.text(), in.whole(), in.count());
  }

  @Override
  public double[] values(String method, Batch batch, Supplier<double[]> local) {
    Key key = new Key(method, batch.first(), batch.count());
    Integer index = saved.get(key);
    if (index != null) {
      RecordReader in = new RecordReader(checkpoint.log().record(index));
      key(in);
      return in.numbers();
    }
    double[] values = source.values(method, batch, local);
    // A job that a GPU fails is counted again from its start, and then finds this batch.
    saved.put(key, checkpoint.log().records());
    checkpoint
        .log()
        .append(
            new RecordWriter()
                .text(method)
                .whole(batch.first())
                .count(batch.count())
                .numbers(values)
                .bytes());
    partial.delete();
    partial = checkpoint.partial();
    return values;
  }

  @Override
  public DrawStore store() {
    return partial;
  }

  @Override
  public void close() {
    partial.close();
  }
}
