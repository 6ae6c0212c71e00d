package io.widestat.trial.internal;

import io.widestat.trial.internal.Step.Row;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;
import org.junit.platform.launcher.listeners.TestExecutionSummary;

/** Runs a class of the conformance suite without Maven. A test that is skipped fails it. */
public final class SuiteRunner {
  private static final String KERNELS = "io.widestat.kernels.internal.";

  private SuiteRunner() {}

  /** The first suite also waits for the driver to compile every kernel. */
  static List<Step> steps(Children children, String device) {
    boolean cuda = device.equals("cuda");
    String whole = cuda ? "cuda.RealCardConformance" : "opencl.OpenClConformanceTest";
    String cramped = cuda ? "cuda.CrampedCardConformance" : "opencl.CrampedOpenClConformance";
    return List.of(
        step(children, "the suite", device, cuda ? 30 : 50, whole),
        step(children, "with little memory, short launches", device, 20, cramped));
  }

  private static Step step(
      Children children, String job, String device, int expected, String suite) {
    return new Step(
        "conformance",
        job,
        device,
        expected,
        deadline -> {
          Children.Ended run = children.java(deadline, SuiteRunner.class, KERNELS + suite);
          return Row.only(run.seconds(), run.out());
        });
  }

  public static void main(String[] arguments) {
    System.exit(passes(arguments[0], System.out, System.err) ? 0 : 1);
  }

  static boolean passes(String suite, PrintStream out, PrintStream err) {
    SummaryGeneratingListener listener = new SummaryGeneratingListener();
    LauncherFactory.create()
        .execute(
            LauncherDiscoveryRequestBuilder.request()
                .selectors(DiscoverySelectors.selectClass(suite))
                .build(),
            listener,
            new Diary(err));
    TestExecutionSummary summary = listener.getSummary();
    summary.printFailuresTo(new PrintWriter(err, true, StandardCharsets.UTF_8), 12);
    long passed = summary.getTestsSucceededCount();
    long failed = summary.getTotalFailureCount();
    long skipped =
        summary.getTestsAbortedCount()
            + summary.getTestsSkippedCount()
            + summary.getContainersAbortedCount()
            + summary.getContainersSkippedCount();
    boolean good = passed > 0 && failed + skipped == 0;
    (good ? out : err).println(passed + " passed, " + failed + " failed, " + skipped + " skipped");
    return good;
  }

  /** Names each test as it starts, so that the log shows which one crashed or hung. */
  private record Diary(PrintStream err) implements TestExecutionListener {
    @Override
    public void executionStarted(TestIdentifier test) {
      err.println(test.getDisplayName());
    }

    @Override
    public void executionFinished(TestIdentifier test, TestExecutionResult result) {
      result.getThrowable().ifPresent(cause -> err.println("  " + cause));
    }
  }
}
