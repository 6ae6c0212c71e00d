package io.widestat.host.internal.device;

import io.widestat.kernels.internal.Backend;
import io.widestat.kernels.internal.BatchEvaluator;
import io.widestat.kernels.internal.DirectionProblem;
import io.widestat.kernels.internal.Fold;
import io.widestat.kernels.internal.PairwiseFunction;
import io.widestat.kernels.internal.QuadraticForm;
import io.widestat.kernels.internal.SetCounter;
import io.widestat.kernels.internal.VectorForm;
import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.arrays.Slab;
import java.util.List;

/**
 * The backend of a named GPU. It keeps back only the products that one thread finishes before a
 * launch would: an iteration such as the flip-flop makes many for each draw, and on the GPU each
 * would allocate, copy and wait, one thread at a time.
 */
final class ForcedBackend implements Backend {
  private final OffloadCostModel oneThread = OffloadCostModel.of(1);
  private final Backend gpu;
  private final Backend cpu;

  ForcedBackend(Backend gpu, Backend cpu) {
    this.gpu = gpu;
    this.cpu = cpu;
  }

  /** Returns the backend that keeps nothing back, for checking a device at any size. */
  static Backend device(Backend backend) {
    return backend instanceof ForcedBackend forced ? forced.gpu : backend;
  }

  @Override
  public String id() {
    return gpu.id();
  }

  @Override
  public Fold fold(int samples, List<PairwiseFunction> functions) {
    return gpu.fold(samples, functions);
  }

  @Override
  public Fold accurateFold(int samples, List<PairwiseFunction> functions) {
    return gpu.accurateFold(samples, functions);
  }

  @Override
  public void multiply(Matrix a, boolean transposeA, Matrix b, boolean transposeB, Matrix c) {
    boolean large = oneThread.gains(OperationCost.ofProduct(a, b, c));
    (large ? gpu : cpu).multiply(a, transposeA, b, transposeB, c);
  }

  @Override
  public BatchEvaluator quadraticForms(List<QuadraticForm> forms) {
    return gpu.quadraticForms(forms);
  }

  @Override
  public BatchEvaluator vectorForms(List<VectorForm> forms) {
    return gpu.vectorForms(forms);
  }

  @Override
  public boolean supports(DirectionProblem.Direction direction) {
    return gpu.supports(direction);
  }

  @Override
  public BatchEvaluator directions(List<DirectionProblem> problems) {
    return gpu.directions(problems);
  }

  @Override
  public SetCounter setCounter(Slab features) {
    return gpu.setCounter(features);
  }

  @Override
  public void close() {
    gpu.close();
  }
}
