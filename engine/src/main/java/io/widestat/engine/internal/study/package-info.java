/**
 * Assembles a study from what the readers give. {@code Studies} opens the files, and {@code
 * StudyBuilder} joins a {@code design} to the steps for the {@code values}. A screen then takes its
 * {@code sets} from the {@code Study}.
 */
@NullMarked
package io.widestat.engine.internal.study;

import org.jspecify.annotations.NullMarked;
