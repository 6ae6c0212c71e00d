package io.widestat.host.internal.methods.path;

import io.widestat.host.internal.design.Hypothesis;
import io.widestat.host.internal.distribution.TailProbability;
import io.widestat.host.internal.methods.Diagnostics;
import io.widestat.host.internal.methods.NullDistribution;
import io.widestat.host.internal.methods.PreparedTest;
import io.widestat.kernels.internal.Statistic;

/** What every test along a path does once it has its path. */
abstract class PathTest implements PreparedTest {
  private final SamplePath path;
  private final Hypothesis hypothesis;

  PathTest(SamplePath path, Hypothesis hypothesis) {
    this.path = path;
    this.hypothesis = hypothesis;
  }

  /** Returns the statistic of the labels or signs in the order of the path. Large values reject. */
  abstract double read(byte[] sequence);

  abstract TailProbability exact(double observed);

  abstract TailProbability asymptotic(double observed);

  @Override
  public Statistic statistic() {
    return path.statistic(this::read);
  }

  @Override
  public TailProbability tail(NullDistribution source, double observed) {
    return source == NullDistribution.EXACT ? exact(observed) : asymptotic(observed);
  }

  @Override
  public void describe(Diagnostics diagnostics) {
    path.describe(hypothesis, diagnostics);
  }
}
