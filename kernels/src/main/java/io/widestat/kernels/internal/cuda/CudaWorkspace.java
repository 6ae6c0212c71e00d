package io.widestat.kernels.internal.cuda;

import io.widestat.kernels.internal.Precision;
import io.widestat.kernels.internal.gpu.MemoryLayout;
import io.widestat.kernels.internal.gpu.Program;
import io.widestat.kernels.internal.gpu.Region;
import io.widestat.kernels.internal.gpu.TileSums;
import io.widestat.kernels.internal.gpu.Workspace;
import java.util.ArrayList;
import java.util.List;
import jcuda.Pointer;
import jcuda.driver.CUevent;
import jcuda.driver.CUstream;
import jcuda.driver.JCudaDriver;

/**
 * A workspace with a stream of its own, so that jobs overlap and none waits for another's launches.
 */
final class CudaWorkspace extends Workspace {
  private final CudaAccelerator device;
  private final CudaContext context;
  private final Program program;
  private final CudaContext.Scope scope;
  private final List<CudaContext.Buffer> arrays = new ArrayList<>();
  private final CUstream work;
  private final CUstream copies;
  private final CUevent reached;

  /** The launches before the last copy ahead, which the next one must wait for. */
  private final CUevent earlier;

  CudaWorkspace(CudaAccelerator device, CudaContext.Scope scope, MemoryLayout layout) {
    this.device = device;
    this.scope = scope;
    context = device.context();
    program = layout.program();
    work = scope.stream();
    copies = scope.stream();
    reached = scope.event();
    earlier = scope.event();
    layout.sizes().forEach(bytes -> arrays.add(scope.allocate(bytes)));
  }

  CUstream stream() {
    return work;
  }

  void onClose(Runnable release) {
    scope.onClose(release);
  }

  Pointer pointer(Region region) {
    return arrays.get(region.index()).withByteOffset(region.offset());
  }

  @Override
  public void launch(String kernel, long blocks, Object... arguments) {
    long[] words = new long[arguments.length];
    for (int i = 0; i < words.length; i++) {
      if (arguments[i] instanceof Region region) {
        words[i] = arrays.get(region.index()).address() + region.offset();
      } else {
        words[i] =
            arguments[i] instanceof CudaWorkspace other
                ? other.arrays.get(0).address()
                : bits(arguments[i]);
      }
    }
    context.launch(program, kernel, blocks, work, words);
  }

  @Override
  public void clear(Region region, long bytes) {
    context.enter();
    context.check(
        JCudaDriver.cuMemsetD8Async(
            arrays.get(region.index()).withByteOffset(region.offset()), (byte) 0, bytes, work),
        "clearing a buffer");
  }

  @Override
  protected void upload(Region to, long bytes, boolean ahead, Mover mover) {
    if (ahead) {
      context.await(earlier, copies);
      context.record(earlier, work);
    }
    device
        .transfers()
        .upload(arrays.get(to.index()), to.offset(), bytes, ahead ? copies : work, mover);
    if (ahead) {
      context.record(reached, copies);
      context.await(reached, work);
    }
  }

  @Override
  protected void download(Region from, long bytes, Mover mover) {
    // Waiting first keeps the staging memory free for other threads.
    finish();
    device.transfers().download(arrays.get(from.index()), from.offset(), bytes, work, mover);
  }

  @Override
  public void finish() {
    context.record(reached, work);
    context.check(JCudaDriver.cuEventSynchronize(reached), "computing");
  }

  /** cuBLAS has no single-precision product that sums into doubles. */
  @Override
  protected boolean multiply(TileSums sums) {
    long multiplications =
        (long) (sums.rows().to() - sums.rows().from()) * sums.columns() * sums.terms();
    Blas blas = program.precision() == Precision.DOUBLE ? device.blas(multiplications) : null;
    if (blas != null) {
      blas.multiply(this, sums);
    }
    return blas != null;
  }

  @Override
  public void close() {
    scope.close();
  }
}
