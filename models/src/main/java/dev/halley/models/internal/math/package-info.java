/** The numerical tools that all models share. */
@NullMarked
package dev.halley.models.internal.math;

import org.jspecify.annotations.NullMarked;
