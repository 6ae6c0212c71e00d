package io.widestat.kernels.internal;

import org.jspecify.annotations.Nullable;

/** Keeps the values of unfinished work: runs of draws, with an array for each set still drawing. */
public interface DrawStore {
  /** Returns the values that were saved from this draw on, or null. */
  double @Nullable [][] restore(String method, long first);

  /** May save some values. It must copy what it keeps. */
  void save(String method, long first, double[][] values);
}
