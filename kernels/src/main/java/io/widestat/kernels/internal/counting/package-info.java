/** Counts draws on the host, a batch of values at a time. This defines what a count is. */
@NullMarked
package io.widestat.kernels.internal.counting;

import org.jspecify.annotations.NullMarked;
