package io.widestat.trial.internal;

import java.io.IOException;
import java.time.Instant;
import java.util.List;

/**
 * What passes or fails as one.
 *
 * @param expected a generous guess of its seconds, on a data-centre card beside 16 cores
 */
record Step(String part, String job, String device, int expected, Work work) {
  interface Work {
    /** Returns the rows for the table, or throws if the step fails. */
    List<Row> run(Instant deadline) throws IOException;
  }

  /**
   * A row of the table.
   *
   * @param item what the row adds to the step's job; often nothing
   * @param seconds NaN if nothing was timed
   * @param speedup NaN if nothing was compared
   */
  record Row(String item, double seconds, double speedup, String note) {
    static List<Row> only(double seconds, String note) {
      return List.of(new Row("", seconds, Double.NaN, note));
    }
  }

  /** Why a step failed, in a line. */
  static final class Failed extends RuntimeException {
    Failed(String reason) {
      super(reason);
    }
  }
}
