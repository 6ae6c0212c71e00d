package io.widestat.kernels.internal.gpu;

import io.widestat.kernels.internal.Backend;
import io.widestat.kernels.internal.BatchEvaluator;
import io.widestat.kernels.internal.DirectionProblem;
import io.widestat.kernels.internal.Fold;
import io.widestat.kernels.internal.GuardedFold;
import io.widestat.kernels.internal.PairwiseFunction;
import io.widestat.kernels.internal.Precision;
import io.widestat.kernels.internal.QuadraticForm;
import io.widestat.kernels.internal.RefinedForms;
import io.widestat.kernels.internal.SetCounter;
import io.widestat.kernels.internal.SetStatistic;
import io.widestat.kernels.internal.VectorForm;
import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.arrays.Slab;
import java.util.List;
import java.util.Set;

/** The heavy operations, planned for any {@link Accelerator}. */
public final class GpuBackend implements Backend {
  /** The SVM's active-set method takes a different path for each draw, which suits no GPU. */
  public static final Set<DirectionProblem.Direction> DIRECTIONS =
      Set.of(DirectionProblem.Direction.CENTROID, DirectionProblem.Direction.DWD);

  private final DeviceSession session;
  private final Precision precision;
  private final Backend cpu;

  /**
   * Takes over an accelerator.
   *
   * @param limits the accelerator's own, or tighter ones
   * @param cpu takes what no device can run; it is never closed
   */
  public GpuBackend(
      Accelerator accelerator, DeviceLimits limits, Precision precision, Backend cpu) {
    this.session = new DeviceSession(accelerator, limits);
    this.precision = precision;
    this.cpu = cpu;
  }

  @Override
  public String id() {
    return session.accelerator().id();
  }

  @Override
  public Fold fold(int samples, List<PairwiseFunction> functions) {
    return precision == Precision.DOUBLE
        ? accurateFold(samples, functions)
        : DeviceGenotypeFold.of(
            session,
            samples,
            functions,
            (n, all) -> guarded(n, all, Precision.SINGLE, this::doubleFold),
            this::doubleFold);
  }

  @Override
  public Fold accurateFold(int samples, List<PairwiseFunction> functions) {
    return DeviceGenotypeFold.of(session, samples, functions, this::doubleFold, this::doubleFold);
  }

  private Fold doubleFold(int samples, List<PairwiseFunction> functions) {
    return guarded(samples, functions, Precision.DOUBLE, cpu::accurateFold);
  }

  private Fold guarded(
      int samples, List<PairwiseFunction> functions, Precision terms, Fold.Starter fallback) {
    return GuardedFold.of(
        samples,
        functions,
        terms,
        (n, suited) -> new DeviceFold(session, n, suited, terms),
        fallback);
  }

  @Override
  public void multiply(Matrix a, boolean transposeA, Matrix b, boolean transposeB, Matrix c) {
    PanelProduct.multiply(session, a, transposeA, b, transposeB, c);
  }

  @Override
  public BatchEvaluator quadraticForms(List<QuadraticForm> forms) {
    if (forms.isEmpty()) {
      return cpu.quadraticForms(forms);
    }
    if (precision == Precision.DOUBLE) {
      return new DeviceForms(session, forms, precision);
    }
    CentredForms coarse = new CentredForms(session, forms);
    return new RefinedForms(
        forms, coarse.bounds(), coarse, () -> new DeviceForms(session, forms, Precision.DOUBLE));
  }

  @Override
  public BatchEvaluator vectorForms(List<VectorForm> forms) {
    return forms.isEmpty() ? cpu.vectorForms(forms) : new DeviceVectorForms(session, forms);
  }

  @Override
  public boolean supports(DirectionProblem.Direction direction) {
    return DIRECTIONS.contains(direction);
  }

  @Override
  public BatchEvaluator directions(List<DirectionProblem> problems) {
    return problems.isEmpty()
            || !supports(problems.get(0).direction())
            || !DeviceDirections.suits(problems)
        ? cpu.directions(problems)
        : new DeviceDirections(session, problems, cpu);
  }

  /** Returns whether a GPU can build a statistic for a set from its members. */
  public static boolean counts(SetStatistic statistic) {
    return DeviceSetCounter.builds(statistic);
  }

  @Override
  public SetCounter setCounter(Slab features) {
    return new DeviceSetCounter(session, features, precision);
  }

  @Override
  public void close() {
    session.accelerator().close();
  }
}
