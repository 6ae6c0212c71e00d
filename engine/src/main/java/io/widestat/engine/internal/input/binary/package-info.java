/** Matrices that are not tables of text: npy, h5ad, and Matrix Market with the formats of 10x. */
@NullMarked
package io.widestat.engine.internal.input.binary;

import org.jspecify.annotations.NullMarked;
