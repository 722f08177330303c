/** Measurements of speed and memory. */
@NullMarked
package dev.halley.benchmarks.internal;

import org.jspecify.annotations.NullMarked;
