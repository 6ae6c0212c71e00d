/** How a metric is computed, which is no part of its API. */
@NullMarked
package io.widestat.kernels.internal.metric;

import org.jspecify.annotations.NullMarked;
