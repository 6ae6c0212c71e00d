/** Matches feature sets to the features of a study, and holds those that a screen tests. */
@NullMarked
package io.widestat.engine.internal.study.sets;

import org.jspecify.annotations.NullMarked;
