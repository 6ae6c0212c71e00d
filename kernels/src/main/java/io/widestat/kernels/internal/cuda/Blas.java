package io.widestat.kernels.internal.cuda;

import io.widestat.kernels.DeviceException;
import io.widestat.kernels.internal.PairwiseFunction;
import io.widestat.kernels.internal.Precision;
import io.widestat.kernels.internal.gpu.MemoryLayout;
import io.widestat.kernels.internal.gpu.Program;
import io.widestat.kernels.internal.gpu.Region;
import io.widestat.kernels.internal.gpu.TileSums;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import jcuda.Pointer;
import jcuda.jcublas.JCublas2;
import jcuda.jcublas.cublasFillMode;
import jcuda.jcublas.cublasHandle;
import jcuda.jcublas.cublasOperation;
import jcuda.jcublas.cublasStatus;
import jcuda.runtime.cudaStream_t;
import org.jspecify.annotations.Nullable;

/**
 * Products through cuBLAS, on the stream of the launches. cuBLAS stores matrices by columns, so it
 * sees each of our row-major matrices as its transpose.
 *
 * <p>Each stream has a handle to itself: cuBLAS does not promise reproducible results to streams
 * that share one. Destroying a handle waits for the whole card, so handles are used again.
 */
final class Blas {
  private final CudaContext context;
  private final Map<CudaWorkspace, cublasHandle> lent = new ConcurrentHashMap<>();
  private final Queue<cublasHandle> idle = new ConcurrentLinkedQueue<>();

  private Blas(CudaContext context) {
    this.context = context;
  }

  /**
   * Returns null if cuBLAS cannot start, or rejects a trial of its two routines: a version can
   * start on a card for which it has no code.
   */
  static @Nullable Blas open(CudaAccelerator device) {
    Blas blas = new Blas(device.context());
    MemoryLayout layout = new MemoryLayout(new Program("sums", Precision.DOUBLE));
    TileSums.Operand in = new TileSums.Operand(layout.add(1, Double.BYTES), 1, false);
    Region out = layout.add(1, Double.BYTES);
    try (CudaWorkspace trial = (CudaWorkspace) device.allocate(layout, null)) {
      trial.clear(in.values(), Double.BYTES);
      for (boolean triangle : new boolean[] {false, true}) {
        TileSums.Rows rows = new TileSums.Rows(0, 0, 1, triangle);
        blas.multiply(
            trial, new TileSums(PairwiseFunction.gram(), in, in, 1, rows, 1, out, false, out, 1));
      }
      trial.finish();
      return blas;
    } catch (DeviceException e) {
      // If it is the card that has failed, our own kernel will report that.
      return null;
    }
  }

  /** Lends a handle until the workspace closes, by when its stream has run dry. */
  private cublasHandle lend(CudaWorkspace workspace) {
    cublasHandle handle = Objects.requireNonNullElseGet(idle.poll(), this::create);
    check(JCublas2.cublasSetStream(handle, new cudaStream_t(workspace.stream())));
    workspace.onClose(
        () -> {
          JCublas2.cublasSetStream(handle, new cudaStream_t());
          idle.add(lent.remove(workspace));
        });
    return handle;
  }

  private cublasHandle create() {
    cublasHandle handle = new cublasHandle();
    check(JCublas2.cublasCreate(handle));
    context.scope().onClose(() -> JCublas2.cublasDestroy(handle));
    return handle;
  }

  /** Queues a rectangle as C' = op(B)' op(A)' and, for a fold, the triangle on the diagonal. */
  void multiply(CudaWorkspace workspace, TileSums sums) {
    context.enter();
    cublasHandle handle = lent.computeIfAbsent(workspace, this::lend);
    TileSums.Operand a = sums.left();
    TileSums.Operand b = sums.right();
    int from = sums.rows().from();
    int rows = sums.rows().to() - from;
    Pointer own =
        workspace.pointer(
            a.values().plus((long) from * (a.transposed() ? a.stride() : 1) * Double.BYTES));
    Region out =
        sums.out().plus((long) (from - sums.rows().origin()) * sums.columns() * Double.BYTES);
    Pointer beta = scalar(sums.accumulate() ? 1 : 0);
    // With too few tiles to fill the card, twice the arithmetic matters less than a routine that
    // is tuned for long, thin products.
    int columns =
        !sums.rows().triangle() ? sums.columns() : sums.splits() > 1 ? sums.rows().to() : from;
    if (columns > 0) {
      check(
          JCublas2.cublasDgemm(
              handle,
              operation(b.transposed()),
              operation(!a.transposed()),
              columns,
              rows,
              sums.terms(),
              scalar(1),
              workspace.pointer(b.values()),
              b.stride(),
              own,
              a.stride(),
              beta,
              workspace.pointer(out),
              sums.columns()));
    }
    if (columns == from) {
      check(
          JCublas2.cublasDsyrk(
              handle,
              cublasFillMode.CUBLAS_FILL_MODE_UPPER,
              operation(false),
              rows,
              sums.terms(),
              scalar(1),
              own,
              a.stride(),
              beta,
              workspace.pointer(out.plus((long) from * Double.BYTES)),
              sums.columns()));
    }
  }

  private static int operation(boolean transposed) {
    return transposed ? cublasOperation.CUBLAS_OP_T : cublasOperation.CUBLAS_OP_N;
  }

  private static Pointer scalar(double value) {
    return Pointer.to(new double[] {value});
  }

  private void check(int status) {
    if (status != cublasStatus.CUBLAS_STATUS_SUCCESS) {
      throw new DeviceException(
          context.id() + " failed in cuBLAS (" + cublasStatus.stringFor(status) + ")");
    }
  }
}
