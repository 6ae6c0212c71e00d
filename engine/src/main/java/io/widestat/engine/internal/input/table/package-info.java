/**
 * Matrices in text, workbooks and Parquet. Each format finds its header, one set of rules tells the
 * data from the rest, and one reader parses the rows, whether they are features or samples.
 */
@NullMarked
package io.widestat.engine.internal.input.table;

import org.jspecify.annotations.NullMarked;
