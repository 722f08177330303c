/** The pipeline's state, built from its output topics alone. */
@NullMarked
package dev.halley.dashboard.internal;

import org.jspecify.annotations.NullMarked;
