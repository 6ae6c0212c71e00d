package io.widestat.engine.internal.checkpoint;

import io.widestat.engine.internal.result.BlockResults;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the finished blocks of a screen in a checkpoint, and gives them back on the next run.
 *
 * <p>Family-wise p-values need each draw's smallest count over all the sets. That is one running
 * minimum, in the state, so the checkpoint does not grow with sets × draws. A minimum that lacks
 * some sets gives p-values that are too small, so the state lists its sets and names its run.
 */
public record SavedBlocks(Checkpoint checkpoint) {
  /**
   * Hands over the blocks that can be trusted.
   *
   * @param blocks how many the screen has
   */
  public void restore(int blocks, Consumer<BlockResults> sink) {
    BlockResults state = state(blocks);
    if (state != null) {
      sink.accept(state);
    }
    for (int i = 0; i < checkpoint.log().records(); i++) {
      BlockResults block = BlockCodec.decode(checkpoint.log().record(i));
      boolean covered =
          state != null
              && (state.ranks().isEmpty()
                  || state.ranks().keySet().containsAll(block.ranks().keySet()));
      if (covered || block.ranks().isEmpty()) {
        sink.accept(block);
      }
    }
  }

  /** Release 0.1 listed no sets, so its state is sure to be whole only if there is one block. */
  private @Nullable BlockResults state(int blocks) {
    byte[] record = checkpoint.state();
    if (record == null) {
      return null;
    }
    BlockResults state = BlockCodec.decode(record);
    byte[] identity = identity();
    int start = Math.max(0, record.length - identity.length);
    boolean own = Arrays.equals(record, start, record.length, identity, 0, identity.length);
    return own || (state.ranks().isEmpty() && blocks == 1) ? state : null;
  }

  private byte[] identity() {
    return new RecordWriter().text(checkpoint.identity()).bytes();
  }

  /**
   * Saves a block. The state goes first: taking a block's minimum twice is harmless.
   *
   * @param all every block so far, with this one
   */
  public void save(BlockResults block, BlockResults all) {
    if (!block.ranks().isEmpty()) {
      byte[] state = BlockCodec.encode(new BlockResults(Map.of(), all.ranks(), all.smallest()));
      byte[] identity = identity();
      checkpoint.replaceState(
          ByteBuffer.allocate(state.length + identity.length).put(state).put(identity).array());
    }
    checkpoint
        .log()
        .append(BlockCodec.encode(new BlockResults(block.results(), block.ranks(), Map.of())));
  }
}
