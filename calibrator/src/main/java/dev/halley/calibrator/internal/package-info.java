/** Releases to calibrations: the topology, the refit policy and the refit workers. */
@NullMarked
package dev.halley.calibrator.internal;

import org.jspecify.annotations.NullMarked;
