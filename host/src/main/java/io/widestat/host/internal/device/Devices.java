package io.widestat.host.internal.device;

import io.widestat.host.internal.data.Refusal;
import io.widestat.kernels.DeviceException;
import io.widestat.kernels.internal.Backend;
import io.widestat.kernels.internal.Precision;
import io.widestat.kernels.internal.cpu.CpuBackends;
import io.widestat.kernels.internal.cuda.CudaProvider;
import io.widestat.kernels.internal.gpu.DeviceInfo;
import io.widestat.kernels.internal.gpu.DeviceProvider;
import io.widestat.kernels.internal.opencl.OpenClProvider;
import io.widestat.kernels.internal.threads.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Lists the devices, and opens the backend that {@code --device} names. */
public final class Devices {
  private Devices() {}

  /**
   * Returns the backend for auto, cpu, cuda[:i,j|:all] or opencl[:i,j|:all]. The caller closes it,
   * and reads its {@code id()} after the work.
   *
   * @param warnings takes at most one line, from any thread, if auto has to give up a GPU
   * @throws Refusal if the text names no device
   * @throws DeviceException if a forced device is unusable
   */
  public static Backend open(
      String device, Precision precision, Workers workers, Consumer<String> warnings) {
    String name = device.strip().toLowerCase(Locale.ROOT);
    if (name.equals("cpu")) {
      return CpuBackends.best(workers, precision);
    }
    if (name.equals("auto")) {
      Backend cpu = CpuBackends.best(workers, precision);
      DeviceChoice choice =
          new DeviceChoice(
              DeviceRates.assumed(),
              workers.threads(),
              () -> GpuSearch.open(providers(), precision, cpu),
              warnings);
      return new AutoBackend(cpu, choice, precision);
    }
    if (!name.matches("(cuda|opencl)(:all|:\\d{1,6}(,\\d{1,6})*)?")) {
      throw new Refusal(
          "unknown device '"
              + device
              + "'; use auto, cpu, cuda, cuda:N, cuda:N,M, cuda:all, or the same with opencl");
    }
    DeviceProvider provider =
        providers().stream().filter(p -> name.startsWith(p.name())).findFirst().orElseThrow();
    Backend cpu = CpuBackends.best(workers, precision);
    List<Backend> cards = new ArrayList<>();
    try {
      for (int index : indices(provider, name.substring(provider.name().length()))) {
        cards.add(provider.open(index, precision, cpu));
      }
    } catch (DeviceException e) {
      cards.forEach(Backend::close);
      throw e;
    }
    return new NamedCards(cards, cpu);
  }

  /**
   * "All" means the usable GPUs; without any, the best device, which may say why it is unusable.
   */
  private static List<Integer> indices(DeviceProvider provider, String suffix) {
    if (!suffix.isEmpty() && !suffix.equals(":all")) {
      return Arrays.stream(suffix.substring(1).split(",", -1))
          .map(Integer::valueOf)
          .distinct()
          .sorted()
          .toList();
    }
    List<DeviceInfo> devices = provider.devices();
    List<Integer> usable =
        IntStream.range(0, devices.size())
            .filter(i -> devices.get(i).available() && devices.get(i).gpu())
            .boxed()
            .toList();
    return suffix.isEmpty() || usable.isEmpty() ? GpuSearch.ranked(devices).subList(0, 1) : usable;
  }

  /**
   * Returns whether cuBLAS works on a device that {@link #list} names, or nothing if it is no CUDA
   * card.
   */
  public static Optional<Boolean> hasBlas(String id) {
    return id.startsWith("cuda:")
        ? Optional.of(new CudaProvider().hasBlas(Integer.parseInt(id.substring("cuda:".length()))))
        : Optional.empty();
  }

  /** Returns the CPU, and then each backend's devices or the reason why it has none. */
  public static List<DeviceInfo> list() {
    Optional<String> obstacle = CpuBackends.obstacle();
    int cores = Runtime.getRuntime().availableProcessors();
    String name =
        System.getProperty("os.arch")
            + (cores == 1 ? ", 1 core" : ", " + cores + " cores")
            + obstacle.map(why -> ", plain kernels (" + why + ")").orElse(", vector kernels");
    List<DeviceInfo> devices = new ArrayList<>();
    devices.add(new DeviceInfo("cpu", name, true, "", false, 0));
    providers().forEach(provider -> devices.addAll(provider.devices()));
    return devices;
  }

  /** CUDA comes first: on the same card it overlaps copies with work, and can use cuBLAS. */
  private static List<DeviceProvider> providers() {
    return List.of(new CudaProvider(), new OpenClProvider());
  }
}
