/** Halley's default model: log rates with a random drift, a cohort effect and transient shocks. */
@NullMarked
package dev.halley.models.internal.trend;

import org.jspecify.annotations.NullMarked;
