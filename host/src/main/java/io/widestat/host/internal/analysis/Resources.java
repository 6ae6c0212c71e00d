package io.widestat.host.internal.analysis;

import io.widestat.host.internal.resampling.Progress;
import io.widestat.kernels.internal.Backend;
import io.widestat.kernels.internal.threads.Workers;

/** What computes an analysis, and who hears of it. No p-value depends on these. */
public record Resources(Backend backend, Workers workers, Progress progress) {}
