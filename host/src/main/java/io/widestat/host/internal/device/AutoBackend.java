package io.widestat.host.internal.device;

import io.widestat.kernels.DeviceException;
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
import io.widestat.kernels.internal.gpu.GpuBackend;
import io.widestat.kernels.internal.threads.Workers;
import java.util.List;

/**
 * The backend of {@code --device auto}: the CPU, with a GPU for the operations that gain from one.
 * Whatever the GPU fails to do is done again on the CPU.
 */
final class AutoBackend implements Backend {

  private final Backend cpu;
  private final OffloadPolicy offload;
  private final Workers workers;

  AutoBackend(Backend cpu, OffloadPolicy offload, Workers workers) {
    this.cpu = cpu;
    this.offload = offload;
    this.workers = workers;
  }

  @Override
  public String id() {
    return offload.id();
  }

  @Override
  public Fold fold(int samples, List<PairwiseFunction> functions) {
    return fold(samples, functions, OperationCost.Operation.FOLD);
  }

  private Fold fold(int samples, List<PairwiseFunction> functions, OperationCost.Operation kind) {
    long replay = AutoFold.replayBytes(samples, functions);
    return replay == 0
        ? AutoFold.start(cpu, kind, samples, functions)
        : new AutoFold(cpu, offload, workers, samples, functions, replay, kind);
  }

  @Override
  public Fold accurateFold(int samples, List<PairwiseFunction> functions) {
    return fold(samples, functions, OperationCost.Operation.ACCURATE_FOLD);
  }

  @Override
  public void multiply(Matrix a, boolean transposeA, Matrix b, boolean transposeB, Matrix c) {
    Backend gpu = offload.choose(OperationCost.ofProduct(a, b, c));
    if (gpu != null) {
      try {
        gpu.multiply(a, transposeA, b, transposeB, c);
        offload.succeed();
        return;
      } catch (DeviceException e) {
        offload.fail(e);
      }
    }
    cpu.multiply(a, transposeA, b, transposeB, c);
  }

  @Override
  public BatchEvaluator quadraticForms(List<QuadraticForm> forms) {
    double work =
        forms.isEmpty()
            ? 0
            : OperationCost.formWork(forms.get(0).matrix().rows(), forms.get(0).weights().rows());
    return new AutoEvaluator(
        cpu,
        offload,
        OperationCost.Operation.FORMS,
        work,
        backend -> backend.quadraticForms(forms));
  }

  @Override
  public BatchEvaluator vectorForms(List<VectorForm> forms) {
    double work =
        forms.stream().mapToDouble(form -> form.matrix().values().length).average().orElse(0);
    return new AutoEvaluator(
        cpu, offload, OperationCost.Operation.PRODUCT, work, backend -> backend.vectorForms(forms));
  }

  @Override
  public BatchEvaluator directions(List<DirectionProblem> problems) {
    if (problems.isEmpty() || !GpuBackend.DIRECTIONS.contains(problems.get(0).direction())) {
      return cpu.directions(problems);
    }
    double work =
        OperationCost.fitWork(problems.get(0).space().samples(), problems.get(0).direction());
    return new AutoEvaluator(
        cpu,
        offload,
        OperationCost.Operation.DIRECTIONS,
        work,
        backend -> backend.directions(problems));
  }

  @Override
  public SetCounter setCounter(Slab features) {
    return new AutoSetCounter(offload, features);
  }

  @Override
  public void close() {
    try (cpu) {
      offload.close();
    }
  }
}
