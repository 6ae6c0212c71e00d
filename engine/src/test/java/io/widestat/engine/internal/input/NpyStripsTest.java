package io.widestat.engine.internal.input;

import static org.assertj.core.api.Assertions.assertThat;

import io.widestat.engine.internal.input.matrix.FilePart;
import io.widestat.engine.internal.study.Studies;
import io.widestat.engine.internal.study.Study;
import io.widestat.kernels.internal.arrays.FloatValues;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NpyStripsTest extends InputTestCase {
  private static final int SAMPLES = 35;

  /** More than one strip, and no whole number of buffers. */
  private static final int FEATURES = 70_001;

  @ParameterizedTest
  @CsvSource({"<f8,false,1", "<f4,false,1", ">f4,false,3", "<f4,true,3", "<i4,false,3"})
  void everyValueOfALongFileReachesItsPlace(String type, boolean fortran, int parts) {
    ByteBuffer data =
        ByteBuffer.allocate(SAMPLES * FEATURES * (type.charAt(2) - '0'))
            .order(type.startsWith("<") ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
    for (int item = 0; item < SAMPLES * FEATURES; item++) {
      int place = fortran ? item : item % FEATURES * SAMPLES + item / FEATURES;
      switch (type.substring(1)) {
        case "f8" -> data.putDouble(place);
        case "f4" -> data.putFloat(place);
        default -> data.putInt(place);
      }
    }
    InputRequest request =
        new InputRequest(
            write("x.npy", npy(type, fortran, SAMPLES + ", " + FEATURES, data.array())));
    AtomicInteger inPlace = new AtomicInteger();
    try (Study study = Studies.open(request.options(), null)) {
      for (int index = 0; index < parts; index++) {
        study.readPart(
            new FilePart(index, parts),
            null,
            (slab, ids) -> {
              assertThat(slab.compact() instanceof FloatValues).isEqualTo(type.endsWith("f4"));
              for (int i = 0; i < SAMPLES * slab.features(); i++) {
                inPlace.addAndGet(slab.values()[i] == inPlace.get() ? 1 : 0);
              }
            });
      }
    }
    assertThat(inPlace).hasValue(SAMPLES * FEATURES);
  }

  @ParameterizedTest
  @CsvSource({"NaN,left out 1 of 2", "Infinity,infinite", "-Infinity,infinite"})
  void singlePrecisionIsCheckedToo(float value, String message) {
    ByteBuffer data = ByteBuffer.allocate(16).putFloat(Float.MAX_VALUE).putFloat(value);
    InputRequest request =
        new InputRequest(write("x.npy", npy(">f4", false, "2, 2", data.array())));
    if (Float.isNaN(value)) {
      assertThat(request.read().byFeature()).isDeepEqualTo(new double[][] {{Float.MAX_VALUE, 0}});
      assertSays(request.read().warnings(), message);
    } else {
      assertRefused(request::read, message);
    }
  }
}
