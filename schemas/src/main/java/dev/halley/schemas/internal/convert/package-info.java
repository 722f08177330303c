/** Turns events into the records of the models and pricing libraries, and back. */
@NullMarked
package dev.halley.schemas.internal.convert;

import org.jspecify.annotations.NullMarked;
