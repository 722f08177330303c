/** Models of the hazard itself: those of Zhu and Bauer, and a mean-reverting comparator. */
@NullMarked
package dev.halley.models.internal.hazard;

import org.jspecify.annotations.NullMarked;
