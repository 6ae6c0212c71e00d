/** Assembles a study from what the readers give: samples, groups and a stream of features. */
@NullMarked
package io.widestat.engine.internal.study;

import org.jspecify.annotations.NullMarked;
