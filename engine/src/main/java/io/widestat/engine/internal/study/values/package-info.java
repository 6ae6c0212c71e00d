/**
 * What happens to the values between the file and the kernels: selection, transforms, missing
 * values, pairing and centring.
 */
@NullMarked
package io.widestat.engine.internal.study.values;

import org.jspecify.annotations.NullMarked;
