package io.widestat.engine.internal.study;

import io.widestat.engine.internal.request.StudyOptions.Transform;
import io.widestat.engine.internal.study.values.LibrarySizes;
import io.widestat.engine.internal.study.values.SampleStatistics;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The samples in use before they were prepared, and what was then done to them.
 *
 * @param ids for pairs, of all the first members and then of their partners
 * @param filled whether missing values become the feature's mean
 * @param unusedColumns what the sheet or the file says of them besides the design, with an empty
 *     cell for a missing one
 */
public record RawSamples(
    List<String> ids,
    boolean paired,
    boolean filled,
    List<Transform> transforms,
    @Nullable LibrarySizes librarySizes,
    SampleStatistics statistics,
    Map<String, List<String>> unusedColumns) {}
