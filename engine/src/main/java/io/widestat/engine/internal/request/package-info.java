/** What a run is asked to do, as every front end states it. */
@NullMarked
package io.widestat.engine.internal.request;

import org.jspecify.annotations.NullMarked;
