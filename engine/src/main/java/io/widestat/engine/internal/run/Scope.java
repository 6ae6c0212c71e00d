package io.widestat.engine.internal.run;

import io.widestat.engine.internal.result.Outcome;
import io.widestat.engine.internal.study.Study;
import io.widestat.host.internal.analysis.Plan;
import java.util.List;

/** The features to which a plan is applied: the whole matrix, or each of many sets. */
public sealed interface Scope permits WholeMatrix, Screen {
  /**
   * Tests the study's hypothesis by each plan. Its messages are not yet spelled for a front end.
   */
  Outcome test(Study study, List<Plan> plans, Runner runner);
}
