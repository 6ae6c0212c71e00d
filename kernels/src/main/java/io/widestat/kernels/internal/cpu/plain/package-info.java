/** The kernels as short loops in double precision: the definition for every other backend. */
@NullMarked
package io.widestat.kernels.internal.cpu.plain;

import org.jspecify.annotations.NullMarked;
