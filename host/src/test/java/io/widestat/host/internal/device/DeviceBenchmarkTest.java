package io.widestat.host.internal.device;

import static org.assertj.core.api.Assertions.assertThat;

import io.widestat.host.internal.device.DeviceBenchmark.Measurement;
import io.widestat.kernels.internal.Backend;
import io.widestat.kernels.internal.Precision;
import io.widestat.kernels.internal.arrays.Matrix;
import io.widestat.kernels.internal.cpu.CpuBackends;
import io.widestat.kernels.internal.threads.Workers;
import java.lang.reflect.Proxy;
import java.util.List;
import org.junit.jupiter.api.Test;

class DeviceBenchmarkTest {
  @Test
  void catchesTheOneKernelThatIsSlightlyWrong() {
    Backend cpu = CpuBackends.best(new Workers(1), Precision.DOUBLE);
    Object faulty =
        Proxy.newProxyInstance(
            Backend.class.getClassLoader(),
            new Class<?>[] {Backend.class},
            (proxy, method, arguments) -> {
              Object result = method.invoke(cpu, arguments);
              if (method.getName().equals("multiply")) {
                ((Matrix) arguments[4]).values()[5] += 1e-6;
              }
              return result;
            });
    List<Measurement> measurements = DeviceBenchmark.run((Backend) faulty, Precision.DOUBLE, 0);
    assertThat(measurements).hasSize(9).allMatch(measurement -> measurement.throughput() > 0);
    assertThat(measurements)
        .filteredOn(measurement -> !measurement.correct())
        .extracting(Measurement::kernel)
        .containsExactly("product, 1024 rows");
  }
}
