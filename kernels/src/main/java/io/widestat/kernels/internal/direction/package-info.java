/**
 * The directions of DiProPerm, for every backend: the solvers for one label vector, and the
 * certificates on which they stop.
 */
@NullMarked
package io.widestat.kernels.internal.direction;

import org.jspecify.annotations.NullMarked;
