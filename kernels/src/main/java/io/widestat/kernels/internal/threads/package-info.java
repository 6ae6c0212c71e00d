/** Parallel loops on a fixed number of threads, and the way to stop them. */
@NullMarked
package io.widestat.kernels.internal.threads;

import org.jspecify.annotations.NullMarked;
