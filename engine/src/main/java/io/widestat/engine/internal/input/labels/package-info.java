/** Labels for samples, from CLS files and sample sheets. */
@NullMarked
package io.widestat.engine.internal.input.labels;

import org.jspecify.annotations.NullMarked;
