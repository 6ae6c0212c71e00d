/** Parquet files, spelt as text so that they meet the same rules as any table. */
@NullMarked
package io.widestat.engine.internal.input.parquet;

import org.jspecify.annotations.NullMarked;
