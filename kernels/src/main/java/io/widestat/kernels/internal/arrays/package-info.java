/** Numbers in flat arrays: matrices, and slabs of features as doubles, floats or genotypes. */
@NullMarked
package io.widestat.kernels.internal.arrays;

import org.jspecify.annotations.NullMarked;
