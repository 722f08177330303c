/** Zhu and Bauer's forward models, which learn from how forecasts were revised. */
@NullMarked
package dev.halley.models.internal.forward;

import org.jspecify.annotations.NullMarked;
