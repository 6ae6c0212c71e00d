package io.widestat.kernels.internal.threads;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class WorkersTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 5})
  void runsEveryTaskOfNestedLoopsOnceOnNoMoreThreadsThanAsked(int threads) {
    AtomicIntegerArray runs = new AtomicIntegerArray(7 * 6 * 5);
    Set<Thread> seen = ConcurrentHashMap.newKeySet();
    try (Workers workers = new Workers(threads)) {
      workers.forEach(
          7,
          i ->
              workers.forEach(
                  6,
                  j ->
                      workers.forEach(
                          5,
                          k -> {
                            seen.add(Thread.currentThread());
                            runs.incrementAndGet(30 * i + 5 * j + k);
                          })));
    }
    assertThat(IntStream.range(0, runs.length()).map(runs::get)).containsOnly(1);
    assertThat(seen).hasSizeBetween(1, threads);
  }

  @Test
  void runsTasksAtTheSameTime() {
    CyclicBarrier barrier = new CyclicBarrier(3);
    Set<Integer> arrivals = ConcurrentHashMap.newKeySet();
    try (Workers workers = new Workers(3)) {
      workers.forEach(
          3,
          i -> {
            try {
              arrivals.add(barrier.await(30, TimeUnit.SECONDS));
            } catch (Exception e) {
              throw new AssertionError(e);
            }
          });
    }
    assertThat(arrivals).containsExactlyInAnyOrder(0, 1, 2);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void throwsAFailureFromAnInnerLoopAfterAllTasksHaveEndedAndGoesOnWorking(int threads) {
    RuntimeException failure = new IllegalStateException("task");
    AtomicInteger running = new AtomicInteger();
    try (Workers workers = new Workers(threads)) {
      assertThatThrownBy(
              () ->
                  workers.forEach(
                      Integer.MAX_VALUE,
                      i -> {
                        running.incrementAndGet();
                        try {
                          workers.forEach(
                              4,
                              j -> {
                                if (i == 5 && j == 2) {
                                  throw failure;
                                }
                              });
                        } finally {
                          running.decrementAndGet();
                        }
                      }))
          .isSameAs(failure);
      assertThat(running).hasValue(0);
      assertThatThrownBy(
              () ->
                  workers.forEach(
                      4,
                      i -> {
                        throw new OutOfMemoryError("task");
                      }))
          .isInstanceOf(OutOfMemoryError.class);
      workers.forEach(10, running::addAndGet);
      assertThat(running).hasValue(45);
    }
  }

  @Test
  void finishesTheLoopOfAnInterruptedCallerAndKeepsTheInterrupt() {
    AtomicInteger done = new AtomicInteger();
    try (Workers workers = new Workers(2)) {
      Thread.currentThread().interrupt();
      workers.forEach(1000, i -> done.incrementAndGet());
      assertThat(Thread.interrupted()).isTrue();
    }
    assertThat(done).hasValue(1000);
  }

  @Test
  void needsAThread() {
    assertThatThrownBy(() -> new Workers(0)).hasMessageContaining("at least 1");
  }
}
