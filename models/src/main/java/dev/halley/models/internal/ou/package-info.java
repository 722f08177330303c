/** The cohort Ornstein-Uhlenbeck model of Jevtic, Luciano and Vigna. */
@NullMarked
package dev.halley.models.internal.ou;

import org.jspecify.annotations.NullMarked;
