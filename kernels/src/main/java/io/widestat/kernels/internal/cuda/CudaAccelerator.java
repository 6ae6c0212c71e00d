package io.widestat.kernels.internal.cuda;

import io.widestat.kernels.internal.gpu.Accelerator;
import io.widestat.kernels.internal.gpu.DeviceLimits;
import io.widestat.kernels.internal.gpu.MemoryLayout;
import io.widestat.kernels.internal.gpu.Workspace;
import org.jspecify.annotations.Nullable;

/** One open CUDA device. */
final class CudaAccelerator implements Accelerator {
  /** Two blocks fit a multiprocessor; two such waves even out their finishing times. */
  private static final int BLOCKS_PER_MULTIPROCESSOR = 4;

  private static final int LAUNCHES_PER_SECOND = 20;

  private final CudaContext context;
  private final Transfers transfers;
  private final DeviceLimits limits;
  private long cublasWork;
  private @Nullable Blas blas;

  private CudaAccelerator(CudaContext context, CudaDeviceProperties card, long cublasWork) {
    this.context = context;
    this.cublasWork = cublasWork;

    transfers = new Transfers(context);
    // The rest is for cuBLAS, the driver's rounding of allocations, and the desktop.
    long memory = context.freeMemory() / 4 * 3;
    limits =
        new DeviceLimits(
            memory,
            memory,
            BLOCKS_PER_MULTIPROCESSOR * card.multiprocessors(),
            card.operations() / LAUNCHES_PER_SECOND);
  }

  static Accelerator open(CudaDeviceProperties card, long cublasWork) {
    CudaContext context = new CudaContext(card);
    try {
      return new CudaAccelerator(context, card, cublasWork);
    } catch (RuntimeException e) {
      context.close();
      throw e;
    }
  }

  @Override
  public String id() {
    return context.id();
  }

  @Override
  public DeviceLimits limits() {
    return limits;
  }

  @Override
  public Workspace allocate(MemoryLayout layout, @Nullable Workspace beside) {
    return context.build(scope -> new CudaWorkspace(this, scope, layout));
  }

  CudaContext context() {
    return context;
  }

  Transfers transfers() {
    return transfers;
  }

  /** Returns cuBLAS if it is installed and so many multiplications are worth it, else null. */
  synchronized @Nullable Blas blas(long multiplications) {
    if (multiplications < cublasWork) {
      return null;
    }
    if (blas == null) {
      blas = Natives.Blas.LOADED ? Blas.open(this) : null;
      cublasWork = blas == null ? Long.MAX_VALUE : cublasWork;
    }
    return blas;
  }

  @Override
  public void close() {
    context.close();
  }
}
