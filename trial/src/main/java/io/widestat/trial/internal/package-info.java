/**
 * The trial of a graphics card. It uses widestat only as users do, through the command line and the
 * library, and runs every step in a process of its own, which may crash or hang.
 */
@NullMarked
package io.widestat.trial.internal;

import org.jspecify.annotations.NullMarked;
