/** Mortality data, the model interface, and forecasts. Usable as a plain library. */
@NullMarked
package dev.halley.models;

import org.jspecify.annotations.NullMarked;
