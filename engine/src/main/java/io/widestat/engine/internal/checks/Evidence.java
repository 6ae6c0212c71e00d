package io.widestat.engine.internal.checks;

import io.widestat.engine.internal.study.RawSamples;
import io.widestat.engine.internal.study.Study;
import io.widestat.engine.internal.study.sets.FeatureSets;
import io.widestat.host.internal.analysis.Result;
import io.widestat.host.internal.analysis.Specification;
import io.widestat.host.internal.design.Covariate;
import io.widestat.host.internal.design.Design;
import io.widestat.host.internal.design.Hypothesis;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the checks may look at, after the study has been read and tested.
 *
 * @param sets null for a test of the whole matrix
 */
public record Evidence(
    Specification specification,
    Study study,
    @Nullable FeatureSets sets,
    List<Result> results,
    double backgroundRSquared) {
  Hypothesis hypothesis() {
    return study.hypothesis();
  }

  /** Returns whether groups are compared with no covariates, or only with categorical ones. */
  boolean comparesWithinLevels() {
    return hypothesis().groups() > 1
        && hypothesis().covariates().stream().allMatch(Covariate::categorical);
  }

  /** Returns the strata, crossed with the levels of the covariates if all are categorical. */
  List<int[]> strata() {
    boolean crossed = hypothesis().design() == Design.LINEAR && comparesWithinLevels();
    return (crossed ? hypothesis().withinLevels(false) : hypothesis()).strata();
  }

  @Nullable RawSamples raw() {
    return study.rawSamples();
  }

  /** Returns whether a result counts as a finding: in a screen, by its q-value. */
  boolean significant(Result result) {
    return (sets == null ? result.pValue() : result.adjusted().q()) <= specification.alpha();
  }

  boolean ran(String method) {
    return results.stream().anyMatch(result -> result.method().equals(method));
  }
}
