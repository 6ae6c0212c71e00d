package io.widestat.trial.internal;

import io.widestat.Device;
import io.widestat.Samples;
import io.widestat.TestResult;
import io.widestat.WideTest;
import io.widestat.kernels.Metric;
import io.widestat.trial.internal.PeerSteps.Test;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The library's side of {@link PeerSteps}. It takes a device, and then the tests. */
public final class LibraryTimer {
  private LibraryTimer() {}

  public static void main(String[] arguments) {
    try (Device device = Device.open(arguments[0])) {
      Arrays.stream(arguments)
          .skip(1)
          .map(Test::parse)
          .collect(Collectors.groupingBy(Test::shape, LinkedHashMap::new, Collectors.toList()))
          .forEach((shape, tests) -> time(SimulatedInputs.normal(shape), tests, device));
    }
  }

  /** As in PyTorch, the first run builds and warms the kernels, and the second counts. */
  private static void time(double[][] rows, List<Test> tests, Device device) {
    int[] groups = IntStream.range(0, rows.length).map(i -> 2 * i / rows.length).toArray();
    Samples samples = Samples.of(rows).withGroups(groups);
    for (Test test : tests) {
      WideTest energy =
          WideTest.of("energy")
              .withMetric(Metric.parse(test.metric()))
              .withPermutations(test.draws())
              .withDevice(device);
      energy.run(samples);
      long start = System.nanoTime();
      TestResult result = energy.run(samples);
      double seconds = (System.nanoTime() - start) / 1e9;
      System.out.println("timed " + seconds + " " + result.statistic() + " " + result.pValue());
    }
  }
}
