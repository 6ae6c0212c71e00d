/** The design that the options make of the samples' labels. */
@NullMarked
package io.widestat.engine.internal.study.design;

import org.jspecify.annotations.NullMarked;
