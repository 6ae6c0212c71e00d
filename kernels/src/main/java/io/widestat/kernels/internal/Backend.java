package io.widestat.kernels.internal;

import io.widestat.kernels.internal.arrays.Slab;
import io.widestat.kernels.internal.linalg.Multiplier;
import java.util.List;

/**
 * The heavy operations, on one device. Thread-safe. A device that fails throws {@link
 * io.widestat.kernels.DeviceException}.
 */
public interface Backend extends Multiplier, AutoCloseable {
  /** Returns the name that {@code --device} knows this backend by: cpu, cuda:0, opencl:1. */
  String id();

  /** Starts one pass over the features, which builds all the given matrices. */
  Fold fold(int samples, List<PairwiseFunction> functions);

  /**
   * Starts a pass in double precision, whatever the backend's, as a test needs: a rounded matrix
   * breaks ties, and only the accurate one could decide the draws that it leaves in doubt.
   */
  default Fold accurateFold(int samples, List<PairwiseFunction> functions) {
    return fold(samples, functions);
  }

  /**
   * Loads forms with the same numbers of samples and labels. At full accuracy a value is within
   * 1e-13 of its form's magnitude.
   */
  BatchEvaluator quadraticForms(List<QuadraticForm> forms);

  /**
   * Loads forms in real vectors, with the same number of samples. A value is within 1e-13 of its
   * form's magnitude for each vector.
   */
  default BatchEvaluator vectorForms(List<VectorForm> forms) {
    return new StackedVectorForms(forms, this);
  }

  /** Returns whether this device fits a direction itself, and does not leave it to the CPU. */
  default boolean supports(DirectionProblem.Direction direction) {
    return true;
  }

  /** Loads problems with the same number of samples, direction and reduction. */
  BatchEvaluator directions(List<DirectionProblem> problems);

  /**
   * Returns what tests sets of these features by their members. It loads nothing until it is used.
   */
  default SetCounter setCounter(Slab features) {
    return SetCounter.NONE;
  }

  @Override
  default void close() {}
}
