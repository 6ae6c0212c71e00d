/** Files of feature sets: GMT, GMX, GRP, GAF, JSON and tables of set and member. */
@NullMarked
package io.widestat.engine.internal.input.sets;

import org.jspecify.annotations.NullMarked;
