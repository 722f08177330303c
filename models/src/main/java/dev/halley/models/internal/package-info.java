/** Helpers that Halley's modules share. Not a public interface. */
@NullMarked
package dev.halley.models.internal;

import org.jspecify.annotations.NullMarked;
