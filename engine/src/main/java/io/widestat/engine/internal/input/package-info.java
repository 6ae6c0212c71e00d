/** Reads the user's files. It knows nothing of the study that is made from them. */
@NullMarked
package io.widestat.engine.internal.input;

import org.jspecify.annotations.NullMarked;
