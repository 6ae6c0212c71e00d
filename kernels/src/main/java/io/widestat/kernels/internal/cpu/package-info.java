/** The choice between the plain and the vector backend. */
@NullMarked
package io.widestat.kernels.internal.cpu;

import org.jspecify.annotations.NullMarked;
