/** The samples as points that are known by their distances: what all their labellings share. */
@NullMarked
package io.widestat.kernels.internal.space;

import org.jspecify.annotations.NullMarked;
