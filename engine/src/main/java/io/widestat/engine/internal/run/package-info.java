/** The one runner: its scope (the whole matrix or sets), its executor, and multiplicity. */
@NullMarked
package io.widestat.engine.internal.run;

import org.jspecify.annotations.NullMarked;
