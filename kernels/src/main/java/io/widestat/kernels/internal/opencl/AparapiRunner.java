package io.widestat.kernels.internal.opencl;

import com.aparapi.Range;
import com.aparapi.device.OpenCLDevice;
import com.aparapi.internal.jni.KernelArgJNI;
import com.aparapi.internal.jni.KernelRunnerJNI;
import io.widestat.kernels.DeviceException;
import io.widestat.kernels.internal.gpu.Program;
import java.nio.ByteBuffer;
import java.util.Objects;

/**
 * One OpenCL context with one program and its numbered buffers, on Aparapi's native runner. For one
 * thread.
 *
 * <p>Aparapi ties each buffer to a Java array. It pins the array during a launch, which stalls the
 * garbage collector, and if the array has moved it silently replaces the buffer by a copy of the
 * array, which would lose every sum on the device. So a buffer is tied to its array only for the
 * launch that creates, writes or reads it. Otherwise it is <em>parked</em>: marked as a scalar of
 * no type, which the native code skips, so that the kernel keeps the argument that it has. That
 * holds for aparapi-jni 1.4.3, and a test that collects garbage between launches pins it.
 */
final class AparapiRunner extends KernelRunnerJNI implements AutoCloseable {
  private static final int TIED = ARG_ARRAY | ARG_GLOBAL | ARG_BYTE;
  private static final int CREATED = TIED | ARG_EXPLICIT | ARG_READ | ARG_WRITE;
  private static final int PARKED = ARG_PRIMITIVE;

  private final String id;
  private final OpenCLDevice device;
  private final ScalarArguments scalars = new ScalarArguments();
  private final Argument[] arguments = new Argument[ProgramSource.BUFFERS + ScalarArguments.COUNT];

  /** Where the native code looks for a cancellation and reports its progress. */
  private final ByteBuffer signals = ByteBuffer.allocateDirect(Integer.BYTES);

  private final ByteBuffer progress = ByteBuffer.allocateDirect(Integer.BYTES);
  private final long context;
  private boolean started;

  /**
   * Opens a context and builds a program whose kernel takes the buffers and the scalars. A context
   * whose build fails is abandoned: the native code would release handles that it never set.
   */
  AparapiRunner(String id, OpenCLDevice device, String source) {
    this.id = id;
    this.device = device;
    // The native code keeps unguarded lists of contexts, programs and queues.
    synchronized (AparapiRunner.class) {
      context = SignalHandlers.keepDuring(() -> initJNI(scalars, device, 0));
      if (context == 0) {
        throw new DeviceException(
            id
                + " failed: the driver gives no context; a card in exclusive mode allows only one, so use CUDA there");
      }
      if (SignalHandlers.keepDuring(() -> buildProgramJNI(context, source, "")) == 0) {
        throw new DeviceException(id + " failed: its compiler rejects the kernels");
      }
    }
    for (int i = 0; i < arguments.length; i++) {
      arguments[i] =
          i < ProgramSource.BUFFERS
              ? new Argument("buffer" + i, CREATED)
              : new Argument(
                  ScalarArguments.name(i - ProgramSource.BUFFERS), ARG_PRIMITIVE | ARG_LONG);
    }
    setArgsJNI(context, arguments, arguments.length);
  }

  String extensions() {
    return Objects.requireNonNullElse(getExtensionsJNI(context), "");
  }

  /** Gives the kernel all its arguments. It comes before any other launch. */
  void start() {
    started = true;
    check(releaseAll());
  }

  /** Replaces a buffer by a new one with the given content. */
  void create(int buffer, byte[] content) {
    arguments[buffer].tie(CREATED, content);
    launch(1, ProgramSource.COPY, buffer, buffer);
  }

  /** Frees a buffer. The kernel needs some argument, so a few bytes take its place. */
  void release(int buffer) {
    create(buffer, new byte[Long.BYTES]);
  }

  /** Makes the next launch start by filling a buffer from an array, and sizes it to match. */
  void writeBefore(int buffer, byte[] content) {
    arguments[buffer].tie(TIED | ARG_READ, content);
  }

  /** Makes the next launch end by copying a buffer to an array, and sizes it to match. */
  void readAfter(int buffer, byte[] content) {
    arguments[buffer].tie(TIED | ARG_WRITE, content);
  }

  /** Runs an operation and waits for it. Arguments that are left out are zero. */
  void launch(long groups, int operation, int first, int second, long... own) {
    check(run(groups, operation, first, second, own));
  }

  private int run(long groups, int operation, int first, int second, long... own) {
    scalars.set(0, operation);
    scalars.set(1, first);
    scalars.set(2, second);
    for (int i = 0; i < ProgramSource.ARGUMENTS; i++) {
      scalars.set(3 + i, i < own.length ? own[i] : 0);
    }
    Range range = Range.create(device, Math.toIntExact(groups * Program.THREADS), Program.THREADS);
    int status = runKernelJNI(context, range, true, 1, signals, progress);
    for (int i = 0; i < ProgramSource.BUFFERS; i++) {
      arguments[i].park();
    }
    return status;
  }

  private int releaseAll() {
    for (int i = 0; i < ProgramSource.BUFFERS; i++) {
      arguments[i].tie(CREATED, new byte[Long.BYTES]);
    }
    return run(1, ProgramSource.COPY, 0, 0);
  }

  private void check(int status) {
    if (status != 0) {
      String cause =
          switch (status) {
            case -4, -6, -61 -> " is out of memory";
            case -5 -> " ran out of resources or was reset";
            default -> " failed";
          };
      throw new DeviceException(id + cause + " (OpenCL error " + status + ")");
    }
  }

  @Override
  public void close() {
    if (started) {
      // Disposal frees only buffers that were tied at the last launch, even if that launch failed.
      releaseAll();
    }
    synchronized (AparapiRunner.class) {
      disposeJNI(context);
    }
  }

  /** The description of an argument, which the native code reads at every launch. */
  private static final class Argument extends KernelArgJNI {
    private static final byte[] NOTHING = {};

    Argument(String name, int type) {
      this.name = name;
      this.type = type;
    }

    void tie(int kind, byte[] content) {
      type = kind;
      javaArray = content;
      numElements = content.length;
      sizeInBytes = content.length;
    }

    void park() {
      tie(PARKED, NOTHING);
    }
  }
}
